"""Asking the commander whether to call staff in, when an order is out and nobody has been called."""

from collections.abc import Iterator
from datetime import datetime

from hansho.headquarters.events import Event
from hansho.headquarters.messages import Priority
from hansho.headquarters.orders import wording
from hansho.headquarters.orders.issuing import Issued
from hansho.headquarters.permissions import require
from hansho.headquarters.staff import Actor
from hansho.headquarters.staffing.callups import calling
from hansho.headquarters.staffing.callups.ledger import CallInQuestion
from hansho.headquarters.state import State
from hansho.headquarters.step import Refusal, Step
from hansho.headquarters.tasks.ledger import Asking
from hansho.headquarters.tasks.task import Task, officers_in_turn
from hansho.language import Words


class CallInAsked(Event):
    kind = "call_in_asked"
    level: int
    order: str

    def apply(self, state: State) -> None:
        call_ups = state.staffing.call_ups
        call_ups.order_level, call_ups.question = self.level, CallInQuestion(id=self.seq, order=self.order)

    def summary(self, words: Words) -> str:
        return words("callup.call_in.question", order=self.order)


class CallInDropped(Event):
    kind = "call_in_dropped"
    level: int
    by: Actor | None = None
    """Who said no. It is None when the orders were eased."""

    def apply(self, state: State) -> None:
        state.staffing.call_ups.order_level, state.staffing.call_ups.question = self.level, None
        if self.by:
            state.tasks.answered[self.by.id] = self.time

    def summary(self, words: Words) -> str:
        return words("callup.call_in.declined", by=self.by) if self.by else words("callup.call_in.eased")


def reconcile(step: Step) -> None:
    """Asks once for each rise in the highest level ordered."""
    call_ups = step.state.staffing.call_ups
    if not any(isinstance(each, Issued) for each in step.events):
        return
    order = max(step.state.orders.districts.in_force(), key=lambda each: each.level, default=None)
    level = order.level if order else 0
    if level < call_ups.order_level:
        step.emit(CallInDropped(level=level))
    elif order and level > call_ups.order_level:
        calling.close_if_forgotten(step)
        if call_ups.running is None or call_ups.running.standby:
            step.emit(CallInAsked(level=level, order=wording.in_force(order, step.words)))


def tasks(step: Step) -> Iterator[Task]:
    def passes_on_once(asked: Asking) -> datetime | None:
        return None if asked.silences else asked.asked_at + step.config.policy.chase

    if question := step.state.staffing.call_ups.question:
        yield Task(
            kind="call_in",
            ref=str(question.id),
            title=step.words("callup.call_in.question", order=question.order),
            priority=Priority.NEWS,
            chain=[*([each] for each in step.config.hierarchy.commanders), *officers_in_turn(step.config)],
            schedule=passes_on_once,
        )


def answer(step: Step, by: Actor, question: int, is_yes: bool) -> None:
    require(step.config, by, "command")
    call_ups = step.state.staffing.call_ups
    if call_ups.question is None or call_ups.question.id != question:
        raise Refusal("tasks.over")
    if is_yes:
        # Those who stand by move up to the first stage that brings them in.
        stages = (p for p in step.plan.postures if call_ups.running and not call_ups.covers(p.name))
        stage = next((each for each in stages if not each.standby), None)
        calling.call_in(step, stage, by=by, everyone=True, anew=True)
    else:
        step.tell(step.emit(CallInDropped(level=call_ups.order_level, by=by)), "staffing", "routine")
