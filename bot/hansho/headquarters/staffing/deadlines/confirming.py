"""Confirming that a deadline was met, and the commander's order to re-enter the tsunami zone."""

from collections.abc import Sequence

from hansho.headquarters.messages import Message, Priority, to_person
from hansho.headquarters.permissions import require
from hansho.headquarters.staff import Actor
from hansho.headquarters.staffing.callups.command import first_available
from hansho.headquarters.staffing.deadlines import alerts, owners
from hansho.headquarters.staffing.deadlines.events import (
    ConfirmationUndone,
    DeadlineConfirmed,
    ReEntryOrdered,
)
from hansho.headquarters.staffing.deadlines.ledger import RunningDeadline
from hansho.headquarters.step import Refusal, Step


def _theirs(step: Step, by: Actor, deadline_id: int, unit: str) -> RunningDeadline:
    deadline = step.state.staffing.deadlines.find(deadline_id)
    if deadline is None or deadline.dropped or unit not in deadline.terms.units:
        raise Refusal("deadlines.refusal.over")
    person = step.config.staff.by_id.get(by.id)
    is_owner = person is not None and owners.is_owner(step, deadline, unit, person)
    require(step.config, by, "confirm_deadline", {"asked": is_owner}, whose=unit or deadline.owner)
    return deadline


def confirm(step: Step, by: Actor, deadline_id: int, unit: str, note: str = "") -> None:
    deadline = _theirs(step, by, deadline_id, unit)
    if (earlier := deadline.confirmed.get(unit)) and note in ("", earlier.note):
        return
    step.emit(DeadlineConfirmed(name=deadline.name, unit=unit, by=by, note=note))
    alerts.refresh(step, deadline)


def undo(step: Step, by: Actor, deadline_id: int, unit: str) -> None:
    deadline = _theirs(step, by, deadline_id, unit)
    if unit in deadline.confirmed:
        step.emit(ConfirmationUndone(name=deadline.name, unit=unit, by=by))


def order_re_entry(step: Step, by: Actor, deadline_id: int, units: Sequence[str], reason: str) -> None:
    deadline = step.state.staffing.deadlines.find(deadline_id)
    if deadline is None or deadline.dropped or not units or not set(units) <= set(deadline.barred):
        raise Refusal("deadlines.refusal.over")
    if step.now < deadline.due and not set(units) <= set(deadline.confirmed) and deadline.stands:
        raise Refusal("deadlines.refusal.not_out_yet")
    in_turn = all(owners.commands(step, unit, by.id) for unit in units)
    require(step.config, by, "order_re_entry", {"in_turn": in_turn})
    if not reason.strip():
        raise Refusal("refusal.no_reason")
    event = step.emit(ReEntryOrdered(name=deadline.name, units=tuple(units), by=by, reason=reason))
    alerts.refresh(step, deadline)
    step.tell(event, "staffing", "urgent")
    for unit in units:
        lead = first_available(step, step.config.hierarchy.station_chain(unit))
        if lead and lead.id != by.id:
            step.show(Message("news", str(event.seq), to_person(lead.id), Priority.ALERT, news=event))
