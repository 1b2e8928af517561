"""The tasks of a call-up: each person is to answer, and their chiefs are to telephone those who do not."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import partial
from typing import NamedTuple

from hansho.headquarters.messages import Message, Priority
from hansho.headquarters.staffing.callups import showing
from hansho.headquarters.staffing.callups.events import SilentListed, SilentReminded
from hansho.headquarters.staffing.callups.ledger import CallUp
from hansho.headquarters.step import Step
from hansho.headquarters.tasks import asking, ringing
from hansho.headquarters.tasks.call_events import CallEnded, CallStalled
from hansho.headquarters.tasks.events import PersonNotReached
from hansho.headquarters.tasks.ledger import Asking
from hansho.headquarters.tasks.task import Round, Task
from hansho.observations.staff import Person

_ASKED_FOR = timedelta(hours=24)


class ToTelephone(NamedTuple):
    person: Person
    since: datetime
    is_unreachable: bool
    """False for someone who got the DM and has not answered."""


def _silent(step: Step, call: CallUp) -> dict[tuple[datetime, int], list[Person]]:
    """Those who have not answered, by when they were called and by the change of shift that did it."""
    roster, waves = step.config.staff.by_id, dict[tuple[datetime, int], list[Person]]()
    for key, member in call.members.items():
        if member.called_at and member.answer is None and key in roster:
            waves.setdefault((member.called_at, member.recall), []).append(roster[key])
    return {wave: people for wave, people in waves.items() if not has_lapsed(step, wave[0])}


def has_lapsed(step: Step, called_at: datetime) -> bool:
    """After a day an answer is still taken, but is no longer anybody's task."""
    return step.is_due(called_at + _ASKED_FOR)


def _ref(call: CallUp, called_at: datetime, recall: int) -> str:
    return f"{call.id}.{called_at.timestamp():.6f}.{recall}"


def reminder_time(step: Step, called_at: datetime) -> datetime:
    return called_at + timedelta(minutes=step.config.policy.remind_minutes)


def call_up_tasks(step: Step) -> Iterator[Task]:
    """One task for all who were called at one time. Its people are those who have yet to answer."""
    if (call := step.state.staffing.call_ups.running) is None:
        return
    form = "callup.task.stand_by" if call.standby else "callup.task.answer"
    for (called_at, recall), people in _silent(step, call).items():
        yield Task(
            kind="call_up",
            ref=_ref(call, called_at, recall),
            title=step.words(form, name=call.posture or step.words("callup.roll_call")),
            priority=Priority.CALL,
            chain=[people],
            schedule=partial(_one_reminder, reminder_time(step, called_at)),
            prompt=Message("summons_again", str(call.id)),
            card=showing.summons(call, call.members[people[0].id]),
            has_stand_ins=False,
            asks_the_absent=True,
            on_round=partial(_record_reminder, step, call, called_at),
        )


def _one_reminder(moment: datetime, asked: Asking) -> datetime | None:
    return None if asked.silences else moment


def _record_reminder(step: Step, call: CallUp, called_at: datetime, asked: Round) -> None:
    if people := tuple(person.id for person in asked.reminded):
        step.emit(SilentReminded(call_up=call.id, wave=called_at, people=people, stamp=asking.stamp_of(step)))


def responsible_for(step: Step, call: CallUp, person: Person) -> list[str]:
    """A person's chiefs, and a commander too unless one of the chiefs is known to be awake."""
    ranks = step.config.hierarchy
    chiefs = ranks.chiefs_of(person) or step.config.staff.duty_officers
    ids = [chief.id for chief in chiefs if chief.id != person.id and asking.can_reach(step, chief)]
    if any(key in call.members and call.members[key].answer in ("coming", "here") for key in ids):
        return ids
    commander = call.commander and step.config.staff.by_id.get(call.commander.id)
    above = next((p for p in (commander, *ranks.commanders) if p and asking.can_reach(step, p)), None)
    return [*ids, above.id] if above and above.id not in (person.id, *ids) else ids


def out_of_reach_since(step: Step, call: CallUp, person: Person) -> datetime | None:
    """When it became known that Slack does not bring this call to them, if it does not."""
    called_at = call.members[person.id].called_at or call.started
    failed = step.state.tasks.undelivered.get(person.id) if person.slack_id else called_at
    return failed if failed and failed >= called_at else None


def to_telephone(step: Step, call: CallUp) -> dict[str, list[ToTelephone]]:
    """By chief: the silent whose time is up, and those whom neither Slack nor the bot's call reaches."""
    lists: dict[str, list[ToTelephone]] = {}
    for (called_at, recall), people in _silent(step, call).items():
        time_is_up = called_at + timedelta(minutes=step.config.policy.telephone_minutes)
        is_late, ref = step.is_due(time_is_up), _ref(call, called_at, recall)
        for person in people:
            failed = out_of_reach_since(step, call, person)
            if failed and (missed := ringing.left_to_people(step, "call_up", ref, person, failed)):
                entry = ToTelephone(person, missed, is_unreachable=True)
            elif is_late:
                entry = ToTelephone(person, time_is_up, is_unreachable=False)
            else:
                continue
            for chief in responsible_for(step, call, person):
                lists.setdefault(chief, []).append(entry)
    return lists


def list_tasks(step: Step) -> Iterator[Task]:
    if (call := step.state.staffing.call_ups.running) is None:
        return
    for chief, entries in to_telephone(step, call).items():
        form = "unreachable" if all(each.is_unreachable for each in entries) else "silent"
        # DMs fail one by one, so those of one minute are one piece of news.
        news = {f"{each.since.timestamp() // 60:.0f}.{each.is_unreachable:d}" for each in entries}
        yield Task(
            kind="call_list",
            ref=f"{call.id}.{chief}",
            title=step.words(f"callup.list.{form}", count=len(entries)),
            priority=Priority.NEWS,
            chain=[[step.config.staff.by_id[chief]]],
            news=tuple(sorted(news)),
            prompt=Message("silent", f"{call.id}.{chief}"),
            has_stand_ins=False,
            on_round=partial(_record_list, step, call, chief, entries),
        )


def _record_list(step: Step, call: CallUp, chief: str, entries: list[ToTelephone], _asked: Round) -> None:
    step.emit(SilentListed(call_up=call.id, wave=None, chiefs={each.person.id: (chief,) for each in entries}))


def refresh_lists(step: Step, call: CallUp, person: Person) -> None:
    """Updates the lists that a person is on, and the commander's, which a chief's answer shortens."""
    for chief in (*responsible_for(step, call, person), *([call.commander.id] if call.commander else ())):
        asking.refresh(step, "call_list", f"{call.id}.{chief}")


def just_missed(step: Step) -> Iterator[str]:
    """Those whose DM or call has failed in this step."""
    for event in step.events:
        match event:
            case PersonNotReached():
                yield event.person_id
            case CallStalled() | CallEnded(outcome="no_key" | "failed"):
                yield event.person.id


def reconcile(step: Step, call: CallUp) -> None:
    """Adds someone who has just been missed to the lists that are already out."""
    for person in filter(None, map(step.config.staff.by_id.get, just_missed(step))):
        if person.id in call.members:
            refresh_lists(step, call, person)
