"""What people can do about a proposal."""

from collections.abc import Sequence

from hansho.announcements import placeholder_in
from hansho.headquarters.messages import Priority
from hansho.headquarters.orders import declines, deputies, showing, wording
from hansho.headquarters.orders.districts import is_overtaken
from hansho.headquarters.orders.drafting import has_worsened, without_second_orders, write_draft
from hansho.headquarters.orders.events import Declined, Endorsed, Held, Redrafted
from hansho.headquarters.orders.issuing import issue
from hansho.headquarters.orders.ledger import Proposal
from hansho.headquarters.orders.model import Action, Approval, Draft, Edits, Manner
from hansho.headquarters.orders.proposing import open_proposal
from hansho.headquarters.staff import Actor
from hansho.headquarters.turn import Refusal, Turn

LONGEST_HOLD_MINUTES = 180


def approve(
    turn: Turn, by: Actor, proposal_id: str, token: str, manner: Manner = "press", on_server: bool = False
) -> None:
    """Issues what the card with this token showed. By `unreachable`, a deputy acts out of turn."""
    turn.require_staff(by)
    proposal = turn.state.orders.proposals.get(proposal_id)
    is_seconding = proposal is not None and proposal.status == "endorsed" and turn.charter.is_officer(by.id)
    if not is_seconding:
        _require_authority(turn, by, proposal, out_of_turn=manner == "unreachable")
    _approve(turn, proposal_id, token, _approval(turn, by, manner, on_server))


def record_approval(
    turn: Turn, officer: Actor, proposal_id: str, token: str, decider_id: str, on_server: bool = False
) -> None:
    """An approval that a decider gave by word of mouth."""
    staff = turn.charter.staff
    if not (turn.charter.is_decider(officer.id) or any(each.id == officer.id for each in staff.officers)):
        raise Refusal("refusal.not_an_officer")
    if not turn.charter.is_decider(decider_id):
        raise Refusal("refusal.not_in_chain")
    approval = _approval(turn, Actor.of(staff.by_id[decider_id]), "telephone", on_server)
    _approve(turn, proposal_id, token, approval.model_copy(update={"recorded_by": officer}))


def issue_alone(turn: Turn, by: Actor, proposal_id: str, token: str, reason: str) -> None:
    """The recorded override of the two-person rule."""
    proposal, draft = _as_shown(turn, proposal_id, token)
    first = proposal.endorsement
    if first is None or by.id not in first.hands:
        raise Refusal("refusal.not_the_first_approver")
    issue(turn, proposal, draft, first.model_copy(update={"alone_because": _given(reason)}))


def hold(turn: Turn, by: Actor, proposal_id: str, token: str, reason: str, minutes: int) -> None:
    proposal, draft = _as_shown(turn, proposal_id, token)
    _require_authority(turn, by, proposal)
    if unseen := [target for target in proposal.draft.targets if target not in draft.targets]:
        raise Refusal("refusal.hold_unseen", targets=turn.words.join(unseen))
    if has_worsened(proposal.action, draft, proposal.draft):
        raise Refusal("refusal.hold_worse")
    until = turn.after(minutes=min(max(minutes, 1), LONGEST_HOLD_MINUTES))
    title = wording.title(proposal.action, draft, turn.words)
    held = Held(proposal=proposal.id, title=title, by=by, reason=_given(reason), until=until)
    showing.note(turn, proposal, turn.emit(held))


def decline(turn: Turn, by: Actor, proposal_id: str, token: str, reason: str) -> None:
    proposal, draft = _as_shown(turn, proposal_id, token)
    # Whoever asked for it by hand may take it back, unless the criteria have come to agree.
    is_own = proposal.proposer == by and not any(part.grounds for part in proposal.draft.parts)
    if not is_own:
        _require_authority(turn, by, proposal)
    declined = Declined(
        proposal=proposal.id,
        title=wording.title(proposal.action, draft, turn.words),
        by=by,
        reason=_given(reason),
        draft=draft,
        declines=declines.of_draft(turn, proposal.action, draft),
    )
    showing.note(turn, proposal, turn.emit(declined))


def edit(turn: Turn, by: Actor, proposal_id: str, token: str, edits: Edits) -> None:
    turn.require_officer(by)
    proposal, _ = _as_shown(turn, proposal_id, token)
    old = proposal.draft
    _check_edits(proposal.action, old.targets, edits)
    draft = write_draft(
        turn,
        proposal.action,
        old.level,
        old.targets,
        edits,
        by_hand=proposal.proposer is not None,
        previous=old,
    )
    if draft is old:
        return
    why = turn.words("orders.why.edited", by=by, changes=wording.difference(old, draft, turn.words))
    edited = Redrafted(
        proposal=proposal.id, action=proposal.action, draft=draft, withdraws=why, by=by, edits=edits
    )
    showing.note(turn, proposal, turn.emit(edited))


def propose(
    turn: Turn, by: Actor, action: Action, level: int, targets: Sequence[str], edits: Edits
) -> Proposal:
    """An order, a lowering, a lifting or a correction by hand. It is approved like any other."""
    turn.require_officer(by)
    holdings = turn.state.orders.holdings
    known = {name: each.hazard for name, each in turn.plan.targets.items()}
    if action != "order":
        known = {name: each.hazard for name, each in holdings.items()}
    if not targets or any(target not in known for target in targets):
        raise Refusal("refusal.unknown_target" if action == "order" else "refusal.not_in_force")
    is_tsunami = {known[target] == "tsunami" for target in targets}
    standing = {holdings[target].level for target in targets if target in holdings}
    if len(is_tsunami) > 1 or (action == "correct" and len(standing) > 1):
        raise Refusal("refusal.one_at_a_time")
    if action in ("lift", "correct"):
        level = max(standing)
    elif True in is_tsunami:
        level = 4
    if level not in (3, 4, 5) or (action == "lower" and level >= min(standing)):
        raise Refusal("refusal.not_lower")
    if action == "order" and level < max(standing, default=0):
        raise Refusal("refusal.already_higher")
    _check_edits(action, targets, edits)
    return open_proposal(turn, action, level, list(dict.fromkeys(targets)), by, edits)


def _check_edits(action: Action, targets: Sequence[str], edits: Edits) -> None:
    typed = (edits.reason, edits.note, *(name for names in edits.districts.values() for name in names))
    if blank := placeholder_in("\n".join(typed)):
        raise Refusal("refusal.placeholder", blank=blank)
    if edits.districts and action not in ("order", "correct"):
        raise Refusal("refusal.districts_fixed")
    if action == "order" and any(edits.districts.get(target) == () for target in targets):
        raise Refusal("refusal.no_districts")


def _given(reason: str) -> str:
    if not reason.strip():
        raise Refusal("refusal.no_reason")
    return reason.strip()


def _require_authority(turn: Turn, by: Actor, proposal: Proposal | None, out_of_turn: bool = False) -> None:
    if proposal is None:
        raise Refusal("refusal.no_such_proposal")
    if not turn.charter.deciders:
        raise Refusal("watch.no_decider")
    now_deciding = proposal.asked[-1] if proposal.asked else Actor.of(turn.charter.deciders[0])
    if not turn.charter.is_decider(by.id):
        raise Refusal("refusal.not_the_decider", decider=now_deciding)
    if proposal.is_open and not (out_of_turn or deputies.may_decide(turn.charter, proposal, by.id)):
        raise Refusal("refusal.not_your_turn", decider=now_deciding)


def _approval(turn: Turn, by: Actor, manner: Manner, on_server: bool) -> Approval:
    first = turn.charter.deciders[:1]
    acting_for = Actor.of(first[0]) if first and first[0].id != by.id else None
    if manner == "unreachable" and acting_for is None:
        manner = "press"
    return Approval(by=by, manner=manner, on_server=on_server, acting_for=acting_for)


def _as_shown(turn: Turn, proposal_id: str, token: str) -> tuple[Proposal, Draft]:
    """The version that the person saw, if it may still be acted on."""
    orders, words = turn.state.orders, turn.words
    if (proposal := orders.proposals.get(proposal_id)) is None:
        raise Refusal("refusal.no_such_proposal")
    if proposal.status == "approved":
        order = orders.issued[proposal_id]
        raise Refusal("refusal.already_approved", by=order.approval.by, time=words.time(order.time, turn.now))
    if proposal.status == "declined":
        raise Refusal("refusal.already_declined", by=proposal.verdict_by, reason=proposal.reason)
    draft = proposal.version(token)
    if draft is None or proposal.status == "superseded":
        raise Refusal("refusal.changed", why=proposal.changed or words("orders.why.unknown_version"))
    # Of two presses in one instant, the first may have changed what the second would mean.
    if is_overtaken(proposal.action, draft, orders.holdings):
        raise Refusal("refusal.changed", why=words("orders.why.districts"))
    return proposal, without_second_orders(turn, proposal.action, draft, proposal.edits)


def _approve(turn: Turn, proposal_id: str, token: str, approval: Approval) -> None:
    proposal, draft = _as_shown(turn, proposal_id, token)
    first = proposal.endorsement
    if not turn.charter.policy.two_people:
        issue(turn, proposal, draft, first or approval)
    elif first is None:
        _endorse(turn, proposal, draft, approval)
    elif approval.hands & first.hands:
        raise Refusal("refusal.second_person")
    else:
        issue(turn, proposal, draft, first.model_copy(update={"second": approval.by}))


def _endorse(turn: Turn, proposal: Proposal, draft: Draft, approval: Approval) -> None:
    title = wording.title(proposal.action, draft, turn.words)
    endorsed = turn.emit(Endorsed(proposal=proposal.id, title=title, approval=approval, draft=draft))
    showing.note(turn, proposal, endorsed)
    others = {each.id for each in proposal.asked} | {each.id for each in turn.charter.staff.duty_officers}
    for person_id in sorted(others - {approval.by.id}):
        turn.show(showing.prompt("reminder", proposal, person_id, Priority.DECISION))
    following = deputies.next_in_line(turn.charter, turn.state, proposal, turn.now)
    if following and following.id != approval.by.id:
        deputies.ask(turn, proposal, following, "second")
