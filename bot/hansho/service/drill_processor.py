"""The processor of a headquarters' drills. It has its own journal and clock, and watches the real journal."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from typing import TypeVar

from redis.asyncio import Redis

from hansho.headquarters.decide import Command
from hansho.headquarters.drills import control, showing
from hansho.headquarters.drills.alarms import is_alarming
from hansho.headquarters.drills.ledger import Drill
from hansho.headquarters.event_kinds import decode
from hansho.headquarters.messages import Priority
from hansho.headquarters.state import State
from hansho.headquarters.step import Step
from hansho.journal import Journal, NewEntry
from hansho.outbox import Parcel
from hansho.service.parcels import OUTLETS_LANE
from hansho.service.processor import Processor

_Result = TypeVar("_Result")

# Check this often even with no drill running: another replica may have begun one and then died.
_RECHECK_AFTER = timedelta(seconds=30)


def _is_about_the_drill(parcel: Parcel) -> bool:
    return parcel.key.partition("/")[0] in (showing.CARD, showing.NOTICE)


class _DrillJournal(Journal):
    def __init__(self, redis: Redis, stream: str, number: Callable[[], int]) -> None:
        super().__init__(redis, stream)
        self._number = number

    @property
    def outbox_stream(self) -> str:
        """Each drill has its own stream. Keys restart, so a new drill would otherwise edit old cards."""
        return f"{self.stream}:{self._number()}"

    async def append(
        self, after: int, inputs: Sequence[str], entries: Sequence[NewEntry], parcels: Sequence[Parcel]
    ) -> int:
        if any(parcel.lane == OUTLETS_LANE for parcel in parcels):
            raise ValueError("a drill may queue nothing for an outlet")
        ours = [replace(each, stream=self.outbox_stream, priority=_drill_priority(each)) for each in parcels]
        return await super().append(after, inputs, entries, ours)


def _drill_priority(parcel: Parcel) -> int:
    if _is_about_the_drill(parcel):
        return parcel.priority
    return int(Priority.CALL if parcel.priority < Priority.CALL else Priority.BULK)


class _DrillClock:
    def __init__(self, processor: "DrillProcessor") -> None:
        self._processor = processor

    def now(self) -> datetime:
        real, drill = self._processor.real.clock.now(), self._processor.state.drills.latest
        return drill.time_at(real) if drill else real


class DrillProcessor(Processor):
    def __init__(self, redis: Redis, real: Processor, lane: str) -> None:
        stream = real.journal.stream
        self._journal = _DrillJournal(redis, f"{stream}:drill", lambda: self.state.drills.number)
        super().__init__(self._journal, real.config, _DrillClock(self), lane, drill=True, turns=real.turns)
        self.real = real
        self._real_journal = Journal(redis, stream)
        self._checked_seq = 0
        """The real journal has no alarming event up to this entry."""
        self._recheck_at: datetime | None = None

    async def submit(self, command: Command[_Result], input_id: str | None = None) -> _Result:
        """Runs a player's input. It is refused unless the drill that they saw is still running."""
        number = self.state.drills.number

        def if_running(step: Step) -> _Result:
            control.require_running(step.state.drills, number)
            return command(step)

        return await super().submit(if_running, input_id)

    async def control(
        self, command: Callable[[Step, control.Reality], None], input_id: str | None = None
    ) -> None:
        """Runs the controller's input, which is accepted even while no drill is running."""
        real = await self.real.current()
        seen = control.Reality.of(real, self.real.clock.now())
        if (await self.current()).drills.latest is None:
            # Try it on a blank state first. The rules run even after a refusal, and would post a status card.
            command(Step(State(drill=True), self.config, seen.now), seen)
        await super().submit(lambda step: command(step, replace(seen, now=self.real.clock.now())), input_id)

    async def latest(self) -> Drill | None:
        """Catches up and returns the latest drill. Pauses it first if a real emergency has begun."""
        drill = (await self.current()).drills.latest
        if (
            drill
            and drill.is_running
            and (alarm := await self._first_real_alarm(max(drill.real_seq, self._checked_seq)))
        ):
            await super().submit(lambda step: control.interrupt(step, *alarm))
            return (await self.current()).drills.latest
        return drill

    async def may_send(self, parcel: Parcel) -> bool:
        """False if the parcel's drill has ended, or a real event has paused it. Notices about it still go."""
        if _is_about_the_drill(parcel):
            return True
        drill = await self.latest()
        if drill is None or parcel.stream != self._journal.outbox_stream:
            return False
        return drill.is_running or (drill.status == "paused" and drill.cause != "real_event")

    @property
    def is_due(self) -> bool:
        return (
            bool(self.state.drills.running)
            or not self._recheck_at
            or self._recheck_at <= self.real.clock.now()
        )

    async def tick(self) -> None:
        drill = await self.latest()
        self._recheck_at = self.real.clock.now() + _RECHECK_AFTER
        if drill and drill.is_running and super().is_due:
            await super().tick()

    async def _first_real_alarm(self, after: int) -> tuple[int, str] | None:
        """Finds the first alarming event past `after`. Returns the seq before it, and its summary."""
        tail, words = await self._real_journal.read(after), self.config.words
        if tail.rewound:
            self._checked_seq = 0
            return after, words("drills.record_lost")
        for entry in tail.entries:
            if is_alarming(event := decode(entry.kind, entry.body)):
                return entry.seq - 1, event.summary(words).partition("\n")[0]
        self._checked_seq = tail.head
        return None
