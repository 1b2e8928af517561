"""Telling the channel when a river passes a mark."""

from datetime import timedelta
from decimal import Decimal

from hansho.criteria import Gauge
from hansho.headquarters.events import Event
from hansho.headquarters.messages import Message, Priority, Severity
from hansho.headquarters.state import State
from hansho.headquarters.step import Step
from hansho.headquarters.watch import wording
from hansho.headquarters.watch.site_files import PlanLoaded
from hansho.language import Words
from hansho.observations.water import Reading, Series
from hansho.records import Record

_NO_LONGER_NOW = timedelta(minutes=30)
HISTORY_ONLY = timedelta(hours=3)


class Mark(Record):
    name: str
    label: str
    metres: Decimal
    level: int


class Crossing(Event):
    kind = "crossing"
    gauge: str
    river: str
    rising: bool
    marks: tuple[Mark, ...]
    """The marks passed in this step, in the order they were passed."""
    standing: tuple[str, ...]
    """The marks that the river is now at or above."""
    reading: Reading
    change: tuple[Decimal, timedelta] | None
    by_new_plan: bool = False
    """True if it is found under the marks as a new plan comes in, so that the river need not have fallen."""

    def apply(self, state: State) -> None:
        state.watch.marks[self.gauge] = self.standing
        state.watch.latest_news[self.subject] = self.seq

    @property
    def subject(self) -> str:
        return f"water:{self.gauge}"

    def summary(self, words: Words) -> str:
        told = words(
            "watch.rose" if self.rising else "watch.under_new_plan" if self.by_new_plan else "watch.fell",
            place=self.gauge if self.river in self.gauge else f"{self.river} {self.gauge}".strip(),
            marks=words.join(f"{m.label} {wording.metres(m.metres, words)}" for m in self.marks),
            value=wording.metres(self.reading.metres, words),
            time=words.time(self.reading.time, self.time),
            rate=wording.rate(self.change, words),
        )
        age = self.time - self.reading.placed
        old = words("watch.old_reading", age=words.span(age)) if age > _NO_LONGER_NOW else ""
        return f"{old}{told}{wording.doubts(self.reading, words)}"


def reconcile(step: Step) -> None:
    for name, series in step.state.situation.water.items():
        if gauge := step.plan.gauges.get(name):
            _reconcile_gauge(step, gauge, series)


def _reconcile_gauge(step: Step, gauge: Gauge, series: Series) -> None:
    reading = series.latest()
    if reading is None or (value := reading.metres) is None:
        return
    told = step.state.watch.marks.get(gauge.name, ())
    risen = [mark for mark, height in gauge.marks.items() if value >= height and mark not in told]
    fallen = [
        mark
        for mark in reversed(told)
        if mark in gauge.marks and _has_left(step, series, reading, value, gauge.marks[mark])
    ]
    if not (risen or fallen):
        return
    passed = tuple(
        Mark(name=mark, label=gauge.mark_label(mark), metres=gauge.marks[mark], level=gauge.mark_level(mark))
        for mark in risen or fallen
    )
    standing = {*told, *risen} if risen else set(told) - set(fallen)
    crossing = Crossing(
        gauge=gauge.name,
        river=gauge.river,
        rising=bool(risen),
        marks=passed,
        standing=tuple(mark for mark in gauge.marks if mark in standing),
        reading=reading,
        change=series.change(),
        by_new_plan=not risen and any(isinstance(each, PlanLoaded) for each in step.events),
    )
    _tell(step, step.emit(crossing))


def _has_left(step: Step, series: Series, latest: Reading, value: Decimal, height: Decimal) -> bool:
    """Whether the river has clearly left a mark. One that hovers at it is still said to stand there."""
    policy = step.config.policy
    if value >= height or latest.doubts:
        return False
    if height - value >= policy.fall_margin:
        return True
    recent = series.since(latest.placed - timedelta(minutes=policy.fall_minutes))
    values = [each.metres for each in recent if each.metres is not None]
    return max(values) < height


def _tell(step: Step, crossing: Crossing) -> None:
    level = max(mark.level for mark in crossing.marks)
    severity: Severity = "urgent" if level >= 3 else "notable"
    if not crossing.rising:
        severity = "notable" if level >= 3 else "routine"
    if step.now - crossing.reading.placed > HISTORY_ONLY:
        severity = "routine"
    news = step.tell(crossing, "river", severity)
    step.show(
        Message("hydrograph", news.ref, priority=Priority.BULK, under=news.under or news.key, news=crossing)
    )
