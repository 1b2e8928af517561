"""Whether the service is working: for `/healthz`, `/readyz`, `/metrics` and the outside heartbeat."""

import asyncio
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Protocol

import aiohttp
import structlog
from aiohttp import web

from hansho import telemetry
from hansho.journal import StoreUnavailable
from hansho.language import LazyText
from hansho.outbox import Backlog
from hansho.outbox.courier import BaseCourier
from hansho.service.http_errors import reply
from hansho.service.polling import Poller
from hansho.service.tenant import Tenant

log = structlog.get_logger()

_TIMER_OVERDUE = timedelta(minutes=2)
_STORE_SECONDS = 2
# After this long, one connected workspace is enough, so that one bad token does not restart the bot.
_WAIT_FOR_ALL_SECONDS = 10


class Listener(Protocol):
    name: str
    has_listened: bool

    @property
    def problem(self) -> str | None: ...


@dataclass
class Readiness:
    tenants: Sequence[Tenant]
    listeners: Sequence[Listener]
    couriers: Sequence[BaseCourier]
    poller: Poller
    is_stopping: bool = False
    started_at: float = field(default_factory=time.monotonic)

    def routes(self) -> list[web.RouteDef]:
        return [
            web.get("/healthz", self._healthz),
            web.get("/readyz", self._readyz),
            web.get("/metrics", self._metrics),
        ]

    async def problems(self) -> list[str]:
        """Lists what is wrong. The routes need no token, so no line names a person or a channel."""
        found = [str(LazyText("http.ready.stopping"))] if self.is_stopping else []
        found += [f"Slack ({each.name}): {each.problem}" for each in self.listeners if each.problem]
        found += [str(LazyText("http.ready.polls", feed=feed)) for feed in self.poller.stuck_feeds()]
        found += [str(LazyText("http.ready.outdated", id=id)) for id in sorted(self.poller.peers.outdated)]
        found += [
            each.config.words("outage.old_file", id=each.id, file=each.config.words(f"outage.file.{kind}"))
            for each in self.tenants
            for kind in each.config.refused_files
        ]
        found += [f"{each.id}: {each.config.cut_off_by}" for each in self.tenants if each.config.cut_off_by]
        try:
            async with asyncio.timeout(_STORE_SECONDS):
                # The probe writes, so it also finds a full disk or a primary that has lost its replicas.
                await self.poller.peers.probe()
            for tenant in self.tenants:
                found += [f"{tenant.id}: {each}" for each in await _tenant_problems(tenant)]
            for courier in self.couriers:
                found += [
                    f"{courier.outbox.lane}: {each}" for each in _sending_problems(await courier.backlog())
                ]
        except (StoreUnavailable, TimeoutError):
            found.append(str(LazyText("http.ready.redis")))
        return found

    def stale_sources(self) -> list[str]:
        """Lists the stopped sources. Gauges count only if all are silent; the channel is told of one."""
        stale = []
        for tenant in self.tenants:
            state = tenant.processor.state
            # A source removed from the site file stays in the state, so only current ones are listed.
            failing = {name for name, each in state.situation.sources.items() if not each.fresh}
            stale += [f"{tenant.id}: {name}" for name in sorted(failing & self.poller.source_names(tenant))]
            if not state.situation.sources:
                stale.append(str(LazyText("http.ready.unpolled", id=tenant.id)))
            gauges = tenant.config.plan.gauges
            regular = [
                name for name in state.situation.water if name in gauges and gauges[name].silent_below is None
            ]
            if regular and all(f"water:{name}" in state.watch.blind for name in regular):
                stale.append(f"{tenant.id}: gauges")
        return stale

    async def beat(self, session: aiohttp.ClientSession, url: str) -> None:
        """Calls the heartbeat URL if all is well. The outside monitor raises its alarm when calls stop."""
        if not self.poller.is_watching or self.stale_sources() or await self.problems():
            return
        try:
            async with session.get(url, raise_for_status=True, timeout=aiohttp.ClientTimeout(total=10)):
                pass
        except (aiohttp.ClientError, TimeoutError) as failure:
            log.warning("the heartbeat was not taken", cause=type(failure).__name__)

    async def _healthz(self, request: web.Request) -> web.Response:
        waiting = [f"Slack ({each.name}): {each.problem}" for each in self.listeners if not each.has_listened]
        is_enough = (
            len(waiting) < len(self.listeners) and time.monotonic() - self.started_at > _WAIT_FOR_ALL_SECONDS
        )
        is_up = (is_enough or not waiting) and not self.is_stopping
        return reply({"ok": is_up, "problems": waiting}, status=200 if is_up else 503)

    async def _readyz(self, request: web.Request) -> web.Response:
        problems = await self.problems()
        body = {"ok": not problems, "problems": problems, "stale": self.stale_sources()}
        return reply(body, status=503 if problems else 200)

    async def _metrics(self, request: web.Request) -> web.Response:
        telemetry.READY.set(not await self.problems())
        telemetry.POLLING.set(self.poller.lease.held)
        telemetry.REPLICAS.set(self.poller.peers.others + 1)
        for tenant in self.tenants:
            state, now = tenant.processor.state, tenant.processor.clock.now()
            opened = min((proposal.opened for proposal in state.orders.open_proposals()), default=now)
            telemetry.UNDECIDED.labels(tenant.id).set((now - opened).total_seconds())
            telemetry.ORDERS.labels(tenant.id).set(len(state.orders.issued_levels()))
            telemetry.STALE.labels(tenant.id).set(len(state.watch.blind))
        return web.Response(
            body=telemetry.metrics_text(), headers={"Content-Type": telemetry.METRICS_CONTENT_TYPE}
        )


def _sending_problems(backlog: Backlog) -> Iterator[LazyText]:
    if backlog.overdue:
        yield LazyText("http.ready.overdue", count=backlog.overdue)
    for cause, count in Counter(problem.cause for problem in backlog.problems).items():
        yield LazyText("http.ready.undelivered", count=count, cause=cause)


async def _tenant_problems(tenant: Tenant) -> list[str]:
    processor = tenant.processor
    if processor.wake_at is None:
        # Usually a step is about to run, but a processor that cannot read its journal looks the same.
        try:
            await processor.current()
        except StoreUnavailable:
            raise
        except Exception as bug:
            return [str(LazyText("http.ready.journal", code=type(bug).__name__))]
    found = [str(LazyText("http.ready.rule"))] if processor.faults else []
    if processor.wake_at and processor.clock.now() - processor.wake_at > _TIMER_OVERDUE:
        found.append(str(LazyText("http.ready.timers")))
    return found
