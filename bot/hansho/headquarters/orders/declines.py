"""A decline keeps a proposal from coming straight back, but only while nothing has changed."""

from hansho.headquarters.orders.drafting import dangers
from hansho.headquarters.orders.events import DeclineLapsed
from hansho.headquarters.orders.model import Action, Decline, Draft
from hansho.headquarters.turn import Turn


def of_draft(turn: Turn, action: Action, draft: Draft) -> tuple[Decline, ...]:
    if action not in ("order", "lift"):
        return ()
    until = turn.after(hours=turn.charter.policy.decline_hours)
    return tuple(
        Decline(target=part.target, action=action, level=draft.level, dangers=part.dangers, until=until)
        for part in draft.parts
    )


def of_easing(turn: Turn, draft: Draft) -> tuple[Decline, ...]:
    """Lifting or lowering while clauses hold also declines those clauses, as far as the card showed them."""
    until = turn.after(hours=turn.charter.policy.decline_hours)
    declines = []
    for part in draft.parts:
        result = turn.assessment.targets.get(part.target)
        shown = [c.level for c in result.clauses if c.id in part.dangers] if result else []
        if shown and part.standing == "by_hand":
            declines.append(
                Decline(
                    target=part.target, action="order", level=max(shown), dangers=part.dangers, until=until
                )
            )
    return tuple(declines)


def review(turn: Turn) -> None:
    for decline in list(turn.state.orders.declines.values()):
        if why := _why_lapsed(turn, decline):
            turn.emit(DeclineLapsed(target=decline.target, action=decline.action, why=why))


def _why_lapsed(turn: Turn, decline: Decline) -> str | None:
    result = turn.assessment.targets.get(decline.target)
    if turn.is_due(decline.until):
        return "time"
    if result is None:
        return "passed"
    if decline.action == "lift":
        return "passed" if result.lift is None or result.lift.truth is False else None
    if not set(dangers(turn, decline.target, decline.level)) <= set(decline.dangers):
        return "worse"
    # A gauge that falls silent has not fallen.
    declined = [c for c in result.clauses if c.id in decline.dangers and c.level >= decline.level]
    return None if any(clause.truth is not False for clause in declined) else "passed"
