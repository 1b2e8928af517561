"""Who commands a call-up now, and who stands in for other heads, under the plan's chains of deputies."""

from collections.abc import Iterator

from hansho.headquarters.events import Event
from hansho.headquarters.messages import Message, Priority, to_person
from hansho.headquarters.staff import Actor
from hansho.headquarters.staffing.callups import showing
from hansho.headquarters.staffing.callups.events import CommandTaken
from hansho.headquarters.staffing.callups.ledger import CallUp, Deputy
from hansho.headquarters.staffing.callups.summoning import reminder_time
from hansho.headquarters.state import State
from hansho.headquarters.step import Step
from hansho.headquarters.tasks.task import Task
from hansho.language import Words
from hansho.observations.staff import Person


class DeputyNamed(Event):
    kind = "call_up_deputy"
    call_up: int
    seat: str
    """The chain's name, after the station's where each station has its own head."""
    head: Actor
    deputy: Actor | None
    """None when the head can come after all, or when nobody is left."""
    is_vacant: bool = False

    def apply(self, state: State) -> None:
        deputies = state.staffing.call_ups[self.call_up].deputies
        deputies.pop(self.seat, None)
        if self.deputy or self.is_vacant:
            deputies[self.seat] = Deputy(person=self.deputy, head=self.head)

    def summary(self, words: Words) -> str:
        form = "deputy" if self.deputy else "no_deputy" if self.is_vacant else "head_is_back"
        return words(f"callup.log.{form}", seat=self.seat, head=self.head, person=self.deputy)


def _is_out(step: Step, call: CallUp | None, person: Person) -> bool:
    said = call.members[person.id].last_word if call and person.id in call.members else None
    return said == "unable" or (said != "here" and step.state.is_absent(person.id, step.now))


def first_available(step: Step, chain: list[Person]) -> Person | None:
    """The highest who is in and not resting, or else who has neither dropped out nor stayed silent."""
    call = step.state.staffing.call_ups.running

    def standing(person: Person) -> int:
        member = call.members.get(person.id) if call else None
        if call and member and member.last_word == "here":
            return 1 if call.rota and member.team == call.rota.resting() else 0
        if _is_out(step, call, person):
            return 3
        silent_since = member.called_at if member and member.answer is None else None
        return 2 if silent_since and step.is_due(reminder_time(step, silent_since)) else 1

    return min(chain, key=standing, default=None)


def by_availability(step: Step, chain: list[Person]) -> Iterator[Person]:
    """The whole chain, in the order in which its people would take over."""
    while person := first_available(step, chain):
        yield person
        chain = [each for each in chain if each is not person]


def reconcile(step: Step, call: CallUp) -> None:
    chain = step.config.hierarchy.commanders
    person, earlier = first_available(step, chain), call.commander
    if (person and person.id) == (earlier and earlier.id):
        return
    event = step.emit(CommandTaken(call_up=call.id, commander=Actor.of(person) if person else None))
    if earlier and person:
        showing.note(step, call, event)
        showing.refresh_card(step, call)
        if person is not chain[0]:
            step.show(Message("news", str(event.seq), to_person(person.id), Priority.NEWS, news=event))


def name_deputies(step: Step, call: CallUp) -> None:
    """Names and tells a deputy for the head of each other chain who cannot come."""
    for seat, (head, *rest) in step.config.hierarchy.seats.items():
        earlier, wanted = call.deputies.get(seat), None
        if _is_out(step, call, head):
            person = first_available(step, [each for each in rest if not _is_out(step, call, each)])
            wanted = Deputy(person=Actor.of(person) if person else None, head=Actor.of(head))
        if wanted == earlier:
            continue
        deputy, relieved = wanted.person if wanted else None, earlier.person if earlier else None
        is_vacant = wanted is not None and deputy is None
        event = step.emit(
            DeputyNamed(call_up=call.id, seat=seat, head=Actor.of(head), deputy=deputy, is_vacant=is_vacant)
        )
        showing.note(step, call, event)
        showing.refresh_card(step, call)
        for each in filter(None, (deputy, relieved, call.commander if is_vacant else None)):
            step.show(Message("news", str(event.seq), to_person(each.id), Priority.NEWS, news=event))


def stand_down_tasks(step: Step) -> Iterator[Task]:
    if (call := step.state.staffing.call_ups.running) is None or call.doubt is None:
        return
    commander = call.commander and step.config.staff.by_id.get(call.commander.id)
    yield Task(
        kind="stand_down",
        ref=showing.question(call).ref,
        title=step.words(f"callup.doubt.{call.doubt}"),
        priority=Priority.ALERT if call.doubt == "cancelled" else Priority.NEWS,
        chain=[[commander]] if commander else [],
        card=showing.question(call),
    )
