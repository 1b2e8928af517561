"""Following the rivers in memory while the store takes no writes."""

from collections.abc import Sequence

from hansho.headquarters.orders.wording import title_of
from hansho.headquarters.state import State
from hansho.headquarters.step import Step
from hansho.headquarters.watch import intake, marks
from hansho.headquarters.watch.marks import Crossing
from hansho.headquarters.watch.wording import metres
from hansho.observations.kinds import Observation
from hansho.observations.water import Reading
from hansho.service.processor import Processor

_LOWEST_LEVEL = 3


class UnrecordedWatch:
    """Runs the rule for crossings on a copy of the state, with the readings that could not be stored."""

    def __init__(self, processor: Processor) -> None:
        self.untold: list[Crossing] = []
        """The rises to a mark of level 3 or more that have yet to be passed to Slack."""
        self._processor = processor
        self._state: State | None = None
        self._newest: dict[str, Reading] = {}
        self._rises: list[Reading] = []

    def observe(self, observations: Sequence[Observation]) -> None:
        processor = self._processor
        if not (readings := [each for each in observations if isinstance(each, Reading) and not each.drill]):
            return
        if self._state is None:
            self._state = processor.state.model_copy(deep=True)
            # The step that failed has left its crossings in the state, though nobody has heard of them.
            self._state.watch.marks = dict(processor.stored_marks)
        step = Step(self._state, processor.config, processor.clock.now())
        intake.observe(step, readings)
        marks.reconcile(step)
        for reading in readings:
            newest = self._newest.get(reading.gauge, reading)
            self._newest[reading.gauge] = max(reading, newest, key=lambda each: each.time)
        for event in step.events:
            if isinstance(event, Crossing) and _is_urgent(event):
                self.untold.append(event)
                self._rises.append(event.reading)

    def in_danger(self) -> list[str]:
        """The rivers and proposals that stand. Their messages may be stored, and stuck there unsent."""
        state, plan, words = self._processor.state, self._processor.config.plan, self._processor.config.words
        lines = []
        for name, passed in state.watch.marks.items():
            gauge, reading = plan.gauges.get(name), state.situation.series(name).latest()
            mark = passed[-1] if passed else ""
            if gauge and reading and mark in gauge.marks and gauge.mark_level(mark) >= _LOWEST_LEVEL:
                value, time = (
                    metres(reading.metres, words),
                    words.time(reading.time, self._processor.clock.now()),
                )
                lines.append(
                    words("outage.river", gauge=name, mark=gauge.mark_label(mark), value=value, time=time)
                )
        proposals = (each for each in state.orders.open_proposals() if each.status != "held")
        return [*lines, *(words("outage.proposal", title=title_of(each, words)) for each in proposals)]

    async def end(self) -> None:
        """Stores each rise that was told and where its river now stands, which makes the proposals."""
        newest = (self._newest[each.gauge] for each in self._rises)
        if readings := list({(each.gauge, each.time): each for each in (*self._rises, *newest)}.values()):
            await self._processor.submit(lambda step: intake.observe(step, readings))
        self._state, self._newest, self._rises = None, {}, []


def _is_urgent(crossing: Crossing) -> bool:
    is_current = crossing.time - crossing.reading.placed <= marks.HISTORY_ONLY
    return crossing.rising and is_current and any(mark.level >= _LOWEST_LEVEL for mark in crossing.marks)
