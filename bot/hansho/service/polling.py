"""Polling JMA and the other sources. One replica does it, for every headquarters."""

import asyncio
import time
from collections.abc import Awaitable, Callable, Iterable, Sequence
from datetime import datetime
from functools import partial

import aiohttp
import structlog
from redis.asyncio import Redis

from hansho.clock import Clock
from hansho.criteria import Plan
from hansho.headquarters.watch import catch_up
from hansho.journal import Lease, RedisFeedMemory, StoreUnavailable
from hansho.language import Words
from hansho.observations.health import SourceHealth, Unreadable
from hansho.service.office import Office
from hansho.service.site import Site
from hansho.settings import Settings
from hansho.sources.jma import FEEDS, FeedReader, Telegram
from hansho.sources.polled import Source, build_sources

log = structlog.get_logger()

LEASE_SECONDS = 4


async def for_each(offices: Iterable[Office], work: Callable[[Office], Awaitable[object]]) -> None:
    """One headquarters' failure holds up no other; it is raised once all have had their turn."""
    for outcome in await asyncio.gather(*map(work, offices), return_exceptions=True):
        if isinstance(outcome, BaseException):
            raise outcome


class Distribution:
    """Hands each telegram, parsed once, to the headquarters that it concerns."""

    def __init__(self, offices: Sequence[Office]) -> None:
        self._offices = offices

    async def telegram(self, telegram: Telegram, *, late: bool) -> None:
        await for_each(self._offices, lambda office: office.take_telegram(telegram, late))

    async def caught_up(self, since: datetime | None) -> None:
        await for_each(
            self._offices, lambda office: office.desk.submit(partial(catch_up.finish, since=since))
        )

    async def health(self, seen: SourceHealth | Unreadable) -> None:
        concerned = [office for office in self._offices if office.desk.state.situation.is_news(seen)]
        await for_each(concerned, lambda office: office.take([seen]))


class Poller:
    def __init__(
        self,
        site: Site,
        offices: Sequence[Office],
        redis: Redis,
        session: aiohttp.ClientSession,
        settings: Settings,
        clock: Clock,
    ) -> None:
        self._site, self._offices, self._session = site, offices, session
        self._settings, self._clock = settings, clock
        self.lease = Lease(redis, "poller", LEASE_SECONDS)
        self._memory = RedisFeedMemory(redis, self.lease)
        self._reader: FeedReader | None = None
        self._fence = 0
        self._sources: dict[str, tuple[Plan, list[Source]]] = {}
        self._polled_at: dict[int, float] = {}
        self._running: dict[object, asyncio.Task[None]] = {}
        for office in offices:
            self._sources_of(office)

    async def keep_lease(self) -> None:
        is_ours = await self.lease.acquire()
        if self._reader and not (is_ours and self.lease.fence == self._fence):
            log.info("another replica has taken over polling")
            await self._stop_reading()
        if is_ours and self._reader is None:
            self._fence = self.lease.fence
            self._reader = FeedReader(
                self._session,
                self._settings.feed_url,
                lambda: [office.charter.plan.territory for office in self._offices],
                self._memory,
                Distribution(self._offices),
                self._clock,
                Words(self._settings.lang),
            )
            await self.poll_feeds()

    async def poll_feeds(self) -> None:
        if self._reader and self.lease.held:
            for feed in FEEDS:
                self._start(feed, partial(self._reader.poll, feed))

    async def poll_sources(self) -> None:
        now = time.monotonic()
        for office in self._offices if self.lease.held else ():
            for source in self._sources_of(office):
                last = self._polled_at.get(id(source))
                if last is None or now - last >= source.every.total_seconds():
                    self._polled_at[id(source)] = now
                    self._start(id(source), partial(source.poll, office.take))

    async def settle(self) -> None:
        """Waits for the polls under way, and for the downloads that they started."""
        if self._running:
            await asyncio.wait(self._running.values())
        if self._reader:
            await self._reader.settle()

    async def close(self) -> None:
        await self._stop_reading()
        try:
            await self.lease.release()
        except StoreUnavailable as failure:
            log.warning("the poller's lease was left to run out", cause=str(failure))

    async def _stop_reading(self) -> None:
        reader, self._reader, tasks = self._reader, None, list(self._running.values())
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)
        if reader:
            await reader.close()

    def _sources_of(self, office: Office) -> list[Source]:
        plan, known = office.charter.plan, self._sources.get(office.id)
        if known is None or known[0] is not plan:
            # If a new plan does not fit the site's sources, that is raised once and the old ones go on.
            self._sources[office.id] = plan, known[1] if known else []
            url, words = self._settings.jma_site_url, office.charter.words
            built = build_sources(
                plan, office.site.sources, self._site.folder, self._session, self._clock, url, words
            )
            self._sources[office.id] = plan, built
        return self._sources[office.id][1]

    def _start(self, key: object, poll: Callable[[], Awaitable[None]]) -> None:
        """Each in a task of its own, so that a slow source holds up no other."""

        async def run() -> None:
            try:
                await poll()
            except StoreUnavailable as failure:
                log.warning("a poll could not be stored, and will be repeated", cause=str(failure))
            except Exception:
                log.exception("a poll failed")
            finally:
                del self._running[key]

        if key not in self._running:
            self._running[key] = asyncio.create_task(run())
