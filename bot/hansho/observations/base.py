"""What every observation carries."""

from datetime import datetime

from pydantic import AwareDatetime

from hansho.records import Record


class Observed(Record):
    time: AwareDatetime
    """When it was observed or issued, by the source's own clock. The later time wins."""
    source: str = ""
    """A telegram type such as `VPWW55`, a source's name, or `hand`."""
    author: str | None = None
    """Who entered it, when a person did."""
    expires: AwareDatetime | None = None
    drill: bool = False

    def is_valid(self, now: datetime) -> bool:
        return self.expires is None or now < self.expires
