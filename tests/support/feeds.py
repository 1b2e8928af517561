"""A plain feed server that misbehaves on request, and a reader wired to it."""

import asyncio
from collections import Counter
from contextlib import asynccontextmanager

import aiohttp
from aiohttp import web

from hansho.clock import ScriptedClock
from hansho.observations.health import SourceHealth, Unreadable
from hansho.sources.jma import FEEDS, FeedReader
from tests.support.telegrams import NOON, TERRITORY


class Server:
    """It has no ETag, and answers 404 for a feed in which nothing was ever listed."""

    def __init__(self, clock):
        self.clock = clock
        self.feeds, self.files, self.faults, self.headers = {}, {}, {}, {}
        self.requests, self.conditions = [], []

    def list(self, data, name=None, *, feeds=("extra",), at=None, link=None, title=""):
        name = name or f"{len(self.files)}.xml"
        self.files[name] = data
        entry = (
            f"<entry><title>{title}</title><updated>{(at or self.clock.now()).isoformat()}</updated>"
            f'<link href="{link or self.url + name}"/></entry>'
        )
        for feed in feeds:
            self.feeds.setdefault(feed, []).insert(0, entry)
        return name

    def downloads(self):
        return Counter(name for name in self.requests if name in self.files)

    async def answer(self, request):
        name = request.match_info["name"]
        self.requests.append(name)
        self.conditions.append(
            {key: value for key, value in request.headers.items() if key.startswith("If-")}
        )
        if isinstance(fault := self.faults.get(name), asyncio.Event):
            await fault.wait()
        elif isinstance(fault, str):
            return web.Response(status=302, headers={"Location": fault})
        elif fault:
            return web.Response(status=fault)
        if name in self.files:
            return web.Response(body=self.files[name])
        if (entries := self.feeds.get(name.removesuffix(".xml"))) is None:
            raise web.HTTPNotFound
        feed = f'<feed xmlns="http://www.w3.org/2005/Atom">{"".join(entries)}</feed>'
        return web.Response(text=feed, headers=self.headers)


@asynccontextmanager
async def serving(clock):
    server, application = Server(clock), web.Application()
    application.router.add_get("/{name}", server.answer)
    runner = web.AppRunner(application, access_log=None, shutdown_timeout=0.01)
    await runner.setup()
    await web.TCPSite(runner, "127.0.0.1", 0).start()
    server.url = f"http://127.0.0.1:{runner.addresses[0][1]}/"
    try:
        yield server
    finally:
        await runner.cleanup()


class Memory:
    def __init__(self):
        self.urls, self.values = set(), {}

    async def unseen(self, urls):
        return [url for url in urls if url not in self.urls]

    async def remember(self, urls):
        self.urls.update(urls)

    async def get(self, key):
        return self.values.get(key)

    async def put(self, key, value):
        self.values[key] = value


class Sink:
    def __init__(self):
        self.news, self.late, self.summaries, self.unreadable = [], [], [], []
        self.fresh, self.causes = {}, {}
        self.is_broken = False

    async def telegram(self, telegram, *, late):
        if self.is_broken:
            raise ConnectionError("the store is away")
        (self.late if late else self.news).append(telegram)

    async def caught_up(self, since):
        self.summaries.append((since, len(self.late)))

    async def health(self, seen):
        if isinstance(seen, Unreadable):
            self.unreadable.append(seen)
        elif isinstance(seen, SourceHealth) and self.fresh.setdefault(seen.source, [])[-1:] != [seen.fresh]:
            self.fresh[seen.source].append(seen.fresh)
            self.causes[seen.source] = seen.cause


class Watch:
    def __init__(self, server, session):
        self.server, self.clock, self._session = server, server.clock, session
        self.memory, self.sink, self.territories = Memory(), Sink(), [TERRITORY]
        self.reader = self.new_reader()

    def new_reader(self, url=None):
        url = url or self.server.url
        return FeedReader(self._session, url, lambda: self.territories, self.memory, self.sink, self.clock)

    async def restart(self):
        await self.reader.close()
        self.reader = self.new_reader()

    async def poll(self, times=1, *, settle=True):
        for _ in range(times):
            await asyncio.gather(*map(self.reader.poll, FEEDS))
            if settle:
                await self.reader.settle()

    async def poll_until(self, condition):
        async with asyncio.timeout(20):
            while not condition():
                await self.poll(settle=False)
                await asyncio.sleep(0.03)


@asynccontextmanager
async def watching():
    async with serving(ScriptedClock(NOON)) as server, aiohttp.ClientSession() as session:
        watch = Watch(server, session)
        try:
            yield watch
        finally:
            await watch.reader.close()
