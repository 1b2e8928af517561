"""One step of a headquarters: the state, the time, and the events and messages that come of them."""

from collections.abc import Callable, Iterable
from copy import copy
from dataclasses import replace
from datetime import datetime, timedelta
from typing import TypeVar, get_args

from hansho.criteria import Assessment, Fact, describe
from hansho.headquarters.config import HeadquartersConfig
from hansho.headquarters.events import Event
from hansho.headquarters.messages import (
    CHANNEL,
    STATUS_CARD,
    Message,
    Priority,
    Severity,
    Subject,
    to_channel,
)
from hansho.headquarters.state import State
from hansho.language import Words

_Event = TypeVar("_Event", bound=Event)
_SEVERITIES = get_args(Severity)
_PRIORITY: dict[Severity, Priority] = {
    "routine": Priority.CALL,
    "notable": Priority.NEWS,
    "urgent": Priority.ALERT,
}


class Refusal(Exception):
    """A request that the rules turn down. Raise it before emitting anything. `key` is in the catalogue."""

    def __init__(self, key: str, /, **values: object) -> None:
        super().__init__(key)
        self.key, self.values = key, values


class Step:
    """One pass of the rules over a state. It collects the events and messages that they produce."""

    def __init__(self, state: State, config: HeadquartersConfig, now: datetime) -> None:
        self.state, self.config, self.now = state, config, now
        self.plan, self.words = config.plan, config.words
        self.events: list[Event] = []
        self.messages: dict[str, Message] = {}
        self.faults: list[Exception] = []
        """The bugs that rules met in this step. The others still ran, and the caller must report these."""
        self.wake_at: datetime | None = None
        """When the earliest timer runs out."""
        self._assessed: tuple[int, Assessment] | None = None

    @property
    def assessment(self) -> Assessment:
        state = self.state
        if self._assessed is None or self._assessed[0] != state.facts_changed:
            self._assessed = state.facts_changed, state.assessed(self.config.assessor, self.now)
        return self._assessed[1]

    def emit(self, event: _Event) -> _Event:
        stamp = {"seq": self.state.seq + 1, "time": self.now, "drill": self.state.drill}
        stamped = event.model_copy(update=stamp)
        self._take(stamped)
        return stamped

    def _take(self, event: Event) -> None:
        # The event is folded first, so that one which cannot be applied never reaches the journal.
        event.fold_into(self.state)
        self.events.append(event)

    def is_due(self, moment: datetime) -> bool:
        """Whether this moment has come. If it has not, the headquarters will be woken then."""
        if moment <= self.now:
            return True
        self.wake_at = min(self.wake_at or moment, moment)
        return False

    def run_apart(self, rules: Iterable[Callable[["Step"], None]]) -> None:
        """Runs each rule even if another fails, so that no bug elsewhere keeps a proposal from the mayor."""
        for rule in rules:
            try:
                rule(self)
            except Exception as fault:
                self.faults.append(fault)

    def described(self, facts: Iterable[Fact]) -> tuple[str, ...]:
        return tuple(describe(fact, self.words, self.now) for fact in facts)

    def in_japanese(self) -> "Step":
        """The same step, to read from, with the words that the telephone's voice can speak."""
        view = copy(self)
        view.words = Words("ja")
        view.config = replace(self.config, words=view.words)
        return view

    def after(self, **length: float) -> datetime:
        return self.now + timedelta(**length)

    def show(self, message: Message) -> Message:
        """Posts a card, or brings it up to date where it was posted before."""
        if earlier := self.messages.get(message.key):
            message = replace(
                message,
                priority=min(earlier.priority, message.priority),
                only_update=earlier.only_update and message.only_update,
            )
        self.messages[message.key] = message
        return message

    def show_widely(self, message: Message, subject: Subject, severity: Severity) -> Message:
        """Shows a card in the headquarters' channel, and in each further channel that asked for its like."""
        shown = self.show(message)
        for route in self.config.policy.routes:
            is_wanted = not route.subjects or subject in route.subjects
            if is_wanted and _SEVERITIES.index(severity) >= _SEVERITIES.index(route.severity):
                priority = max(message.priority, Priority.NEWS)
                self.show(replace(message, to=to_channel(route.channel), under=None, priority=priority))
        return shown

    def tell(self, event: Event, subject: Subject, severity: Severity = "notable") -> Message:
        """Posts the news of an emitted event. Routine news goes in the status card's thread."""
        under = None
        if severity == "routine":
            under = self.show(replace(STATUS_CARD, priority=Priority.NEWS)).key
        news = Message("news", str(event.seq), CHANNEL, _PRIORITY[severity], under, event)
        return self.show_widely(news, subject, severity)
