"""One headquarters as the service runs it: a processor for real events, and another for drills."""

import asyncio
from collections import defaultdict
from collections.abc import Awaitable, Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property, partial
from pathlib import Path

from redis.asyncio import Redis

from hansho.clock import Clock
from hansho.headquarters.config import HeadquartersConfig
from hansho.headquarters.drills import telegrams
from hansho.headquarters.messages import Priority
from hansho.headquarters.step import Refusal
from hansho.headquarters.watch import catch_up, intake
from hansho.journal import Journal, StoreUnavailable
from hansho.observations.kinds import Observation
from hansho.observations.water import Reading
from hansho.observations.weather import SNAPSHOT
from hansho.outbox.turns import Turns
from hansho.service.drill_processor import DrillProcessor
from hansho.service.parcels import slack_lane
from hansho.service.processor import AlreadyTaken, Processor
from hansho.service.site import HeadquartersSite
from hansho.service.unrecorded import UnrecordedWatch
from hansho.sources.jma import Telegram
from hansho.sources.jma.coverage import listing_changes

MOST_OF_A_GAUGE = 1500
"""An upload keeps this many readings of a gauge. The rules look back one day, which is 1,440 minutes."""


@dataclass(eq=False)
class Tenant:
    site: HeadquartersSite
    processor: Processor
    drill_processor: DrillProcessor
    """It has its own journal, so that no drill can touch the real state."""
    folder: Path | None = None
    """The site's folder, where a town keeps its own scenarios."""
    is_matching: bool = False
    """True while some of the roster's mail addresses have yet to be looked up in Slack."""

    @cached_property
    def unrecorded(self) -> UnrecordedWatch:
        return UnrecordedWatch(self.processor)

    @property
    def id(self) -> str:
        return self.site.id

    @property
    def config(self) -> HeadquartersConfig:
        return self.processor.config

    @property
    def processor_in_use(self) -> Processor:
        """The processor for typed commands: the drill's if one was running at the last catch-up."""
        return self.processor_for(self.drill_processor.state.drills.running is not None)

    def processor_for(self, drill: bool) -> Processor:
        return self.drill_processor if drill else self.processor

    def adopt(self, config: HeadquartersConfig) -> None:
        for processor in (self.processor, self.drill_processor):
            processor.config, processor.wake_at = config, None

    async def take_telegram(self, telegram: Telegram, late: bool = False) -> None:
        territory = self.config.plan.territory
        ours = telegram.for_territory(territory)
        # A late telegram may be older than the codes in use, but only the newest snapshot is ever fetched.
        if not telegram.drill and (not late or telegram.type == SNAPSHOT):
            unlisted = self.processor.state.situation.unlisted_areas()
            ours += listing_changes(telegram, territory, unlisted, self.config.words)
        if not ours:
            return
        with suppress(AlreadyTaken):
            if not telegram.drill:
                take = catch_up.hold_back if late else intake.observe
                await self.processor.submit(lambda step: take(step, ours), f"telegram:{telegram.id}")
            elif telegram.status == "訓練":
                await self._take_drill_telegram(telegram, ours, late)

    async def _take_drill_telegram(self, telegram: Telegram, ours: Sequence[Observation], late: bool) -> None:
        drill, clock = await self.drill_processor.latest(), self.processor.clock
        if drill is None or not drill.is_running or (late and telegram.issued < drill.real_start):
            return
        # A refusal means that the drill has just stopped, and then the telegram is not wanted.
        with suppress(Refusal):
            await self.drill_processor.submit(
                lambda step: telegrams.take(step, telegram.title, telegram.issued, ours, clock.now()),
                f"telegram:{drill.number}:{telegram.id}",
            )

    async def take(self, observations: Sequence[Observation]) -> None:
        batches = _in_batches(observations)
        try:
            for batch in batches:
                await self.processor.submit(partial(intake.observe, observations=batch))
        except StoreUnavailable:
            for batch in batches:
                self.unrecorded.observe(batch)
            raise

    @property
    def is_due(self) -> bool:
        return self.processor.is_due or self.drill_processor.is_due

    async def tick(self) -> None:
        for processor in (self.processor, self.drill_processor):
            if processor.is_due:
                await processor.tick()

    async def age_out(self, older_than: timedelta) -> None:
        """Saves a snapshot, which a quiet town may lack, and trims the old entries that it covers."""
        for processor in (self.processor, self.drill_processor):
            if (state := await processor.current()).seq:
                await processor.journal.save_snapshot(state.seq, state.model_dump_json())
                await processor.journal.trim(older_than)

    async def settle(self) -> None:
        await self.processor.settle()
        await self.drill_processor.settle()


async def for_each(
    tenants: Iterable[Tenant],
    work: Callable[[Tenant], Awaitable[object]],
    priority: Priority = Priority.ALERT,
) -> None:
    """Runs `work` for every tenant. A failure stops no other, and is raised when all have finished."""

    async def in_turn(tenant: Tenant) -> None:
        async with tenant.processor.turns.of(priority):
            await work(tenant)

    for outcome in await asyncio.gather(*map(in_turn, tenants), return_exceptions=True):
        if isinstance(outcome, BaseException):
            raise outcome


def open_tenant(
    redis: Redis,
    site: HeadquartersSite,
    config: HeadquartersConfig,
    clock: Clock,
    folder: Path | None = None,
    turns: Turns | None = None,
) -> Tenant:
    lane = slack_lane(site.workspace)
    processor = Processor(Journal(redis, site.id), config, clock, lane, turns=turns)
    return Tenant(site, processor, DrillProcessor(redis, processor, lane), folder)


def _in_batches(observations: Sequence[Observation]) -> list[Sequence[Observation]]:
    """Splits a large upload by gauge and keeps the newest of each, so that it does not hold up presses."""
    if len(observations) <= MOST_OF_A_GAUGE:
        return [observations]
    others: list[Observation] = []
    by_gauge: dict[str, list[Reading]] = defaultdict(list)
    for seen in observations:
        if isinstance(seen, Reading):
            by_gauge[seen.gauge].append(seen)
        else:
            others.append(seen)
    newest = [sorted(each, key=lambda reading: reading.time)[-MOST_OF_A_GAUGE:] for each in by_gauge.values()]
    return [others, *newest] if others else [*newest]
