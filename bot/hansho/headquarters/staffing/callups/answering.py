"""Taking answers to a call-up. Each costs the same however many are called, since all may come at once."""

from datetime import datetime

from hansho.headquarters.messages import Priority
from hansho.headquarters.permissions import require
from hansho.headquarters.staff import Actor
from hansho.headquarters.staffing.callups import showing, summoning
from hansho.headquarters.staffing.callups.calling import require_running
from hansho.headquarters.staffing.callups.events import Answered, SafetyReported
from hansho.headquarters.staffing.callups.ledger import Answer, CallUp, Safety
from hansho.headquarters.step import Refusal, Step
from hansho.observations.staff import Person


def answer(
    step: Step,
    by: Actor,
    call_up: int,
    said: Answer,
    *,
    person_id: str | None = None,
    minutes: int | None = None,
    safety: Safety | None = None,
    by_key: bool = False,
) -> None:
    """Records an answer. With a `person_id` it was taken by telephone. A None changes nothing."""
    person = _answering(step, by, person_id or by.id)
    call = require_running(step, call_up)
    member = call.members.get(person.id)
    expected_at: datetime | None = None
    if said == "coming":
        expected_at = step.after(minutes=minutes) if minutes else member.expected_at if member else None
    before = step.state.seq
    by_telephone = by_key or person.id != by.id
    given = (said, expected_at, by_telephone)
    if member is None or (member.answer, member.expected_at, member.by_telephone) != given:
        step.emit(
            Answered(
                call_up=call.id,
                person=Actor.of(person),
                department=person.department,
                station=member.station if member else step.plan.reports_at(person, tsunami=call.tsunami),
                answer=said,
                expected_at=expected_at,
                standby=call.standby,
                taken_by=None if person.id == by.id else by,
                by_telephone=by_telephone,
            )
        )
    if safety is not None:
        _report_safety(step, call, person, safety)
    if step.state.seq != before:
        showing.refresh_card(step, call)
        showing.refresh_own(step, call, call.members[person.id])
        summoning.refresh_lists(step, call, person)


def _answering(step: Step, by: Actor, person_id: str) -> Person:
    require(step.config, by, "open_call_up")
    if (person := step.config.staff.by_id.get(person_id)) is None:
        raise Refusal("callup.refusal.no_such_person")
    is_chief = person_id != by.id and step.config.hierarchy.may_see(by.id, person)
    require(step.config, by, "answer_call_up", {"themselves": person_id == by.id, "their_chief": is_chief})
    return person


def _report_safety(step: Step, call: CallUp, person: Person, given: Safety) -> None:
    earlier = call.members[person.id].safety
    safety = Safety(
        own=given.own or earlier.own, family=given.family or earlier.family, note=given.note or earlier.note
    )
    if safety == earlier:
        return
    event = step.emit(SafetyReported(call_up=call.id, person_id=person.id, safety=safety))
    if safety.needs_help or earlier.needs_help:
        chiefs = summoning.responsible_for(step, call, person)
        showing.send(step, "safety", f"{call.id}.{person.id}.{event.seq}", chiefs, Priority.ALERT)
