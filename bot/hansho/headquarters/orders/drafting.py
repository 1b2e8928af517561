"""From the assessment to the exact words that a card shows."""

import hashlib
from collections.abc import Sequence

from hansho.announcements import Announcement
from hansho.criteria import ClauseResult, Fact, Target
from hansho.headquarters.orders.districts import Effect, are_told_by, effects
from hansho.headquarters.orders.model import Action, Draft, Edits, Ground, Part
from hansho.headquarters.orders.shelters import open_for
from hansho.headquarters.turn import Turn
from hansho.observations.reports import DISASTER_SIGNS
from hansho.observations.seismic import TSUNAMI_GRADES, Tsunami
from hansho.records import JST

_DAYLIGHT_HOURS = range(6, 18)


def planned_districts(target: Target, extent: str | None = None) -> tuple[str, ...]:
    return target.extents.get(extent or "", target.districts) or (target.zone,)


def dangers(turn: Turn, target: str, level: int) -> tuple[str, ...]:
    """What stands against a target at this level or above: clauses, disasters seen, the tsunami's grade."""
    found = [c.id for c in turn.assessment.targets[target].clauses if c.truth and c.level >= level]
    signs = turn.state.situation.signs_at(target, turn.now)
    found += [f"report:{sign.report_id}" for sign in signs if sign.sign in DISASTER_SIGNS]
    if turn.plan.targets[target].hazard == "tsunami" and (tsunami := _worst_tsunami(turn)) and tsunami.grade:
        found += TSUNAMI_GRADES[: TSUNAMI_GRADES.index(tsunami.grade) + 1]
    return tuple(found)


def has_worsened(action: Action, seen: Draft, latest: Draft) -> bool:
    """Whether a decider who put off `seen` has yet to learn of something, though the level is the same."""
    before = {part.target: part for part in seen.parts}
    pairs = ((before[part.target], part) for part in latest.parts if part.target in before)
    return action == "order" and any(
        (was.standing, part.standing) == ("by_hand", "met")
        or (latest.is_grave and not set(part.dangers) <= set(was.dangers))
        for was, part in pairs
    )


def write_draft(
    turn: Turn,
    action: Action,
    level: int,
    targets: Sequence[str],
    edits: Edits,
    *,
    by_hand: bool,
    previous: Draft | None = None,
) -> Draft:
    """A new draft, or `previous` itself when nothing that it shows has changed."""
    earlier = {part.target: part for part in previous.parts} if previous else {}
    parts = tuple(_part(turn, action, level, name, edits, by_hand, earlier.get(name)) for name in targets)
    told = effects(action, level, parts, turn.state.orders.holdings)
    announcements = tuple(_announcement(turn, effect, parts, edits) for effect in told)
    if previous and (previous.parts, previous.announcements) == (parts, announcements):
        return previous
    broadcasts = tuple(turn.charter.announcer.write(each, "radio") for each in announcements)
    contents = f"{turn.now} {turn.state.seq} {targets} {[text.parts for text in broadcasts]}"
    return Draft(
        token=hashlib.sha256(contents.encode()).hexdigest()[:10],
        time=turn.now,
        plan_version=turn.plan.version,
        level=level,
        parts=parts,
        announcements=announcements,
        broadcasts=broadcasts,
    )


def without_second_orders(turn: Turn, action: Action, draft: Draft, edits: Edits) -> Draft:
    """The same draft; but a district that another target has ordered since gets the follow-up instead."""
    told = effects(action, draft.level, draft.parts, turn.state.orders.holdings)
    if are_told_by(told, draft):
        return draft
    announcements = tuple(_announcement(turn, effect, draft.parts, edits) for effect in told)
    broadcasts = tuple(turn.charter.announcer.write(each, "radio") for each in announcements)
    return draft.model_copy(update={"announcements": announcements, "broadcasts": broadcasts})


def _part(
    turn: Turn, action: Action, level: int, name: str, edits: Edits, by_hand: bool, earlier: Part | None
) -> Part:
    holding = turn.state.orders.holdings.get(name)
    # A revised plan may have lost a target whose order still has to be lifted.
    target, result = turn.plan.targets.get(name), turn.assessment.targets.get(name)
    if action == "order" and target:
        hazard, districts = target.hazard, planned_districts(target, edits.extent)
        if holding and edits.extent is None:
            kept = holding.districts if holding.level >= level else (*districts, *holding.districts)
            districts = tuple(dict.fromkeys(kept))
    else:
        assert holding is not None
        hazard, districts = holding.hazard, holding.districts
    clauses: list[ClauseResult] = []
    if result and action == "order":
        clauses = [clause for clause in result.clauses if clause.level >= level]
    elif result and result.lift and action == "lift":
        clauses = [result.lift]
    part = Part(
        target=name,
        hazard=hazard,
        districts=edits.districts.get(name, districts),
        grounds=tuple(_ground(clause) for clause in clauses if clause.truth),
        unknown=_unknown(clauses),
        standing="met",
        dangers=dangers(turn, name, level if action == "order" else 3) if result else (),
        shelters_open=open_for(turn, hazard),
        follows=holding.order if holding else None,
    )
    if part.grounds or action == "shelters":
        return part
    if by_hand or earlier is None:
        return part.model_copy(update={"standing": "by_hand"})
    was_met = {ground.clause for ground in earlier.grounds}
    is_blind = any(clause.truth is None and clause.id in was_met for clause in clauses)
    standing = "unknown" if is_blind else "fallen"
    return part.model_copy(update={"standing": standing, "grounds": earlier.grounds})


def _ground(clause: ClauseResult) -> Ground:
    return Ground(
        clause=clause.id,
        label=clause.label,
        cause=clause.cause,
        national=clause.national,
        facts=clause.facts(),
    )


def _unknown(clauses: Sequence[ClauseResult]) -> tuple[Fact, ...]:
    facts = (fact for clause in clauses if clause.truth is None for fact in clause.facts())
    return tuple({fact.input: fact for fact in facts if fact.truth is None}.values())


def _announcement(turn: Turn, effect: Effect, parts: Sequence[Part], edits: Edits) -> Announcement:
    ours = [part for part in parts if part.target in effect.targets]
    is_lifting = effect.kind == "lift"
    causes = [] if is_lifting else [ground.cause for part in ours for ground in part.grounds]
    shelters = [name for name in ours[0].shelters_open if edits.shelters is None or name in edits.shelters]
    is_seen = any(each.startswith("report:") for part in ours for each in part.dangers)
    tsunami = _worst_tsunami(turn) if effect.hazard == "tsunami" else None
    return Announcement(
        **vars(effect),
        speaker=turn.plan.speaker,
        confirmed=effect.level == 5 and is_seen,
        causes=tuple(dict.fromkeys(causes)),
        reason=edits.reason,
        note=edits.note,
        shelters=() if is_lifting else tuple(shelters),
        night=turn.now.astimezone(JST).hour not in _DAYLIGHT_HOURS,
        tsunami_grade=tsunami.grade if tsunami else None,
        tsunami_height=tsunami.height if tsunami else "",
        tsunami_arrival=tsunami.arrival if tsunami else None,
        tsunami_announced=tsunami.time if tsunami else None,
        drill=turn.state.drill,
    )


def _worst_tsunami(turn: Turn) -> Tsunami | None:
    held = map(turn.state.situation.bulletins.tsunami_in, turn.plan.territory.tsunami_areas)
    graded = [(TSUNAMI_GRADES.index(each.grade), each) for each in held if each and each.grade]
    return max(graded, key=lambda pair: pair[0])[1] if graded else None
