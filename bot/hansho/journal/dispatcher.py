"""Decides which waiting parcel goes when, and gives each its own task."""

import asyncio
import contextlib
import math
import time
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass

from hansho.journal.calls import StoreUnavailable
from hansho.journal.follower import Follower
from hansho.journal.gates import Gates, Route
from hansho.journal.outbox import Backlog, Outbox
from hansho.journal.parcels import PRIORITIES, URGENT, Problem, Slip
from hansho.journal.queues import next_in

# For each priority, so that a decision never waits for a slot that bulk is using.
AT_ONCE = 24
GRACE_SECONDS = 2.0
# One step queues a decision with several other messages, and preparing those takes the same processor.
HEAD_START_SECONDS = 0.02
# With thousands waiting on Slack's limits, sorting through them must not starve the intake.
LONG_LOOK_SECONDS = 0.001
REST_AFTER_A_LONG_LOOK = 30
AT_ONCE_WHILE_LIMITED = 2
# While parcels pour in, storing them comes before sending any but decisions.
FLOOD_PARCELS, FLOOD_SECONDS = 30, 0.2


@dataclass(slots=True)
class _Level:
    """The sending at one priority. Times are on the monotonic clock."""

    busy: int = 0
    trying: int = 0
    """Those of the busy whose route is not known yet."""
    next_look: float = 0.0
    not_before: float = 0.0
    limited_until: float = 0.0


class Dispatcher(ABC):
    def __init__(self, outbox: Outbox, gates: Gates) -> None:
        self.outbox, self._gates = outbox, gates
        self._follower = Follower(outbox, self._look_again, gates.hear)
        self._sending: dict[str, asyncio.Task[Route]] = {}
        self._levels = [_Level() for _ in PRIORITIES]
        # The limits that a parcel met on its last try. Which they are is only known once it is drawn.
        self._routes: dict[str, Route] = {}
        self._woken = asyncio.Event()
        self._running = False
        self._resting_until = 0.0
        self._head_start_until = 0.0
        self._counted_at, self._counted = 0.0, 0

    @abstractmethod
    async def _carry(self, slip: Slip, paid: Route) -> Route:
        """Claims and sends one parcel. Returns the route that it must wait for, if any."""

    async def run(self) -> None:
        """Sends until cancelled. Requests then under way get a moment to finish."""
        self._running = True
        following = asyncio.create_task(self._follower.run())
        following.add_done_callback(lambda _: self.wake())
        try:
            while not following.done():
                self._woken.clear()
                pause = self._dispatch()
                with contextlib.suppress(TimeoutError):
                    async with asyncio.timeout(pause if pause < math.inf else None):
                        await self._woken.wait()
            following.result()
        finally:
            self._running = False
            following.cancel()
            await self._wind_down(following)

    def wake(self) -> None:
        """Never needed after an append, which wakes every replica's courier through Redis."""
        self._woken.set()

    async def drain(self, seconds: float = 5.0) -> bool:
        """Waits until all that can be sent has been, and says whether it has. The rest stays stored."""
        await asyncio.sleep(0)
        runner = None if self._running else asyncio.create_task(self.run())
        try:
            async with asyncio.timeout(seconds):
                while not await self._is_drained():
                    await asyncio.sleep(0.01)
        except (TimeoutError, StoreUnavailable):
            return False
        finally:
            if runner:
                runner.cancel()
                await asyncio.wait([runner])
        return True

    async def backlog(self) -> Backlog:
        return await self.outbox.backlog()

    async def problems(self) -> tuple[Problem, ...]:
        return (await self.backlog()).problems

    async def _is_drained(self) -> bool:
        if self._sending or not all(slip.problem for slip in self._follower.queues.slips.values()):
            return False
        serial = self._follower.serial
        return await self.outbox.serial() == serial

    async def _wind_down(self, following: asyncio.Task[None]) -> None:
        tasks = [following, *self._sending.values()]
        try:
            await asyncio.wait(tasks, timeout=GRACE_SECONDS)
        finally:
            for task in tasks:
                task.cancel()
            await asyncio.wait(tasks)

    def _look_again(self, priorities: Iterable[int]) -> None:
        for priority in priorities:
            self._levels[priority].next_look = 0
            self._woken.set()

    def _rest_bulk(self, seconds: float) -> None:
        self._resting_until = time.monotonic() + seconds

    def _dispatch(self) -> float:
        """Starts whatever may go now. Returns the seconds until something else may."""
        if not self._follower.queues.slips:
            self._routes.clear()
        self._yield_to_a_flood()
        for priority, level in enumerate(self._levels):
            if (started := time.monotonic()) < level.not_before:
                level.next_look = max(level.next_look, level.not_before)
            elif level.next_look <= started:
                before = time.thread_time()
                level.next_look = started + self._dispatch_at(priority)
                if (work := time.thread_time() - before) > LONG_LOOK_SECONDS:
                    level.not_before = started + work * REST_AFTER_A_LONG_LOOK
        return max(0.001, min(level.next_look for level in self._levels) - time.monotonic())

    def _yield_to_a_flood(self) -> None:
        waiting = len(self._follower.queues.slips)
        if is_flood := waiting - self._counted >= FLOOD_PARCELS:
            for level in self._levels[1:]:
                level.not_before = time.monotonic() + FLOOD_SECONDS
        if is_flood or time.monotonic() - self._counted_at > FLOOD_SECONDS:
            self._counted_at, self._counted = time.monotonic(), waiting

    def _dispatch_at(self, priority: int) -> float:
        level, started = self._levels[priority], time.monotonic()
        if priority > URGENT and (rest := self._resting_until - started) > 0:
            return rest
        now, pause = self._follower.now(), math.inf
        shut: set[Route] = set()
        for queue in self._follower.queues.at(priority):
            if level.busy >= AT_ONCE:
                break
            if self._head_start_until > started:
                return self._head_start_until - started
            if not (turn := next_in(queue, now, self._sending)):
                continue
            slip, due = turn
            route = self._routes.get(slip.id, ())
            # A route starts with its widest gate, so one look at that settles a thousand DMs.
            if route[:1] in shut:
                continue
            if not route and level.limited_until > started and level.trying >= AT_ONCE_WHILE_LIMITED:
                wait = level.limited_until - started
            elif wait := self._gates.wait(route[:1], priority):
                shut.add(route[:1])
            elif (wait := max((due - now) / 1000, self._gates.wait(route, priority))) <= 0:
                self._start(slip, route)
                continue
            pause = min(pause, wait)
        return pause

    def _start(self, slip: Slip, route: Route) -> None:
        level = self._levels[slip.priority]
        has_head_start = slip.priority == 0 and not slip.tries and not self._sending

        def ended(task: asyncio.Task[Route]) -> None:
            del self._sending[slip.id]
            level.busy, level.trying = level.busy - 1, level.trying - (not route)
            if has_head_start:
                self._head_start_until = 0
            self._look_again(PRIORITIES if has_head_start else self._priorities_of(slip))
            if not task.cancelled() and (awaited := task.result()):
                self._routes[slip.id] = awaited
                # One slow channel says nothing of the rest; the workspace's limit does.
                if self._gates.wait(awaited[:1], slip.priority):
                    level.limited_until = time.monotonic() + 1

        if has_head_start:
            self._head_start_until = time.monotonic() + HEAD_START_SECONDS
        self._gates.take(route)
        self._routes.pop(slip.id, None)
        level.busy, level.trying = level.busy + 1, level.trying + (not route)
        self._sending[slip.id] = asyncio.create_task(self._carry(slip, route))
        self._sending[slip.id].add_done_callback(ended)

    def _priorities_of(self, slip: Slip) -> set[int]:
        """Its priority when it left and, as a merge may have changed that, now."""
        return {slip.priority, self._follower.queues.slips.get(slip.id, slip).priority}
