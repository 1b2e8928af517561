"""Deadlines as they stand."""

from datetime import datetime
from typing import Literal

from pydantic import Field

from hansho.headquarters.staff import Actor
from hansho.records import Ledger, Record

Milestone = Literal["headquarters_opened", "headquarters_closed", "damage_reported", "response_ended"]
WHOLE = ""
"""Stands for the station where one confirmation ends a deadline."""


class Confirmation(Record):
    by: Actor
    time: datetime
    note: str = ""


class Deadline(Ledger):
    id: int
    name: str
    label: str = ""
    owner: str = ""
    then: str = ""
    """What holds once it has passed, until the commander's word."""
    due: datetime
    opened: datetime
    units: tuple[str, ...] = (WHOLE,)
    confirmed: dict[str, Confirmation] = Field(default_factory=dict)
    released: dict[str, Confirmation] = Field(default_factory=dict)
    """By station: who let it go back in."""
    alerted_at: datetime
    alerts_overdue: int = 0
    dropped: datetime | None = None

    @property
    def missing(self) -> list[str]:
        return [unit for unit in self.units if unit not in self.confirmed and unit not in self.released]

    @property
    def barred(self) -> list[str]:
        return [unit for unit in self.units if unit not in self.released] if self.then else []

    @property
    def is_open(self) -> bool:
        return self.dropped is None and bool(self.missing or self.barred)


class Deadlines(Ledger):
    latest: dict[str, Deadline] = Field(default_factory=dict)
    """By name: the last time that it was set."""
    milestones: dict[Milestone, datetime] = Field(default_factory=dict)
    headquarters: str = ""
    """The name of the body that is set up now."""

    def open(self) -> list[Deadline]:
        """Soonest first."""
        return sorted((each for each in self.latest.values() if each.is_open), key=lambda each: each.due)

    def find(self, deadline: int) -> Deadline | None:
        return next((each for each in self.latest.values() if each.id == deadline), None)

    def is_counting_down(self, now: datetime) -> bool:
        return any(each.due > now for each in self.open())
