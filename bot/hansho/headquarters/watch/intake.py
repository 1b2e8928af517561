"""Taking observations into the situation."""

from collections.abc import Iterable, Sequence
from datetime import timedelta
from itertools import groupby

from hansho.headquarters.events import Event
from hansho.headquarters.orders import proposing
from hansho.headquarters.permissions import may, require
from hansho.headquarters.staff import Actor
from hansho.headquarters.state import State
from hansho.headquarters.step import Refusal, Step
from hansho.headquarters.watch import dates, marks
from hansho.headquarters.watch.wording import describe
from hansho.language import Words
from hansho.observations.health import Unreadable
from hansho.observations.kinds import Observation
from hansho.observations.measurements import Measurement
from hansho.observations.plausibility import doubted
from hansho.observations.risk import Rain, RainIndex, RiskColour
from hansho.observations.seismic import Quake
from hansho.observations.typhoon import Typhoon
from hansho.observations.water import Reading, ReadingStruck, WaterForecast
from hansho.observations.weather import FloodFightingAlert, Notice, Outlook, RiverBulletin, Warnings

_TELL_AGAIN = timedelta(hours=6)
_MOST_UNREADABLE = 20
BY_HAND = "hand"
"""The source of what a person enters, and the family of the warnings among it."""


def _is_raw(seen: Observation) -> bool:
    polled = Reading | WaterForecast | Outlook | RiskColour | Rain | Measurement | Typhoon
    is_hypocentre = isinstance(seen, Quake) and not (seen.is_felt or seen.revises or seen.cancelled)
    return seen.author is None and (is_hypocentre or isinstance(seen, polled))


class Observed(Event):
    kind = "observed"
    observations: tuple[Observation, ...]

    @property
    def permanent(self) -> bool:
        return not all(map(_is_raw, self.observations))

    def apply(self, state: State) -> None:
        for seen in self.observations:
            state.situation.add(seen)
            if isinstance(seen, ReadingStruck) and state.situation.series(seen.gauge).latest() is None:
                # With no true reading to fall to, the next real rise must still be told.
                state.watch.marks.pop(seen.gauge, None)
        state.facts_changed = self.seq

    def summary(self, words: Words) -> str:
        # A snapshot lists every quiet family of every ward; only what is in force is worth a line.
        lines = [s for s in self.observations if not isinstance(s, Warnings) or s.in_force]
        return "\n".join(describe(seen, words) for seen in lines or self.observations[:1])


class NotRead(Event):
    kind = "unreadable"
    what: Unreadable

    def apply(self, state: State) -> None:
        recent = {name: at for name, at in state.watch.unreadable.items() if self.time - at < _TELL_AGAIN}
        state.watch.unreadable = recent | {self.what.name: self.time}

    def summary(self, words: Words) -> str:
        return describe(self.what, words)


def observe(step: Step, observations: Iterable[Observation], vouched: bool = False) -> None:
    """Takes in what is news. A drill's observation never enters the real situation."""
    readings, others = [], []
    for seen in observations:
        if seen.drill and not step.state.drill:
            continue
        if isinstance(seen, Reading):
            readings.append(seen)
        elif isinstance(seen, Unreadable):
            _report(step, seen)
        else:
            others.append(seen)
    _take(step, [seen for seen in others if seen.time <= step.now])
    # These are taken one at a time, since whether each is calming depends on those before it.
    for seen in dates.screened(step, [seen for seen in others if seen.time > step.now]):
        _take(step, [seen])
    dates.tell_of_late(step, readings)
    _take_readings(step, readings, vouched)


def reconcile(step: Step) -> None:
    _take(step, dates.now_due(step))
    # The agency releases its own warnings, but nothing else would end those that were entered by hand.
    for families in list(step.state.situation.bulletins.warnings.values()):
        if (held := families.get(BY_HAND)) and held.in_force and held.expires and step.is_due(held.expires):
            _take(step, [held.model_copy(update={"time": step.now, "in_force": ()})])


def enter(step: Step, by: Actor, typed: Sequence[Observation]) -> None:
    """Takes in values that a member of staff has typed."""
    is_striking = any(isinstance(seen, ReadingStruck) for seen in typed)
    require(step.config, by, "strike_reading" if is_striking else "enter_data")
    signed = (seen.model_copy(update={"author": str(by), "source": BY_HAND}) for seen in typed)
    if not (news := [seen for seen in signed if step.state.situation.is_news(seen)]):
        raise Refusal("refusal.not_news")
    before = len(step.events)
    observe(step, news, vouched=may(step.config, by, "accept_reading"))
    # The first four are told as a change of bulletin, and an index with the criteria that it reaches.
    if not isinstance(news[0], Warnings | Notice | RiverBulletin | FloodFightingAlert | RainIndex):
        step.tell(step.events[before], "river", "notable" if is_striking else "routine")


def _take(step: Step, observations: Sequence[Observation]) -> None:
    _record(step, [seen for seen in observations if step.state.situation.is_news(seen)])


def _record(step: Step, news: Sequence[Observation]) -> None:
    for is_raw in (False, True):
        if batch := tuple(seen for seen in news if _is_raw(seen) is is_raw):
            step.emit(Observed(observations=batch))


def _take_readings(step: Step, readings: Sequence[Reading], vouched: bool) -> None:
    """Takes readings in order of time, so that a peak in the middle of a late batch still reaches people."""
    gauges, situation = step.plan.gauges, step.state.situation
    ordered = sorted((each for each in readings if each.gauge in gauges), key=lambda each: each.time)
    for time, at_once in groupby(ordered, key=lambda each: each.time):
        batch = [
            doubted(each, situation.series(each.gauge), gauges[each.gauge].marks, step.now, vouched)
            for each in at_once
            if situation.is_news(each)
        ]
        _record(step, batch)
        if time != ordered[-1].time and any(step.now - time <= gauges[each.gauge].max_age for each in batch):
            marks.reconcile(step)
            proposing.reconcile(step)


def _report(step: Step, what: Unreadable) -> None:
    recent = {name for name, at in step.state.watch.unreadable.items() if step.now - at < _TELL_AGAIN}
    if what.name not in recent:
        event = step.emit(NotRead(what=what))
        if len(recent) < _MOST_UNREADABLE:
            step.tell(event, "system", "routine" if recent else "notable")
