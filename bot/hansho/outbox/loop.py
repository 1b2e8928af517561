"""The sending loop: start what is due and within the rate limits, most urgent first, then sleep."""

import asyncio
import contextlib
import math
import time
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable
from functools import partial

from hansho.outbox.entries import PRIORITIES, OutboxEntry
from hansho.outbox.limits import Buckets, LimitOf, RateLimiter
from hansho.outbox.queue import LaneMirror
from hansho.outbox.storage import Outbox
from hansho.outbox.turns import Turn, Turns

# How many entries of each priority may be under way. No priority takes another's places, and decisions
# have more places than Slack's rate limits can fill before a request times out.
AT_ONCE = (128, 24, 24, 24, 24)
GRACE_SECONDS = 2.0


class SendLoop(ABC):
    clock: Callable[[], float] = time.monotonic
    """Gives the time, in seconds, to the queue, the rate limiter and the claims. A test may replace it."""
    post_buckets: Buckets = ()
    """What every new post takes a token from, wherever it goes."""

    def __init__(self, outbox: Outbox, limit_of: LimitOf, turns: Turns) -> None:
        self.outbox, self._limiter = outbox, RateLimiter(limit_of, self.clock)
        self._mirror = LaneMirror(outbox, self.clock, self.wake, self._limiter.apply_report, self._is_post)
        self._sending: dict[str, asyncio.Task[Buckets]] = {}
        self._busy: Counter[int] = Counter()
        self._turns, self._ask_again = turns, [partial(self._take_turns, each) for each in PRIORITIES]
        self._needs: dict[str, Buckets] = {}
        """The buckets that each throttled entry waits for. All are known only once it has been drawn."""
        self._woken = asyncio.Event()
        self._running = False

    @abstractmethod
    async def _send_entry(self, entry: OutboxEntry, reserved: Buckets, turn: Turn) -> Buckets:
        """Sends an entry with the tokens reserved for it. Returns the buckets that throttled it, if any.

        It closes the turn before any call to the outside, so that a slow receiver holds up no other lane.
        """

    def _is_post(self, entry: OutboxEntry) -> bool:
        """Whether it needs `post_buckets`. If so, it is neither claimed nor drawn until they have a token."""
        return False

    async def run(self) -> None:
        """Sends until cancelled. Requests that are then under way get a moment to finish."""
        self._running = True
        mirroring = asyncio.create_task(self._mirror.run())
        mirroring.add_done_callback(lambda _: self.wake())
        try:
            while not mirroring.done():
                self._woken.clear()
                seconds = min(map(self._start_due, PRIORITIES))
                with contextlib.suppress(TimeoutError):
                    async with asyncio.timeout(seconds if seconds < math.inf else None):
                        await self._woken.wait()
                if not self._mirror.queue.entries:
                    self._needs.clear()
            mirroring.result()
        finally:
            self._running = False
            mirroring.cancel()
            await _finish_or_cancel([mirroring, *self._sending.values()])

    def wake(self) -> None:
        """Makes the loop look at the queue. Every change to the lane does this, on every replica."""
        self._woken.set()

    def _take_turns(self, priority: int) -> None:
        """Chooses entries only now that there is a place, since one may have grown more urgent meanwhile."""
        if self._running:
            self._start_due(priority)
            self.wake()

    def _start_due(self, priority: int) -> float:
        """Starts every entry of this priority that may go now. Returns the seconds until another may."""
        now, queue, empty = self._mirror.now(), self._mirror.queue, set[Buckets]()
        until_post = self._limiter.wait(self.post_buckets, priority) if queue.posts else 0
        seconds = until_post or math.inf
        for entry, due in queue.heads(priority, now, self._sending, may_post=not until_post):
            if self._busy[priority] >= AT_ONCE[priority]:
                break
            buckets = self._needs.get(entry.id) or (self.post_buckets if entry.id in queue.posts else ())
            # Thousands of entries may share their first bucket, so an empty one is asked only once.
            if (shared := buckets[:1]) in empty:
                continue
            if wait := self._limiter.wait(shared, priority):
                empty.add(shared)
            elif (wait := max((due - now) / 1000, self._limiter.wait(buckets, priority))) <= 0:
                if (turn := self._turns.take(priority, self._ask_again[priority])) is None:
                    break
                self._start(entry, buckets, turn)
                continue
            seconds = min(seconds, wait)
        return seconds

    def _start(self, entry: OutboxEntry, buckets: Buckets, turn: Turn) -> None:
        def ended(task: asyncio.Task[Buckets]) -> None:
            del self._sending[entry.id]
            self._busy[entry.priority] -= 1
            turn.close()
            self.wake()
            if not task.cancelled() and (needed := task.result()):
                self._needs[entry.id] = needed

        self._limiter.take(buckets)
        self._needs.pop(entry.id, None)
        self._busy[entry.priority] += 1
        self._sending[entry.id] = asyncio.create_task(self._send_entry(entry, buckets, turn))
        self._sending[entry.id].add_done_callback(ended)


async def _finish_or_cancel(tasks: list[asyncio.Task[object]]) -> None:
    try:
        await asyncio.wait(tasks, timeout=GRACE_SECONDS)
    finally:
        for task in tasks:
            task.cancel()
        await asyncio.wait(tasks)
