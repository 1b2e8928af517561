"""What the agency's bulletins carry besides their time."""

from datetime import datetime

from hansho.observations.base import Observed


class Issued(Observed):
    corrected: bool = False
    """訂正."""
    cancelled: bool = False
    """取消: everything said in its stream is withdrawn."""
    if_held: bool = False
    """It does not name us, so it counts only where an earlier word on the same thing is held."""

    @property
    def order(self) -> tuple[datetime, bool, bool]:
        """The later time wins; within one second, a withdrawal and then a correction."""
        return self.time, self.cancelled, self.corrected
