"""Asks the people of each task, reminds them, passes it down its chain, and tidies up when it ends."""

from collections.abc import Iterable, Sequence, Set
from dataclasses import replace
from datetime import datetime, timedelta

from hansho.headquarters.messages import Message, Priority, to_person
from hansho.headquarters.staff import Actor
from hansho.headquarters.step import Step
from hansho.headquarters.tasks.events import (
    MOST_EDITED,
    AccountsFound,
    PersonNotReached,
    TaskAsked,
    TaskEnded,
)
from hansho.headquarters.tasks.ledger import Asking, TaskKind
from hansho.headquarters.tasks.task import Round, RoundCause, Task, officers_in_turn
from hansho.observations.staff import Person

_AWAKE_FOR = timedelta(minutes=30)
_OUT_OF_REACH_FOR = timedelta(hours=1)
_MOST_NAMED = 5


def reconcile(step: Step, kind: TaskKind, tasks: Sequence[Task], found: Set[str]) -> None:
    """Brings the asking of one kind of task into line with the tasks that should exist.

    `found` are the people whom a DM can reach only now.
    """
    listed = {task.ref for task in tasks}
    for ref in [each for each in step.state.tasks.open.get(kind, ()) if each not in listed]:
        refresh(step, kind, ref, Priority.NEWS)
        step.emit(TaskEnded(task=kind, ref=ref))
    for task in tasks:
        for person in (each for each in owners(step, task) if each.id in found) if found else ():
            _send_again(step, task, person)
        if asked := _next_round(step, task, step.state.tasks.find(kind, task.ref)):
            _ask(step, task, asked)
            _has_run_out(step, task, step.state.tasks.open[kind][task.ref])


def note_new_accounts(step: Step) -> set[str]:
    """Finds those whom DMs missed, and for whom the roster or Slack has since given another account."""
    people = ((step.config.staff.by_id.get(key), bad) for key, bad in step.state.tasks.bad_accounts.items())
    if found := tuple(each.id for each, bad in people if each and each.slack_id not in (None, bad)):
        step.emit(AccountsFound(people=found))
    return set(found)


def _send_again(step: Step, task: Task, person: Person) -> None:
    """The key is the same as before, so a DM that did arrive is not doubled."""
    asking = step.state.tasks.open[task.kind][task.ref]
    sent = (Message(topic, ref) for topic, ref, to in reversed(asking.sent) if to == person.id)
    if not task.by_voice:
        message = task.card or next(sent, _prompt(task, asking.stamp))
        step.show(replace(message, to=to_person(person.id), priority=task.priority))


def _prompt(task: Task, stamp: int) -> Message:
    prompt = task.prompt or Message("task", f"{task.kind}/{task.ref}")
    return replace(prompt, ref=f"{prompt.ref}/{stamp}")


def refresh(step: Step, kind: TaskKind, ref: str, priority: Priority = Priority.BULK) -> None:
    """Edits the DMs of a task, which makes no sound."""
    asking = step.state.tasks.find(kind, ref)
    for topic, message_ref, person_id in asking.sent if asking else ():
        step.show(Message(topic, message_ref, to_person(person_id), priority, only_update=True))


def owners(step: Step, task: Task) -> list[Person]:
    """Those who have been asked, and have not left the task since."""
    asking = step.state.tasks.find(task.kind, task.ref)
    everyone = _each_once([*task.chain, task.already_told, *_stand_ins(step, task)])
    return [person for person in everyone if asking and person.id in asking.people]


def can_reach(step: Step, person: Person) -> bool:
    """Whether a DM is likely to reach them."""
    failed = step.state.tasks.undelivered.get(person.id)
    has_failed = failed is not None and step.now - failed < _OUT_OF_REACH_FOR
    return bool(person.slack_id) and not has_failed and not step.state.is_absent(person.id, step.now)


def note_undelivered(step: Step, person_id: str) -> None:
    """Records that a DM failed, so that the person's tasks pass on."""
    if (person := step.config.staff.by_id.get(person_id)) and can_reach(step, person):
        step.emit(PersonNotReached(person_id=person_id, account=person.slack_id))


def stamp_of(step: Step) -> int:
    """All rounds of one step share a stamp, so that tasks with the same prompt bring a person one DM."""
    return step.state.seq - len(step.events)


def _has_run_out(step: Step, task: Task, asking: Asking) -> bool:
    moment = task.schedule(asking)
    return moment is not None and moment > asking.asked_at and step.is_due(moment)


def _next_round(step: Step, task: Task, asking: Asking | None) -> Round | None:
    groups = (
        [each for each in task.chain if each] if task.asks_the_absent else _present_first(step, task.chain)
    )
    current = owners(step, task)
    asked = asking.people if asking else {}
    in_turn = [each for each in current if asking and asked[each.id] >= asking.turn_at]
    cause = _cause(step, task, asking, in_turn)

    # The first group is always asked, and so is anyone who has come into a group that was.
    begun = [group for group in groups if group is groups[0] or any(each.id in asked for each in group)]
    wanted = _each_once([*begun, task.already_told, () if asking else _just_answered(step, groups)])
    newcomers = [person for person in wanted if person.id not in asked]

    in_turn = newcomers if cause == "silence" else [*in_turn, *newcomers]
    taken = {*asked, *(person.id for person in newcomers)}
    for group in groups:
        # Someone who is marked away is asked only after a silence, and then alone.
        is_last_resort = step.state.is_absent(group[0].id, step.now)
        if not _any_in_reach(step, in_turn) and (
            not is_last_resort or (cause == "silence" and not newcomers)
        ):
            in_turn = [person for person in group if person.id not in taken]
            newcomers = [*newcomers, *in_turn]
    for group in _stand_ins(step, task):
        if not _any_in_reach(step, [*current, *newcomers]):
            newcomers += [person for person in group if can_reach(step, person)]

    if cause in ("joined", "unreachable"):
        return Round(cause, newcomers, []) if newcomers else None
    return Round(cause, newcomers, current)


def _cause(step: Step, task: Task, asking: Asking | None, in_turn: Iterable[Person]) -> RoundCause:
    """Why there is a round, if there is one. The last two bring one only if there is someone new to ask."""
    if asking is None:
        return "first"
    if not set(task.news) <= set(asking.news):
        return "news"
    if _has_run_out(step, task, asking):
        return "silence"
    return "joined" if _any_in_reach(step, in_turn) else "unreachable"


def _any_in_reach(step: Step, people: Iterable[Person]) -> bool:
    return any(can_reach(step, person) for person in people)


def _each_once(groups: Iterable[Iterable[Person]]) -> list[Person]:
    return list({person.id: person for group in groups for person in group}.values())


def _stand_ins(step: Step, task: Task) -> list[list[Person]]:
    deciders = ([each] for each in step.config.deciders)
    return [*officers_in_turn(step.config), *deciders] if task.has_stand_ins else []


def _present_first(step: Step, chain: Sequence[Sequence[Person]]) -> list[list[Person]]:
    """The chain with each person in it once, and with those who are marked away moved to its end."""
    seen: set[str] = set()
    present, away = [], []
    for group in chain:
        people = [person for person in _each_once([group]) if person.id not in seen]
        seen.update(person.id for person in people)
        present.append([each for each in people if not step.state.is_absent(each.id, step.now)])
        away.append([each for each in people if step.state.is_absent(each.id, step.now)])
    return [group for group in (*present, *away) if group]


def _just_answered(step: Step, groups: Sequence[Sequence[Person]]) -> list[Person]:
    """Those down the chain who have answered something lately, and later than anyone ahead of them."""
    awake: list[Person] = []
    latest: datetime = step.now - _AWAKE_FOR
    for group in groups:
        times = {each.id: step.state.tasks.answered.get(each.id, latest) for each in group}
        awake += [each for each in group if times[each.id] > latest and can_reach(step, each)]
        latest = max(latest, *times.values())
    return awake


def _ask(step: Step, task: Task, asked: Round) -> None:
    before = step.state.seq
    if task.on_round:
        task.on_round(asked)
    stamp = stamp_of(step)
    prompt = _prompt(task, stamp)
    told = {person.id for person in (*task.already_told, *asked.reminded)}
    # Whoever has the card from an earlier step gets the prompt, since sending the card again only edits it.
    card = task.card.key if task.card else ""
    just_now = (each for each in step.events if isinstance(each, TaskAsked) and each.card == card)
    told |= set(step.state.tasks.cards.get(card, ())) - {key for each in just_now for key in each.newcomers}
    people, sent = [*asked.newcomers, *asked.reminded], []
    for person in () if task.by_voice else people:
        message = task.card if task.card and person.id not in told else prompt
        step.show(replace(message, to=to_person(person.id), priority=task.priority))
        sent.append((message.topic, message.ref, person.id))
    step.emit(
        TaskAsked(
            task=task.kind,
            ref=task.ref,
            title=task.title,
            cause=asked.cause,
            names=tuple(step.words.at_most([str(Actor.of(each)) for each in people], _MOST_NAMED)),
            newcomers=tuple(person.id for person in asked.newcomers),
            stamp=stamp,
            news=task.news,
            sent=tuple(sent) if len(sent) <= MOST_EDITED else (),
            is_on_record=step.state.seq != before,
            card=card,
            without_account=tuple(person.id for person in asked.newcomers if not person.slack_id),
        )
    )
