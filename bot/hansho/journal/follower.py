"""A courier's copy of its lane, kept current by the stream of changes."""

import asyncio
import json
import time
from collections.abc import Callable, Iterable

import structlog
from redis.asyncio.connection import AbstractConnection
from redis.exceptions import RedisError

from hansho.journal.calls import StoreUnavailable, cancellably
from hansho.journal.outbox import Outbox
from hansho.journal.parcels import PRIORITIES, Slip
from hansho.journal.queues import Queues
from hansho.telemetry import WAITING

# Under the socket's timeout, which a blocking read cannot outlast.
BLOCK_SECONDS = 2
# Covers what no change announces: a failover that went unnoticed, a step of either clock.
RELOAD_SECONDS = 10

log = structlog.get_logger(__name__)


class Follower:
    def __init__(
        self, outbox: Outbox, changed: Callable[[Iterable[int]], None], hear: Callable[[str], None]
    ) -> None:
        self.queues, self.serial = Queues(), -1
        self._outbox, self._changed, self._hear = outbox, changed, hear
        self._offset = 0.0
        self._gauge = WAITING.labels(outbox.lane)

    def now(self) -> float:
        """The server's time, in milliseconds."""
        return time.monotonic() * 1000 + self._offset

    async def run(self) -> None:
        # A connection of its own: blocked on one of the pool's, many lanes would leave none for appends.
        connection = self._outbox.redis.connection_pool.make_connection()  # type: ignore[no-untyped-call]
        reachable = True
        try:
            while True:
                try:
                    await self._load()
                    reachable = True
                    await self._follow(connection)
                except (StoreUnavailable, RedisError, OSError) as failure:
                    if reachable:
                        log.warning("outbox unreachable", lane=self._outbox.lane, cause=str(failure))
                    reachable = False
                    await connection.disconnect(nowait=True)
                    await asyncio.sleep(0.1)
        finally:
            await connection.disconnect(nowait=True)

    async def _load(self) -> None:
        now, self.serial, slips = await self._outbox.contents()
        self._offset = now + 1 - time.monotonic() * 1000
        self.queues = Queues(slips)
        self._announce(PRIORITIES)

    async def _follow(self, connection: AbstractConnection) -> None:
        """Returns when it is time to load afresh, or when changes have been missed."""
        until, stream = time.monotonic() + RELOAD_SECONDS, f"{self._outbox.key}:changes"
        await cancellably(connection.connect())  # type: ignore[no-untyped-call]
        while time.monotonic() < until:
            words = ("XREAD", "BLOCK", BLOCK_SECONDS * 1000, "STREAMS", stream, self.serial)
            await cancellably(connection.send_command(*words))
            reply = await connection.read_response()
            touched: set[int] = set()
            for row_id, (_, change) in reply[0][1] if reply else ():
                if row_id != b"%d-0" % (self.serial + 1):
                    return
                self.serial += 1
                touched |= self._apply(*json.loads(change))
            self._announce(touched)

    def _apply(self, slip_id: str, text: str, news: str) -> set[int]:
        old = self.queues.slips.get(slip_id)
        touched = {old.priority} if old else set()
        if text:
            slip = Slip.parse(text)
            # It cannot have been written in the future: if it seems so, our idea of the time lags.
            self._offset += max(0, slip.since - self.now())
            self.queues.put(slip)
            touched.add(slip.priority)
        else:
            self.queues.remove(slip_id)
        if news:
            self._hear(news)
        return touched

    def _announce(self, priorities: Iterable[int]) -> None:
        self._gauge.set(len(self.queues.slips))
        self._changed(priorities)
