"""Keeping the open proposals in step with the criteria."""

from collections.abc import Sequence
from datetime import timedelta
from typing import NamedTuple

from hansho.criteria import TargetAssessment
from hansho.headquarters.messages import Priority
from hansho.headquarters.orders import declines, deputies, showing, wording
from hansho.headquarters.orders.districts import is_decided_since, is_overtaken
from hansho.headquarters.orders.drafting import dangers, has_worsened, write_draft
from hansho.headquarters.orders.events import Proposed, Redrafted, Superseded
from hansho.headquarters.orders.ledger import Proposal
from hansho.headquarters.orders.model import Action, Draft, Edits, Holding, Part
from hansho.headquarters.orders.shelters import open_for
from hansho.headquarters.staff import Actor
from hansho.headquarters.turn import Turn

# An order given with no clause met would otherwise meet its lifting criteria at once.
_BY_HAND_STANDS_FOR = timedelta(hours=1)


class Slot(NamedTuple):
    """Targets that want the same slot share one card."""

    action: Action
    level: int
    is_tsunami: bool


def review(turn: Turn) -> None:
    declines.review(turn)
    wanted = {
        name: slot
        for name, result in turn.assessment.targets.items()
        if (slot := _wanted(turn, name, result))
    }
    proposals = turn.state.orders.open_proposals()
    kept = {
        each.id: [p.target for p in each.draft.parts if _still_fits(turn, each, p, wanted)]
        for each in proposals
    }
    joining: dict[Slot, list[str]] = {}
    for name, slot in wanted.items():
        if not any(name in kept[each.id] and _answers(each, slot) for each in proposals):
            joining.setdefault(slot, []).append(name)
    for proposal in proposals:
        takes_more = proposal.proposer is None and proposal.status != "endorsed" and kept[proposal.id]
        joined = joining.pop(_slot(proposal), []) if takes_more else []
        _update(turn, proposal, kept[proposal.id], joined, wanted)
    for slot, targets in sorted(joining.items(), key=lambda item: -item[0].level):
        open_proposal(turn, slot.action, slot.level, targets)


def open_proposal(
    turn: Turn,
    action: Action,
    level: int,
    targets: Sequence[str],
    by: Actor | None = None,
    edits: Edits | None = None,
) -> Proposal:
    orders, edits = turn.state.orders, edits or Edits()
    draft = write_draft(turn, action, level, targets, edits, by_hand=by is not None)
    event = turn.emit(
        Proposed(proposal=orders.next_id(turn.now), action=action, draft=draft, by=by, edits=edits)
    )
    proposal = orders.proposals[event.proposal]
    showing.show(turn, proposal)
    showing.remind_to_consult(turn, proposal)
    return proposal


def _wanted(turn: Turn, name: str, result: TargetAssessment) -> Slot | None:
    orders = turn.state.orders
    holding = orders.holdings.get(name)
    if result.level is None and holding is None:
        return None
    is_tsunami = turn.plan.targets[name].hazard == "tsunami"
    decline = orders.declines.get(f"order|{name}")
    if result.level and not (decline and decline.level >= result.level):
        if holding is None or result.level > holding.level:
            return Slot("order", result.level, is_tsunami)
        can_worsen = result.level == holding.level and (result.level == 5 or is_tsunami)
        if can_worsen and not set(dangers(turn, name, result.level)) <= set(holding.dangers):
            return Slot("order", result.level, is_tsunami)
    if holding is None:
        return None
    if result.lift and result.lift.truth and f"lift|{name}" not in orders.declines:
        if holding.dangers or turn.is_due(holding.since + _BY_HAND_STANDS_FOR):
            return Slot("lift", holding.level, is_tsunami)
    elif _has_new_shelter(turn, holding):
        return Slot("shelters", holding.level, is_tsunami)
    return None


def _slot(proposal: Proposal) -> Slot:
    return Slot(proposal.action, proposal.draft.level, proposal.draft.is_tsunami)


def _answers(proposal: Proposal, slot: Slot) -> bool:
    if slot.action == "order":
        return proposal.action == "order" and proposal.draft.level >= slot.level
    # An order that is waiting names the new shelters itself, and must be decided before any lifting.
    return proposal.action in (slot.action, "order")


def _still_fits(turn: Turn, proposal: Proposal, part: Part, wanted: dict[str, Slot]) -> bool:
    """False once another level, or another decision, has overtaken this target's share of the proposal."""
    holdings, level = turn.state.orders.holdings, proposal.draft.level
    if is_decided_since(proposal.action, level, part, holdings):
        return False
    ordering = _level_proposed(turn, part.target, wanted)
    if proposal.action == "order":
        return part.target in turn.plan.targets and ordering <= level
    if proposal.action == "shelters" and not _has_new_shelter(turn, holdings[part.target]):
        return False
    return proposal.proposer is not None or not ordering


def _level_proposed(turn: Turn, name: str, wanted: dict[str, Slot]) -> int:
    """The highest level of order that is open or wanted for a target, or 0."""
    slots = [_slot(each) for each in turn.state.orders.open_proposals() if name in each.draft.targets]
    slots += [wanted[name]] if name in wanted else []
    return max((slot.level for slot in slots if slot.action == "order"), default=0)


def _has_new_shelter(turn: Turn, holding: Holding) -> bool:
    return not set(open_for(turn, holding.hazard)) <= set(holding.shelters_offered)


def _update(
    turn: Turn, proposal: Proposal, kept: list[str], joined: list[str], wanted: dict[str, Slot]
) -> None:
    old, words = proposal.draft, turn.words
    why = words.join(_why_gone(turn, name, wanted) for name in old.targets if name not in kept)
    if not kept:
        title = wording.title(proposal.action, old, words)
        turn.emit(Superseded(proposal=proposal.id, title=title, why=why))
        showing.show(turn, proposal)
        return
    by_hand = proposal.proposer is not None
    draft = write_draft(
        turn, proposal.action, old.level, kept + joined, proposal.edits, by_hand=by_hand, previous=old
    )
    if not why and draft is not old and is_overtaken(proposal.action, old, turn.state.orders.holdings):
        why = words("orders.why.districts")
    if draft is old or (proposal.status == "endorsed" and not why):
        return
    only_values = not why and _gist(old) == _gist(draft)
    turn.emit(
        Redrafted(
            proposal=proposal.id,
            action=proposal.action,
            draft=draft,
            joined=tuple(joined),
            withdraws=why,
            only_values=only_values,
        )
    )
    if joined and proposal.action == "order":
        showing.tell_of_growth(turn, proposal)
    if proposal.status == "held" and (joined or has_worsened(proposal.action, old, draft)):
        deputies.end_hold(turn, proposal, "joined" if joined else "worsened")
    showing.show(turn, proposal, Priority.NEWS if only_values else Priority.DECISION)


def _gist(draft: Draft) -> object:
    return draft.announcements, [(part.standing, part.dangers) for part in draft.parts]


def _why_gone(turn: Turn, name: str, wanted: dict[str, Slot]) -> str:
    if name not in turn.plan.targets:
        return turn.words("orders.why.unplanned", target=name)
    level = _level_proposed(turn, name, wanted)
    if level > turn.state.orders.issued_levels().get(name, 0):
        return turn.words("orders.why.higher", target=name, level=turn.words(f"common.level.{level}"))
    return turn.words("orders.why.decided", target=name)
