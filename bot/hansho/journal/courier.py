"""Carries parcels out of the outbox, and decides what each kind of failure means for one."""

import asyncio
import secrets
import time
from abc import abstractmethod
from collections.abc import Awaitable, Callable
from functools import partial

import structlog
from redis.asyncio import Redis

from hansho.delivery import TryLater, Undeliverable
from hansho.journal.attempt import Attempt, NotYet, Paced
from hansho.journal.calls import StoreUnavailable
from hansho.journal.dispatcher import Dispatcher
from hansho.journal.gates import Gates, Route
from hansho.journal.outbox import Outbox
from hansho.journal.parcels import Parcel, Slip
from hansho.telemetry import DELIVERIES, DELIVERY_SECONDS

OnFailure = Callable[[Parcel, str], Awaitable[None]]
Settle = Callable[[], Awaitable[bool]]

FIRST_PAUSE = 0.2
# A parcel that has failed this often shows as a problem, and no longer holds up those behind it.
PATIENT_TRIES = 8
MENDING_PAUSES = (1, 2, 5, 10, 20, 30)
BUG = "internal error"

log = structlog.get_logger(__name__)


class BaseCourier(Dispatcher):
    longest_pause = 15.0

    def __init__(self, redis: Redis, lane: str, on_failure: OnFailure | None, gates: Gates) -> None:
        super().__init__(Outbox(redis, lane), gates)
        self._on_failure = on_failure

    @abstractmethod
    async def _deliver(self, attempt: Attempt) -> None: ...

    async def _overtaken(self, attempt: Attempt) -> None:
        """The parcel was sent, but by then the claim on it had passed to another."""
        log.warning("sent after the claim ran out", lane=self.outbox.lane, key=attempt.parcel.key)

    async def _carry(self, slip: Slip, paid: Route) -> Route:
        attempt = await self._claim(slip, paid)
        if attempt is None:
            self._gates.give_back(paid)
            await asyncio.sleep(0.02)  # Our copy of the lane is behind; let it catch up.
            return paid
        keeping = asyncio.create_task(attempt.keep_claim())
        try:
            return await self._try(attempt)
        except StoreUnavailable as failure:
            log.warning("outcome not stored", key=slip.parcel.key, cause=str(failure))
            return ()
        finally:
            keeping.cancel()
            self._gates.give_back(attempt.paid)

    async def _claim(self, slip: Slip, paid: Route) -> Attempt | None:
        asked = time.monotonic()
        try:
            claimed = await self.outbox.claim(slip.id, secrets.token_hex(8))
        except StoreUnavailable as failure:
            log.warning("parcel not claimed", key=slip.parcel.key, cause=str(failure))
            await asyncio.sleep(1)
            return None
        return Attempt(self.outbox, self._gates, *claimed, asked, paid) if claimed else None

    async def _try(self, attempt: Attempt) -> Route:
        try:
            await self._deliver(attempt)
        except Paced as paced:
            await self._put_back(attempt, "paced", 0)
            return paced.route
        except NotYet:
            pause = min(max(self._waited(attempt) / 4, 0.02), 2)
            await self._put_back(attempt, "waiting", pause, aside=True)
        except TryLater as failure:
            await self._retry(attempt, failure)
        except StoreUnavailable as failure:
            await self._retry(attempt, TryLater(f"Redis: {failure}"))
        except Undeliverable as failure:
            await self._report(attempt, failure)
        except Exception as bug:
            log.exception("sending raised", lane=self.outbox.lane, key=attempt.parcel.key)
            await self._report(attempt, Undeliverable(f"{BUG} ({type(bug).__name__})", mendable=True))
        else:
            DELIVERY_SECONDS.labels(attempt.slip.priority).observe(self._waited(attempt))
            if not await self._finish(attempt, "done"):
                await self._overtaken(attempt)
        return ()

    def _waited(self, attempt: Attempt) -> float:
        return max(0, self._follower.now() - attempt.slip.since) / 1000

    async def _retry(self, attempt: Attempt, failure: TryLater) -> None:
        tries = attempt.slip.tries + 1
        log.warning("will try again", lane=self.outbox.lane, key=attempt.parcel.key, cause=failure.cause)
        backoff = min(FIRST_PAUSE * 2 ** min(tries - 1, 16), self.longest_pause)
        stuck = tries >= PATIENT_TRIES
        await self._put_back(
            attempt,
            "retried",
            max(FIRST_PAUSE, failure.after) if failure.after is not None else backoff,
            tries=tries,
            # One set aside may be tried early, which a time named by the other side forbids.
            aside=stuck and failure.after is None,
            problem=failure.cause if stuck else attempt.slip.problem,
        )

    async def _report(self, attempt: Attempt, failure: Undeliverable) -> None:
        slip = attempt.slip
        if failure.cause != slip.problem:
            log.error("not delivered", lane=self.outbox.lane, key=slip.parcel.key, cause=failure.cause)
            await self._tell(slip.parcel, failure.cause)
        if failure.mendable:
            pause = MENDING_PAUSES[min(slip.tries, len(MENDING_PAUSES) - 1)]
            await self._put_back(
                attempt, "kept", pause, tries=slip.tries + 1, aside=True, problem=failure.cause
            )
        else:
            await self.outbox.note_failure(slip.parcel, failure.cause)
            await self._finish(attempt, "refused")

    async def _tell(self, parcel: Parcel, cause: str) -> None:
        try:
            if self._on_failure:
                await self._on_failure(parcel, cause)
        except StoreUnavailable:
            raise  # The claim runs out, the parcel is tried again, and people are told then.
        except Exception:
            log.exception("reporting a failure raised", key=parcel.key)

    async def _put_back(self, attempt: Attempt, outcome: str, pause: float, **changes: object) -> None:
        news = self._gates.news(attempt.used)
        changes["unsure"] = attempt.unsure
        await self._settle(outcome, partial(self.outbox.put_back, attempt.slip, pause, news, **changes))

    async def _finish(self, attempt: Attempt, outcome: str) -> bool:
        news = self._gates.news(attempt.used)
        return await self._settle(outcome, partial(self.outbox.finish, attempt.slip, attempt.receipt, news))

    async def _settle(self, outcome: str, settle: Settle) -> bool:
        """Only this process knows how the attempt went, so it waits for Redis as long as it takes."""
        DELIVERIES.labels(self.outbox.lane, outcome).inc()
        while True:
            try:
                return await settle()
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
    ) -> None:
        super().__init__(redis, lane, on_failure, Gates(lambda _gate: None))
        self._send = send

    async def _deliver(self, attempt: Attempt) -> None:
        await attempt.fence()
        await self._send(attempt.parcel)
