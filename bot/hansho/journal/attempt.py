"""One try at sending a claimed parcel."""

import asyncio
import time

import structlog

from hansho.delivery import TryLater
from hansho.journal.calls import StoreUnavailable
from hansho.journal.gates import Gates, Route
from hansho.journal.outbox import CLAIM_SECONDS, Outbox
from hansho.journal.parcels import Slip

log = structlog.get_logger(__name__)


class Paced(Exception):
    """A rate limit is in the way. The parcel is drawn again when the route opens."""

    def __init__(self, route: Route) -> None:
        super().__init__(*route)
        self.route = route


class NotYet(Exception):
    """The parcel waits for another, and lets those behind it pass meanwhile."""


class Attempt:
    def __init__(
        self, outbox: Outbox, gates: Gates, slip: Slip, receipt: str | None, claimed_at: float, paid: Route
    ) -> None:
        self.slip, self.parcel = slip, slip.parcel
        self.receipt = receipt
        """The sender's own note of the key's last delivery. It is stored when the parcel is finished."""
        self.unsure = slip.unsure
        self.paid = paid
        self.used: list[str] = []
        self._outbox, self._gates, self._confirmed = outbox, gates, claimed_at

    def go_through(self, route: Route, *, on_credit: bool = False) -> None:
        """Uses one call of each limit on the route, or raises `Paced`.

        A second call that the first made necessary goes `on_credit`: sent back to wait, the parcel
        would have to make the first again, and might never find both routes open.
        """
        if route == self.paid:
            self.paid = ()
        elif self._gates.is_shut(route) or not (
            on_credit or self._gates.admits_newcomer(route, self.slip.priority)
        ):
            raise Paced(route)
        else:
            self._gates.take(route)
        self.used += route

    async def fence(self) -> None:
        """Call just before acting: a process that was paused may have lost its claim without knowing."""
        if time.monotonic() - self._confirmed > CLAIM_SECONDS / 2 and not await self._renew():
            raise TryLater("another replica has taken the parcel over")

    async def keep_claim(self) -> None:
        while True:
            await asyncio.sleep(CLAIM_SECONDS / 3)
            try:
                if not await self._renew():
                    return
            except StoreUnavailable as failure:
                log.warning("claim not renewed", key=self.parcel.key, cause=str(failure))

    async def _renew(self) -> bool:
        asked = time.monotonic()
        if held := await self._outbox.renew(self.slip):
            self._confirmed = asked
        return held
