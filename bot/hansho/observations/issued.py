"""What the agency's bulletins carry besides their time."""

from datetime import datetime, timedelta
from typing import Self

from pydantic import AwareDatetime

from hansho.observations.base import Observed

_FAR_AHEAD = timedelta(minutes=30)
"""Less than this is more likely our own clock running slow, and then the dates still give the order."""
_IN_TRANSIT = timedelta(minutes=5)


class Issued(Observed):
    corrected: bool = False
    """訂正."""
    cancelled: bool = False
    """取消: everything said in its stream is withdrawn."""
    if_held: bool = False
    """It does not name us, so it counts only where an earlier word on the same thing is held."""
    received: AwareDatetime | None = None
    """Set only when `time` lay far in the future, so that it cannot hold off later true bulletins."""

    @property
    def placed(self) -> datetime:
        return self.received or self.time

    @property
    def order(self) -> tuple[datetime, bool, bool]:
        """The later time wins; within one second, a withdrawal and then a correction."""
        return self.time, self.cancelled, self.corrected

    def arriving(self, now: datetime) -> Self:
        return self.model_copy(update={"received": now}) if self.time > now + _FAR_AHEAD else self

    def yields_to(self, seen: "Issued") -> bool:
        """Whether this was dated in the future, and `seen` was truly issued since it came."""
        if self.received is None or seen.received is not None:
            return False
        return self.received - _IN_TRANSIT <= seen.time < self.time

    def outranks(self, seen: "Issued") -> bool:
        """Whether this, which is held, stays in spite of `seen`."""
        return seen.order < self.order and not self.yields_to(seen)
