"""One headquarters as the service runs it: its real desk, and the desk of its drills."""

import asyncio
from collections.abc import Awaitable, Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta
from functools import partial
from pathlib import Path

from hansho.headquarters.charter import Charter
from hansho.headquarters.drills import telegrams
from hansho.headquarters.turn import Refusal
from hansho.headquarters.watch import catch_up, intake
from hansho.observations.kinds import Observation
from hansho.service.batches import in_steps
from hansho.service.desk import AlreadyTaken, Desk
from hansho.service.drill_desk import DrillDesk
from hansho.service.site import HeadquartersSite
from hansho.sources.jma import Telegram

_AT_ONCE = 16


@dataclass(eq=False)
class Office:
    site: HeadquartersSite
    desk: Desk
    drill_desk: DrillDesk
    """A journal of its own, so that no drill can touch the real state."""
    folder: Path | None = None
    """The site's, where a town keeps its own scenarios."""
    is_matching: bool = False
    """Some of the roster's mail addresses have yet to be looked up in Slack."""

    @property
    def id(self) -> str:
        return self.site.id

    @property
    def charter(self) -> Charter:
        return self.desk.charter

    @property
    def desk_in_use(self) -> Desk:
        """Where a typed command goes, as of the last `drill_desk.latest()`."""
        return self.desk_for(self.drill_desk.state.drills.running is not None)

    def desk_for(self, drill: bool) -> Desk:
        return self.drill_desk if drill else self.desk

    def adopt(self, charter: Charter) -> None:
        for desk in (self.desk, self.drill_desk):
            desk.charter, desk.wake_at = charter, None

    async def take_telegram(self, telegram: Telegram, late: bool = False) -> None:
        if not (ours := telegram.for_territory(self.charter.plan.territory)):
            return
        with suppress(AlreadyTaken):
            if not telegram.drill:
                take = catch_up.hold_back if late else intake.observe
                await self.desk.submit(lambda turn: take(turn, ours), f"telegram:{telegram.id}")
            elif telegram.status == "訓練":
                await self._rehearse(telegram, ours, late)

    async def _rehearse(self, telegram: Telegram, ours: Sequence[Observation], late: bool) -> None:
        drill, clock = await self.drill_desk.latest(), self.desk.clock
        if drill is None or not drill.is_running or (late and telegram.issued < drill.real_start):
            return
        # The one refusal is that the drill has stopped meanwhile, and then the telegram is not wanted.
        with suppress(Refusal):
            await self.drill_desk.submit(
                lambda turn: telegrams.take(turn, telegram.title, telegram.issued, ours, clock.now()),
                f"telegram:{drill.number}:{telegram.id}",
            )

    async def take(self, observations: Sequence[Observation]) -> None:
        for step in in_steps(observations):
            await self.desk.submit(partial(intake.observe, observations=step))

    @property
    def is_due(self) -> bool:
        return self.desk.is_due or self.drill_desk.is_due

    async def tick(self) -> None:
        for desk in (self.desk, self.drill_desk):
            if desk.is_due:
                await desk.tick()

    async def age_out(self, older_than: timedelta) -> None:
        """Only what a snapshot covers is dropped, and a short drill or a quiet town would never make one."""
        for desk in (self.desk, self.drill_desk):
            if (state := await desk.current()).seq:
                await desk.journal.save_snapshot(state.seq, state.model_dump_json())
                await desk.journal.trim(older_than)

    async def settle(self) -> None:
        await self.desk.settle()
        await self.drill_desk.settle()


async def for_each(offices: Iterable[Office], work: Callable[[Office], Awaitable[object]]) -> None:
    """One headquarters' failure holds up no other; it is raised once all have had their turn."""
    # All at once, they would take every connection to Redis, and a press would wait behind them.
    places = asyncio.Semaphore(_AT_ONCE)

    async def in_turn(office: Office) -> None:
        async with places:
            await work(office)

    for outcome in await asyncio.gather(*map(in_turn, offices), return_exceptions=True):
        if isinstance(outcome, BaseException):
            raise outcome
