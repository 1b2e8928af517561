"""Sending one entry: claim it, deliver it, and store what came of that."""

import asyncio
import secrets
from abc import abstractmethod
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field
from functools import partial

import structlog
from redis.asyncio import Redis

from hansho.delivery import TryLater, Undeliverable
from hansho.language import LazyText
from hansho.outbox.entries import OutboxEntry, Parcel
from hansho.outbox.limits import Buckets, LimitOf, RateLimiter
from hansho.outbox.loop import SendLoop
from hansho.outbox.storage import CLAIM_SECONDS, Backlog, Outbox, Problem
from hansho.outbox.turns import Turn, Turns
from hansho.redis_calls import StoreUnavailable
from hansho.telemetry import DELIVERIES, DELIVERY_SECONDS

OnFailure = Callable[[Parcel, str], Awaitable[None]]

FIRST_PAUSE = 0.2
# An entry that has failed this often shows as a problem, and no longer holds up those behind it.
PATIENT_TRIES = 8
# The seconds between tries while a fault waits for someone to mend it.
MENDING_PAUSES = (1, 2, 5, 10, 20, 30)
BUG = LazyText("http.bug")

log = structlog.get_logger(__name__)


class Throttled(Exception):
    """A bucket is empty. The entry goes back to the queue, and is drawn again when there is a token."""

    def __init__(self, buckets: Buckets) -> None:
        super().__init__(*buckets)
        self.buckets = buckets


class NotYet(Exception):
    """The entry must wait for another one. Those behind it may pass meanwhile."""


@dataclass
class Claim:
    """One replica's sole right to send an entry, and what it learns while it does."""

    outbox: Outbox
    limiter: RateLimiter
    clock: Callable[[], float]
    entry: OutboxEntry
    receipt: str | None
    """The sender's note of where this key was last delivered. It is stored when the claim ends."""
    unsure: bool
    """True if a request may have taken effect though no reply came. It is stored if the entry is put back."""
    renewed_at: float
    reserved: Buckets
    """The buckets whose tokens the loop took for this entry. Unused tokens are given back."""
    used: list[str] = field(default_factory=list)

    def spend(self, buckets: Buckets, *, on_credit: bool = False) -> None:
        """Takes a token from each bucket, or raises `Throttled`.

        A call that an earlier call made necessary goes `on_credit`, and may overdraw its buckets. If it
        waited, the earlier call would have to be made again, and the two might never get tokens together.
        """
        if lacking := tuple(each for each in buckets if each not in self.reserved):
            must_wait = not on_credit and self.limiter.wait(lacking, self.entry.priority) > 0
            if must_wait or self.limiter.is_blocked(buckets):
                raise Throttled(buckets)
            self.limiter.take(lacking)
        self.reserved = tuple(each for each in self.reserved if each not in buckets)
        self.used += buckets

    async def confirm(self) -> None:
        """Call this just before a request. A process that was paused may have lost its claim meanwhile."""
        if self.clock() - self.renewed_at > CLAIM_SECONDS / 2 and not await self._renew():
            raise TryLater(str(LazyText("http.taken_over")))

    async def keep_renewing(self) -> None:
        while True:
            await asyncio.sleep(CLAIM_SECONDS / 3)
            try:
                if not await self._renew():
                    return
            except StoreUnavailable as failure:
                log.warning("claim not renewed", key=self.entry.parcel.key, cause=str(failure))

    async def _renew(self) -> bool:
        asked = self.clock()
        if held := await self.outbox.renew(self.entry):
            self.renewed_at = asked
        return held


class BaseCourier(SendLoop):
    """A sending loop that decides what each failure means for an entry. A subclass does the delivering."""

    longest_pause = 15.0

    def __init__(
        self, redis: Redis, lane: str, on_failure: OnFailure | None, limit_of: LimitOf, turns: Turns | None
    ) -> None:
        super().__init__(Outbox(redis, lane), limit_of, turns or Turns())
        self._on_failure = on_failure

    async def backlog(self) -> Backlog:
        return await self.outbox.backlog()

    async def problems(self) -> tuple[Problem, ...]:
        return (await self.backlog()).problems

    async def drain(self, seconds: float = 5.0) -> bool:
        """Waits until only entries with a problem are left. Returns False if that takes too long."""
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

    async def _is_drained(self) -> bool:
        if self._sending or not all(map(self._can_be_left, self._mirror.queue.entries.values())):
            return False
        return self._mirror.serial == await self.outbox.serial()

    def _can_be_left(self, entry: OutboxEntry) -> bool:
        """Whether a drain may end while this still waits."""
        return bool(entry.problem)

    @abstractmethod
    async def _deliver(self, claim: Claim) -> None: ...

    async def _sent_too_late(self, claim: Claim) -> None:
        """Called when the entry may have been sent after its claim had passed to another replica."""
        log.warning("sent after the claim ran out", lane=self.outbox.lane, key=claim.entry.parcel.key)

    async def _send_entry(self, entry: OutboxEntry, reserved: Buckets, turn: Turn) -> Buckets:
        claim = await self._claim(entry, reserved, turn)
        if claim is None:
            self._limiter.give_back(reserved)
            await asyncio.sleep(0.02)  # Our copy of the lane is behind; let it catch up.
            return reserved
        renewing = asyncio.create_task(claim.keep_renewing())
        try:
            return await self._try(claim)
        except StoreUnavailable as failure:
            log.warning("outcome not stored", key=entry.parcel.key, cause=str(failure))
            return ()
        finally:
            renewing.cancel()
            self._limiter.give_back(claim.reserved)

    async def _claim(self, entry: OutboxEntry, reserved: Buckets, turn: Turn) -> Claim | None:
        asked = self.clock()
        try:
            with turn:
                claimed = await self.outbox.claim(entry.id, secrets.token_hex(8))
        except StoreUnavailable as failure:
            log.warning("parcel not claimed", key=entry.parcel.key, cause=str(failure))
            await asyncio.sleep(1)
            return None
        if claimed is None:
            return None
        entry, receipt = claimed
        return Claim(self.outbox, self._limiter, self.clock, entry, receipt, entry.unsure, asked, reserved)

    async def _try(self, claim: Claim) -> Buckets:
        try:
            await self._deliver(claim)
        except Throttled as throttled:
            await self._put_back(claim, "paced", 0)
            return throttled.buckets
        except NotYet:
            await self._put_back(claim, "waiting", min(max(self._waited(claim) / 4, 0.02), 2), aside=True)
        except TryLater as failure:
            await self._retry(claim, failure)
        except StoreUnavailable:
            await self._retry(claim, TryLater(str(LazyText("http.ready.redis"))))
        except Undeliverable as failure:
            await self._report(claim, failure)
        except Exception as bug:
            log.exception("sending raised", lane=self.outbox.lane, key=claim.entry.parcel.key)
            await self._report(claim, Undeliverable(f"{BUG} ({type(bug).__name__})", mendable=True))
        else:
            DELIVERY_SECONDS.labels(claim.entry.priority).observe(self._waited(claim))
            if not await self._finish(claim, "done"):
                await self._sent_too_late(claim)
        return ()

    def _waited(self, claim: Claim) -> float:
        return max(0, self._mirror.now() - claim.entry.since) / 1000

    async def _retry(self, claim: Claim, failure: TryLater) -> None:
        entry, tries = claim.entry, claim.entry.tries + 1
        log.warning("will try again", lane=self.outbox.lane, key=entry.parcel.key, cause=failure.cause)
        backoff = min(FIRST_PAUSE * 2 ** min(tries - 1, 16), self.longest_pause)
        pause = backoff if failure.after is None else max(FIRST_PAUSE, failure.after)
        stuck = tries >= PATIENT_TRIES
        # An entry that is set aside may be tried early. That must not happen if the receiver named a pause.
        aside, problem = stuck and failure.after is None, failure.cause if stuck else entry.problem
        await self._put_back(claim, "retried", pause, tries=tries, aside=aside, problem=problem)

    async def _report(self, claim: Claim, failure: Undeliverable) -> None:
        entry, cause = claim.entry, failure.cause
        if cause != entry.problem:
            log.error("not delivered", lane=self.outbox.lane, key=entry.parcel.key, cause=cause)
            await self._tell(entry.parcel, cause)
        if failure.mendable:
            pause = MENDING_PAUSES[min(entry.tries, len(MENDING_PAUSES) - 1)]
            await self._put_back(claim, "kept", pause, tries=entry.tries + 1, aside=True, problem=cause)
        else:
            await self.outbox.note_failure(entry.parcel, cause)
            await self._finish(claim, "refused")

    async def _tell(self, parcel: Parcel, cause: str) -> None:
        try:
            if self._on_failure:
                await self._on_failure(parcel, cause)
        except StoreUnavailable:
            raise  # The claim runs out, the entry is tried again, and people are told then.
        except Exception:
            log.exception("reporting a failure raised", key=parcel.key)

    async def _put_back(self, claim: Claim, outcome: str, pause: float, **changes: object) -> None:
        report, changes["unsure"] = self._limiter.report(claim.used), claim.unsure
        put_back = partial(self.outbox.put_back, claim.entry, pause, report, claim.receipt, **changes)
        if not await self._store(outcome, put_back) and claim.unsure:
            await self._sent_too_late(claim)

    async def _finish(self, claim: Claim, outcome: str) -> bool:
        report = self._limiter.report(claim.used)
        return await self._store(outcome, partial(self.outbox.finish, claim.entry, claim.receipt, report))

    async def _store(self, outcome: str, write: Callable[[], Awaitable[bool]]) -> bool:
        """Stores an outcome. Only this process knows it, so this waits for Redis as long as it takes."""
        DELIVERIES.labels(self.outbox.lane, outcome).inc()
        while True:
            try:
                return await write()
            except StoreUnavailable as failure:
                log.warning("outcome not stored yet", lane=self.outbox.lane, cause=str(failure))
                await asyncio.sleep(0.5)


class Courier(BaseCourier):
    """Sends each parcel of a lane at least once. `send` raises `TryLater` or `Undeliverable` to fail."""

    def __init__(
        self,
        redis: Redis,
        lane: str,
        send: Callable[[Parcel], Awaitable[None]],
        on_failure: OnFailure | None = None,
        turns: Turns | None = None,
    ) -> None:
        super().__init__(redis, lane, on_failure, lambda _bucket: None, turns)
        self._send = send

    async def _deliver(self, claim: Claim) -> None:
        await claim.confirm()
        await self._send(claim.entry.parcel)
