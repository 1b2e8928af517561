"""The base of every event, and its stored form."""

from abc import abstractmethod
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Any, ClassVar

from hansho.language import Words
from hansho.records import Record

if TYPE_CHECKING:
    from hansho.headquarters.state import State

FORMAT = 1

_KINDS: dict[str, type["Event"]] = {}


class Event(Record):
    """Something that happened. `Turn.emit` stamps it with its number, its time and the drill flag."""

    kind: ClassVar[str]
    """The name it is stored under, for good."""

    format: int = FORMAT
    seq: int = 0
    time: datetime = datetime.min.replace(tzinfo=UTC)
    drill: bool = False

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if "kind" in vars(cls) and _KINDS.setdefault(cls.kind, cls) is not cls:
            raise TypeError(f"two events are called {cls.kind}")

    @property
    def permanent(self) -> bool:
        """False for raw data, which ages out of the journal."""
        return True

    def apply(self, state: "State") -> None:
        """Changes the state as this event does. An event that is only a record changes nothing."""

    @abstractmethod
    def summary(self, words: Words) -> str:
        """Plain text for the chronology, which makes sense alone. Also the text of the news about it."""


class UnknownEventError(Exception):
    """The journal holds a record that only a later version of Hansho can read."""


def encode(event: Event) -> str:
    return event.model_dump_json()


def decode(kind: str, body: str) -> Event:
    if kind not in _KINDS:
        raise UnknownEventError(f"the journal holds a '{kind}' record, written by a later version of Hansho")
    event = _KINDS[kind].model_validate_json(body)
    if event.format > FORMAT:
        raise UnknownEventError(f"the journal is in format {event.format}; this version reads up to {FORMAT}")
    return event
