"""What waits in the outbox."""

import json
from dataclasses import dataclass
from typing import Any, Self

from hansho.journal.calls import FORMAT, PREFIX, check_format, to_json

OUTBOXES = f"{PREFIX}outbox:"
PRIORITIES = range(5)
# The last priority that someone is waiting for.
URGENT = 1


def parcel_id(stream: str, key: str) -> str:
    return to_json([stream, key])


@dataclass(frozen=True, slots=True)
class Parcel:
    """Names something to send. What it says is drawn from the state at the moment of sending."""

    stream: str
    lane: str
    key: str
    address: str
    priority: int
    """From 0, a decision, to 4, bulk."""
    body: str
    drill: bool = False
    only_update: bool = False
    """It asks for an edit and no more. A merged parcel has this only if all its parts had."""

    def __post_init__(self) -> None:
        if self.priority not in PRIORITIES:
            raise ValueError(f"a parcel's priority is 0 to 4, not {self.priority}")

    def for_script(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "outbox": f"{OUTBOXES}{self.lane}",
            "id": parcel_id(self.stream, self.key),
            "parcel": {name: getattr(self, name) for name in self.__slots__},
        }


@dataclass(frozen=True, slots=True)
class Slip:
    """A waiting parcel and how it has fared. Times are milliseconds on the server's clock."""

    id: str
    parcel: Parcel
    priority: int
    """The most urgent of the parcels merged here."""
    order: int
    since: int
    due: int
    """When it may next be claimed: after a pause, or when its holder's claim runs out."""
    holder: str = ""
    unsure: bool = False
    """An earlier attempt may have arrived without our hearing of it."""
    tries: int = 0
    tried: int = 0
    aside: bool = False
    """It keeps failing, so those behind it may pass."""
    problem: str = ""

    @classmethod
    def parse(cls, text: str | bytes) -> Self:
        fields = json.loads(text)
        check_format(fields.pop("format"), "a waiting message")
        fields.pop("again", None)
        return cls(**fields | {"parcel": Parcel(**fields["parcel"])})


@dataclass(frozen=True, slots=True)
class Problem:
    stream: str
    key: str
    address: str
    cause: str
    kept: bool
    """Whether the parcel is still being tried."""
