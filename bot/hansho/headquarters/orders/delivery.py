"""An order's checklist: its lines, their texts, and which are done."""

import re
from collections.abc import Iterable
from datetime import timedelta
from typing import Protocol

from hansho.announcements import Announcement, Text
from hansho.headquarters.care.concerned import to_be_told
from hansho.headquarters.events import Event
from hansho.headquarters.messages import Message, Priority, to_outlet
from hansho.headquarters.orders import showing, wording
from hansho.headquarters.orders.ledger import Order
from hansho.headquarters.orders.model import ChecklistLine, Draft
from hansho.headquarters.orders.shelters import SheltersChanged
from hansho.headquarters.permissions import Tie, require
from hansho.headquarters.staff import Actor
from hansho.headquarters.state import State
from hansho.headquarters.step import Refusal, Step
from hansho.headquarters.tasks import asking
from hansho.language import Words

LINES_A_CARD = 25
_LETTERS_A_PAGE = 7000
_LAYOUT_OF_A_PART = 400
_KINDS = ("route", "facility", "outlet", "agency")
_SOONEST_FIRST = ("radio", "cell", "lalert", "mail", "van", "van_short", "telephone", "facility")
_USUAL_MEDIA = ("radio", "cell", "mail", "lalert")
_TO_RESIDENTS = ("mail", "line")
_ALARM = re.compile("サイレン|警鐘|半鐘")
CHASED_FOR = timedelta(hours=24)


class OrderEvent(Event):
    order: str
    title: str


class LineDone(OrderEvent):
    kind = "route_sent"
    number: int
    task: ChecklistLine
    by: Actor | None

    def apply(self, state: State) -> None:
        order = state.orders.issued[self.order]
        order.done[self.number] = (self.time, self.by)
        order.failures.pop(self.number, None)
        if self.by:
            state.tasks.answered[self.by.id] = self.time

    def summary(self, words: Words) -> str:
        by = self.by or words("delivery.automatic")
        return words("delivery.log.done", title=self.title, name=line_name(self.task, words), by=by)


class LineUndone(OrderEvent):
    kind = "route_unsent"
    number: int
    task: ChecklistLine
    by: Actor

    def apply(self, state: State) -> None:
        del state.orders.issued[self.order].done[self.number]

    def summary(self, words: Words) -> str:
        return words("delivery.log.undone", title=self.title, name=line_name(self.task, words), by=self.by)


class LineFailed(OrderEvent):
    kind = "route_failed"
    number: int
    task: ChecklistLine
    cause: str

    def apply(self, state: State) -> None:
        state.orders.issued[self.order].failures[self.number] = self.cause

    def summary(self, words: Words) -> str:
        return words(
            "delivery.log.failed", title=self.title, name=line_name(self.task, words), cause=self.cause
        )


class Chased(OrderEvent):
    kind = "routes_chased"
    tasks: tuple[ChecklistLine, ...]
    waited: timedelta
    closed_shelters: tuple[str, ...] = ()

    def summary(self, words: Words) -> str:
        by_owner: dict[str, list[str]] = {}
        for task in self.tasks:
            by_owner.setdefault(task.owner, []).append(line_name(task, words))
        names = ["・".join(tasks) + (f"（{owner}）" if owner else "") for owner, tasks in by_owner.items()]
        chased = words(
            "delivery.log.chased", title=self.title, names=words.join(names), waited=words.span(self.waited)
        )
        closed = words.join(self.closed_shelters)
        return f"{chased}\n{words('delivery.closed_shelters', names=closed)}" if closed else chased


class ChecklistClosed(OrderEvent):
    kind = "checklist_closed"
    reason: str
    by: Actor | None = None

    def apply(self, state: State) -> None:
        state.orders.issued[self.order].closed_because = self.reason

    def summary(self, words: Words) -> str:
        return words(
            "delivery.log.closed",
            title=self.title,
            reason=self.reason,
            by=self.by or words("delivery.automatic"),
        )


def line_name(task: ChecklistLine, words: Words) -> str:
    return words.get(f"media.outlet.{task.name}", task.name) if task.kind == "outlet" else task.name


class HasLines(Protocol):
    @property
    def tasks(self) -> tuple[ChecklistLine, ...]: ...


def most_pressing_first(order: HasLines, numbers: Iterable[int] | None = None) -> list[int]:
    """Line numbers, with what reaches residents soonest first. A number never changes: buttons carry it."""

    def rank(number: int) -> tuple[int, bool, int]:
        line = order.tasks[number]
        medium = _SOONEST_FIRST.index(line.medium) if line.medium in _SOONEST_FIRST else len(_SOONEST_FIRST)
        # The disaster radio itself comes before a local station that reads out the same text.
        is_the_medium = Words().get(f"media.{line.medium}", "?") in line.name and medium < len(_SOONEST_FIRST)
        return _KINDS.index(line.kind), not is_the_medium, medium

    return sorted(range(len(order.tasks)) if numbers is None else numbers, key=rank)


def checklist(step: Step, draft: Draft) -> tuple[ChecklistLine, ...]:
    if not draft.announcements:
        return ()
    plan = step.plan
    tasks = [ChecklistLine(kind="route", name=r.name, owner=r.owner, medium=r.medium) for r in plan.routes]
    tasks = tasks or [
        ChecklistLine(kind="route", name=step.words(f"media.{m}"), medium=m) for m in _USUAL_MEDIA
    ]
    tasks = [line for line in tasks if any(_carries(line, said) for said in draft.announcements)]
    tasks += [
        ChecklistLine(kind="outlet", name=name, announcement=number)
        for name in (() if step.state.drill else step.config.outlets)
        for number, said in enumerate(draft.announcements)
        if name not in _TO_RESIDENTS or said.goes_by("mail")
    ]
    tasks += [
        ChecklistLine(kind="facility", name=f.name, owner=f.owner, medium="facility")
        for f in to_be_told(step, draft)
    ]
    hazards = {part.hazard for part in draft.parts}
    tasks += [
        ChecklistLine(kind="agency", name=a.name, owner=a.owner)
        for a in plan.notify
        if any(map(a.concerns, hazards))
    ]
    return tuple(tasks)


def _carries(route: ChecklistLine, said: Announcement) -> bool:
    return said.goes_by(route.medium) and (said.concerns_evacuation or not _ALARM.search(route.name))


def text_pages(order: Order, medium: str) -> list[list[Text]]:
    """One medium's texts, in as many messages as they need. A part is never split."""
    pages: list[list[Text]] = []
    room = 0
    for text in (each for texts in order.texts for each in texts if each.medium == medium):
        is_begun = False
        for part in text.parts:
            size = len(part) + _LAYOUT_OF_A_PART
            if size > room:
                pages.append([])
                room, is_begun = _LETTERS_A_PAGE, False
            earlier = pages[-1].pop().parts if is_begun else ()
            pages[-1].append(text.model_copy(update={"parts": (*earlier, part)}))
            room, is_begun = room - size, True
    return pages


def closed_shelters(state: State, order: Order) -> tuple[str, ...]:
    """The shelters that its unsent texts name, and that have since filled or closed."""
    named = dict.fromkeys(name for said in order.draft.announcements for name in said.shelters)
    return tuple(name for name in named if order.undone and state.orders.shelters.get(name) != "open")


def task_refs(order: Order, number: int) -> tuple[str, str]:
    """The tasks that a line is part of: the duty officers', and its department's."""
    return order.id, f"{order.id}/{order.tasks[number].owner}"


def start(step: Step, order: Order) -> None:
    first = _show(step, order, Priority.DECISION)
    pairs = zip(order.draft.announcements, order.texts, strict=True)
    media = dict.fromkeys(text.medium for said, texts in pairs for text in texts if said.goes_by(text.medium))
    wanted_first = [task.medium for task in order.tasks if task.medium in media]
    for medium in dict.fromkeys([*wanted_first, *media]):
        for page in range(len(text_pages(order, medium))):
            step.show(
                Message("texts", f"{order.id}/{medium}/{page}", priority=Priority.NEWS, under=first.key)
            )
    for number, task in enumerate(order.tasks):
        if task.kind == "outlet":
            step.show(Message("publication", f"{order.id}/{number}", to_outlet(task.name), Priority.DECISION))


def mark_sent(step: Step, by: Actor | None, order_id: str, number: int) -> None:
    """`by` is None when an outlet reports that it has sent."""
    order = _order(step, order_id, number)
    if by is not None:
        _require_owner(step, by, order, number)
    if number not in order.done:
        title, task = wording.title_of(order, step.words), order.tasks[number]
        step.emit(LineDone(order=order.id, title=title, number=number, task=task, by=by))
        _show_change(step, order, number)


def mark_unsent(step: Step, by: Actor, order_id: str, number: int) -> None:
    """Takes back a tick, so that the line is asked for again."""
    order = _order(step, order_id, number)
    _require_owner(step, by, order, number)
    if not can_undo(step.state, order, number):
        raise Refusal("delivery.cannot_undo")
    title, task = wording.title_of(order, step.words), order.tasks[number]
    step.emit(LineUndone(order=order.id, title=title, number=number, task=task, by=by))
    _show_change(step, order, number)


def can_undo(state: State, order: Order, number: int) -> bool:
    """A person's tick can be taken back, until a later decision may have made its text wrong."""
    issued, targets = list(state.orders.issued.values()), set(order.draft.targets)
    districts = {name for said in order.draft.announcements for name in said.districts}
    is_overtaken = any(
        targets.intersection(later.draft.targets)
        or any(districts.intersection(said.districts) for said in later.draft.announcements)
        for later in issued[[each.id for each in issued].index(order.id) + 1 :]
    )
    # A facility has a standing of its own, which is corrected there.
    return (
        number in order.done
        and order.tasks[number].kind != "facility"
        and order.done[number][1] is not None
        and not (is_overtaken or order.closed_because)
    )


def _require_owner(step: Step, by: Actor, order: Order, number: int) -> None:
    owner = order.tasks[number].owner
    askings = filter(None, (step.state.tasks.find("routes", ref) for ref in task_refs(order, number)))
    is_theirs = any(each.id == by.id for each in step.config.hierarchy.department(owner))
    ties: dict[Tie, bool] = {"asked": is_theirs or any(by.id in each.people for each in askings)}
    require(step.config, by, "tick_checklist", ties, whose=owner or step.words("delivery.headquarters"))


def _show_change(step: Step, order: Order, number: int) -> None:
    _show(step, order, Priority.NEWS)
    for ref in task_refs(order, number):
        asking.refresh(step, "routes", ref, Priority.CALL)


def mark_failed(step: Step, order_id: str, number: int, cause: str) -> None:
    order = _order(step, order_id, number)
    if number not in order.done and order.failures.get(number) != cause:
        is_first = number not in order.failures
        title, task = wording.title_of(order, step.words), order.tasks[number]
        failed = step.emit(LineFailed(order=order.id, title=title, number=number, task=task, cause=cause))
        _show(step, order, Priority.ALERT)
        if is_first:
            step.tell(failed, "orders")


def close_checklist(step: Step, by: Actor, order_id: str, reason: str) -> None:
    require(step.config, by, "close_checklist")
    if not reason.strip():
        raise Refusal("refusal.no_reason")
    close(step, _order(step, order_id, 0), reason.strip(), by)


def reconcile(step: Step) -> None:
    changed = {name for event in step.events if isinstance(event, SheltersChanged) for name in event.names}
    for order in step.state.orders.issued.values():
        if changed and not changed.isdisjoint(closed_shelters(step.state, order)):
            _show(step, order, Priority.ALERT)


def close(step: Step, order: Order, reason: str, by: Actor | None = None) -> None:
    if order.undone:
        step.emit(
            ChecklistClosed(order=order.id, title=wording.title_of(order, step.words), reason=reason, by=by)
        )
        _show(step, order, Priority.ALERT)


def _order(step: Step, order_id: str, number: int) -> Order:
    order = step.state.orders.issued.get(order_id)
    if order is None or not 0 <= number < len(order.tasks):
        raise Refusal("refusal.no_such_order")
    return order


def _show(step: Step, order: Order, priority: Priority) -> Message:
    pages = range(0, max(len(order.tasks), 1), LINES_A_CARD)
    cards = [Message("checklist", f"{order.id}/{first}", priority=priority) for first in pages]
    for card in cards:
        step.show_widely(card, "orders", "urgent")
    # The order's own card says whether delivery is under way or over.
    if len(order.undone) <= 1 and (proposal := step.state.orders.proposals.get(order.id)):
        showing.show(step, proposal, Priority.NEWS, only_update=True)
    return cards[0]
