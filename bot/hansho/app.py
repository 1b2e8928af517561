"""The one place where the parts are wired."""

import asyncio
import contextlib
from collections.abc import AsyncIterator, Coroutine, Mapping
from datetime import timedelta
from functools import partial
from typing import Any

import aiohttp
import structlog
from aiohttp import web
from redis.asyncio import Redis

from hansho.board import Board
from hansho.clock import Clock
from hansho.errors import InputError
from hansho.journal import Courier, open_configured_store, stream_names
from hansho.outlets import CapStore, Outlet, build_outlets, cap_routes
from hansho.service.access import Access
from hansho.service.api import api_routes, clear_errors
from hansho.service.charters import Charters
from hansho.service.jobs import Jobs
from hansho.service.office import Office
from hansho.service.opening import open_office
from hansho.service.parcels import OUTLETS_LANE
from hansho.service.polling import Poller, for_each
from hansho.service.publishing import Publisher
from hansho.service.readiness import Readiness
from hansho.service.site import Site
from hansho.settings import Settings
from hansho.slack.connection import client_session
from hansho.slack.directory import Directory
from hansho.slack.workspace import Tokens, Workspace

log = structlog.get_logger()

_DRAIN_SECONDS = 8
_FILES_CHECKED_A_SECOND = 100


class Service:
    def __init__(
        self,
        site: Site,
        charters: Charters,
        tokens: Mapping[str, Tokens],
        settings: Settings,
        clock: Clock,
        redis: Redis,
        session: aiohttp.ClientSession,
    ) -> None:
        self.url = ""
        self._site, self._charters, self._settings = site, charters, settings
        self._redis, self._session = redis, session
        self.offices = {
            each.id: open_office(redis, each, charters.build(each), clock, site.folder)
            for each in site.headquarters
        }
        offices = list(self.offices.values())
        self.workspaces = [
            Workspace(name, held, [o for o in offices if o.site.workspace == name], redis, session, settings)
            for name, held in tokens.items()
        ]
        self._directories = {name: Directory(redis, name) for name in tokens}
        publisher = Publisher(self.offices, self._outlets_of)
        self._couriers = [
            *(each.courier for each in self.workspaces),
            Courier(redis, OUTLETS_LANE, publisher.send, publisher.failed),
        ]
        self.poller = Poller(site, offices, redis, session, settings, clock)
        self.readiness = Readiness(offices, self.workspaces, self._couriers, self.poller)
        self.failure: asyncio.Future[None] = asyncio.get_running_loop().create_future()
        """Fails when a part that should run for ever has died: better a restart than a deaf bot."""

    async def tick(self) -> None:
        await for_each([office for office in self.offices.values() if office.is_due], Office.tick)

    async def settle(self, seconds: float = _DRAIN_SECONDS) -> bool:
        """Waits until all that was taken is stored and sent, and says whether it is."""
        for workspace in self.workspaces:
            await workspace.reception.drain()
        await for_each(self.offices.values(), Office.settle)
        # The outlets go first, since what they send is then ticked off in Slack.
        return all([await courier.drain(seconds) for courier in reversed(self._couriers)])

    async def reload(self) -> None:
        if await asyncio.to_thread(self._charters.refresh):
            self._adopt_charters()

    async def match_accounts(self) -> None:
        for workspace in self.workspaces:
            if await self._directories[workspace.name].refresh(
                workspace.client, self._charters.mails(o.site for o in workspace.offices.values())
            ):
                self._adopt_charters()

    @contextlib.asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        """On leaving, it stops taking input, finishes what it has taken, and sends what it can."""
        async with contextlib.AsyncExitStack() as stack:
            await self._prepare()
            for courier in self._couriers:
                await stack.enter_async_context(self._in_background(courier.run()))
            stack.push_async_callback(self._drain)
            await stack.enter_async_context(self._listening())
            for workspace in self.workspaces:
                await stack.enter_async_context(self._in_background(workspace.listen()))
            stack.push_async_callback(self.poller.close)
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
        jobs.every(max(1, len(self.offices) / _FILES_CHECKED_A_SECOND), self.reload)
        jobs.every(2, self.match_accounts)
        jobs.every(6 * 3600, self._age_out)
        if url := self._settings.heartbeat_url:
            jobs.every(
                min(60, self._settings.poll_seconds * 4), partial(self.readiness.beat, self._session, url)
            )
        return jobs

    async def _prepare(self) -> None:
        for workspace in self.workspaces:
            await self._directories[workspace.name].recall(
                self._charters.mails(o.site for o in workspace.offices.values())
            )
        self._adopt_charters()
        await for_each(self.offices.values(), lambda office: office.desk.current())
        next(iter(self.offices.values())).charter.announcer.warm_up()
        for stream in {
            name.partition(":")[0] for name in await stream_names(self._redis)
        } - self.offices.keys():
            log.warning(
                "the store holds a headquarters that the site does not; if it was renamed, set its id",
                id=stream,
            )

    def _adopt_charters(self) -> None:
        for office in self.offices.values():
            accounts = self._directories[office.site.workspace].accounts
            office.adopt(self._charters.build(office.site, accounts))
            people = office.charter.staff.people
            office.is_matching = any(
                p.mail and not p.slack_id and p.mail.lower() not in accounts for p in people
            )

    def _outlets_of(self, office: Office) -> Mapping[str, Outlet]:
        store, words = CapStore(self._redis), office.charter.words
        return build_outlets(office.site, self._session, store, words, self._site.folder)

    async def _age_out(self) -> None:
        for office in self.offices.values():
            await office.age_out(timedelta(days=office.site.keep_readings_days))

    async def _drain(self) -> None:
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(_DRAIN_SECONDS):
                if await self.settle():
                    return
        log.warning("stopping with messages unsent; they are stored, and go out at the next start")

    @contextlib.asynccontextmanager
    async def _listening(self) -> AsyncIterator[None]:
        offices, settings = list(self.offices.values()), self._settings
        application = web.Application(middlewares=[clear_errors])
        application.add_routes(api_routes(Access(offices, settings.api_token)))
        application.add_routes(self.readiness.routes())
        application.add_routes(Board(offices, settings.api_token, self.workspaces).routes())
        published = {each.id: each.charter.plan.speaker for each in offices if each.site.cap.enabled}
        application.add_routes(cap_routes(CapStore(self._redis), published))
        application.add_routes(route for workspace in self.workspaces for route in workspace.routes())
        runner = web.AppRunner(application, access_log=None, shutdown_timeout=3)
        await runner.setup()
        try:
            try:
                await web.TCPSite(runner, settings.host, settings.port, backlog=2048).start()
            except OSError as failure:
                raise InputError(
                    f"cannot listen on {settings.host}:{settings.port} (PORT): {failure.strerror}"
                ) from failure
            self.url = f"http://{settings.host}:{runner.addresses[0][1]}"
            yield
        finally:
            await runner.cleanup()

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
    charters = Charters(site, settings.lang)
    # Every file and token is checked before anything starts.
    for headquarters in site.headquarters:
        charters.build(headquarters)
    tokens = {
        name: Tokens.of(name, site, settings) for name in {each.workspace for each in site.headquarters}
    }
    async with open_configured_store(settings, "serve") as redis, client_session() as session:
        service = Service(site, charters, tokens, settings, clock, redis, session)
        async with service.running():
            yield service
