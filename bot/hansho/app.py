"""Builds the running service from its parts, and starts and stops them in order."""

import asyncio
import contextlib
from collections.abc import AsyncIterator, Coroutine, Iterable, Iterator, Mapping
from datetime import timedelta
from functools import partial
from typing import Any

import aiohttp
import structlog
from aiohttp import web
from redis.asyncio import Redis

from hansho.board import Board
from hansho.clock import Clock
from hansho.errors import InputError, os_cause
from hansho.headquarters.messages import Priority
from hansho.journal import StoreUnavailable, stream_names
from hansho.language import LazyText
from hansho.outbox import Courier
from hansho.outbox.turns import Turns
from hansho.outlets import CapStore, Outlet, build_outlets, cap_routes
from hansho.service.access import Access
from hansho.service.api import api_routes
from hansho.service.configs import ConfigLoader
from hansho.service.dialling import Dialler
from hansho.service.http_errors import clear_errors
from hansho.service.jobs import Jobs
from hansho.service.parcels import OUTLETS_LANE
from hansho.service.parsed_plans import ParsedPlans
from hansho.service.polling import Poller
from hansho.service.publishing import Publisher
from hansho.service.readiness import Readiness
from hansho.service.site import Site
from hansho.service.tenant import Tenant, for_each, open_tenant
from hansho.settings import Settings
from hansho.slack.connection import client_session
from hansho.slack.reloading import Reloader
from hansho.slack.start_alarm import open_store_or_tell
from hansho.slack.store_alarm import StoreAlarm
from hansho.slack.workspace import Tokens, Workspace

log = structlog.get_logger()

_DRAIN_SECONDS = 8
_FILES_CHECKED_A_SECOND = 100
_STRAY_JOURNAL = "the store holds a headquarters that the site does not; if it was renamed, set its id"


class Service:
    """One replica: its tenants, Slack workspaces, couriers, poller and HTTP server."""

    def __init__(
        self,
        site: Site,
        configs: ConfigLoader,
        tokens: Mapping[str, Tokens],
        settings: Settings,
        clock: Clock,
        redis: Redis,
        session: aiohttp.ClientSession,
    ) -> None:
        self.url = ""
        self._site, self._settings = site, settings
        self._redis, self._session = redis, session
        turns = Turns()
        self.tenants = {
            each.id: open_tenant(redis, each, configs.build(each), clock, site.folder, turns)
            for each in site.headquarters
        }
        tenants = list(self.tenants.values())
        self.poller = Poller(site, tenants, redis, session, settings, clock)
        self.workspaces: list[Workspace] = [
            Workspace(
                name,
                held,
                [t for t in tenants if t.site.workspace == name],
                redis,
                session,
                settings,
                lambda: self.poller.peers.others,
                turns,
            )
            for name, held in tokens.items()
        ]
        self.reloader = Reloader(configs, self.workspaces, redis)
        publisher = Publisher(self.tenants, self._outlets_of)
        self._couriers = [
            *(each.courier for each in self.workspaces),
            Courier(redis, OUTLETS_LANE, publisher.send, publisher.failed, turns),
        ]
        self._configs, data_folder = configs, None if settings.redis_url else settings.data_dir
        self.alarm = StoreAlarm(self.workspaces, self.poller.peers, data_folder)
        self.dialler = Dialler(tenants, redis, session, settings)
        self.readiness = Readiness(tenants, self.workspaces, self._couriers, self.poller)
        self.failure: asyncio.Future[None] = asyncio.get_running_loop().create_future()
        """Fails when a background task dies. The process then exits, rather than run on without it."""

    async def tick(self) -> None:
        # A new reading or telegram must not wait behind every other town's timers.
        await for_each([each for each in self.tenants.values() if each.is_due], Tenant.tick, Priority.NEWS)

    async def settle(self, seconds: float = _DRAIN_SECONDS) -> bool:
        """Waits until every accepted input is stored and its messages are sent. False on a timeout."""
        for workspace in self.workspaces:
            await workspace.router.drain()
        await for_each(self.tenants.values(), Tenant.settle)
        # The outlets go first, since what they send is then ticked off in Slack.
        return all([await courier.drain(seconds) for courier in reversed(self._couriers)])

    @contextlib.asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        """Runs the service. On exit it stops taking input, finishes what it took, and sends what it can."""
        async with contextlib.AsyncExitStack() as stack:
            await self._prepare()
            for courier in self._couriers:
                await stack.enter_async_context(self._in_background(courier.run()))
            stack.push_async_callback(self._drain)
            server = _http_server(self._routes(), self._settings.host, self._settings.port)
            self.url = await stack.enter_async_context(server)
            for workspace in self.workspaces:
                await stack.enter_async_context(self._in_background(workspace.listen()))
            stack.push_async_callback(self.poller.close)
            stack.push_async_callback(self.dialler.close)
            jobs = self._jobs()
            jobs.start()
            stack.push_async_callback(jobs.stop)
            stack.callback(setattr, self.readiness, "is_stopping", True)
            yield

    def _jobs(self) -> Jobs:
        jobs = Jobs()
        jobs.every(0.5, self.tick)
        jobs.every(1, self.poller.keep_lease)
        jobs.every(self._settings.poll_seconds, self.poller.poll_feeds)
        jobs.every(1, self.poller.poll_sources)
        jobs.every(max(1, len(self.tenants) / _FILES_CHECKED_A_SECOND), self.reloader.reload_files)
        jobs.every(2, self.reloader.match_accounts)
        jobs.every(1, self.alarm.check)
        jobs.every(0.5, self.alarm.send)
        jobs.every(6 * 3600, self._age_out)
        if self.dialler.lines:
            jobs.every(0.2, self.dialler.work)
        if url := self._settings.heartbeat_url:
            beat = partial(self.readiness.beat, self._session, url)
            jobs.every(min(60, self._settings.poll_seconds * 4), beat)
        return jobs

    async def _prepare(self) -> None:
        await self.reloader.recall_accounts()
        await for_each(self.tenants.values(), lambda tenant: tenant.processor.current())
        self.poller.build_sources()
        try:
            await self._configs.keep(self._redis)
        except StoreUnavailable as failure:
            log.warning("the files will be copied when the store takes writes", cause=str(failure))
        next(iter(self.tenants.values())).config.announcer.warm_up()
        stored = {name.partition(":")[0] for name in await stream_names(self._redis)}
        for stray in stored - self.tenants.keys():
            log.warning(_STRAY_JOURNAL, id=stray)

    def _routes(self) -> Iterator[web.AbstractRouteDef]:
        tenants, token = list(self.tenants.values()), self._settings.api_token
        published = {each.id: each.config.plan.speaker for each in tenants if each.site.cap.enabled}
        yield from api_routes(Access(tenants, token))
        yield from self.readiness.routes()
        yield from Board(tenants, token, self.workspaces).routes()
        yield from cap_routes(CapStore(self._redis), published)
        for workspace in self.workspaces:
            yield from workspace.routes()

    def _outlets_of(self, tenant: Tenant) -> Mapping[str, Outlet]:
        store, words = CapStore(self._redis), tenant.config.words
        return build_outlets(tenant.site, self._session, store, words, self._site.folder, self._settings)

    async def _age_out(self) -> None:
        for tenant in self.tenants.values():
            await tenant.age_out(timedelta(days=tenant.site.keep_readings_days))

    async def _drain(self) -> None:
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(_DRAIN_SECONDS):
                if await self.settle():
                    return
        log.warning("stopping with messages unsent; they are stored, and go out at the next start")

    @contextlib.asynccontextmanager
    async def _in_background(self, work: Coroutine[Any, Any, None]) -> AsyncIterator[None]:
        def ended(task: asyncio.Task[None]) -> None:
            if not task.cancelled() and (failure := task.exception()) and not self.failure.done():
                self.failure.set_exception(failure)

        task = asyncio.create_task(work)
        task.add_done_callback(ended)
        try:
            yield
        finally:
            task.cancel()
            await asyncio.wait([task])


@contextlib.asynccontextmanager
async def serve(site: Site, settings: Settings, clock: Clock) -> AsyncIterator[Service]:
    plans = ParsedPlans(settings.data_dir, len({each.plan for each in site.headquarters}))
    configs = ConfigLoader(site, settings.lang, settings.unset_for_twilio, plans.load)
    # Every file and token is checked before anything starts.
    await configs.load(site.headquarters, settings)
    workspaces = {each.workspace for each in site.headquarters}
    tokens = {name: Tokens.of(name, site, settings) for name in workspaces}
    async with open_store_or_tell(site, configs, tokens, settings) as redis, client_session() as session:
        plans.close()
        service = Service(site, configs, tokens, settings, clock, redis, session)
        async with service.running():
            yield service


@contextlib.asynccontextmanager
async def _http_server(routes: Iterable[web.AbstractRouteDef], host: str, port: int) -> AsyncIterator[str]:
    """Serves the routes, and yields the server's URL."""
    application = web.Application(middlewares=[clear_errors])
    application.add_routes(routes)
    runner = web.AppRunner(application, access_log=None, shutdown_timeout=3)
    await runner.setup()
    try:
        try:
            await web.TCPSite(runner, host, port, backlog=2048).start()
        except OSError as failure:
            raise InputError(
                LazyText("site.cannot_listen", host=host, port=port, cause=os_cause(failure))
            ) from failure
        yield f"http://{host}:{runner.addresses[0][1]}"
    finally:
        await runner.cleanup()
