"""The values that proposals and orders are made of."""

from datetime import datetime
from typing import Literal

from pydantic import Field

from hansho.announcements import Announcement, Text
from hansho.criteria import Fact
from hansho.headquarters.staff import Actor
from hansho.observations.shelters import Hazard
from hansho.records import Record

Action = Literal["order", "lower", "lift", "correct", "shelters"]
Manner = Literal["press", "unreachable", "telephone"]
ShelterStatus = Literal["open", "full", "closed"]


class Ground(Record):
    """A clause that is met, with the values that meet it."""

    clause: str
    label: str
    cause: str
    national: bool = False
    facts: tuple[Fact, ...]


class Part(Record):
    """One target's share of a proposal."""

    target: str
    hazard: Hazard
    districts: tuple[str, ...]
    grounds: tuple[Ground, ...] = ()
    unknown: tuple[Fact, ...] = ()
    standing: Literal["met", "fallen", "unknown", "by_hand"]
    """Unless met, `grounds` are those that last held."""
    dangers: tuple[str, ...] = ()
    """All that is known against the target. One more of them, under a standing order, is a worsening."""
    shelters_open: tuple[str, ...] = ()
    follows: str | None = None
    """The order that the target stood under when this was drafted."""


class Edits(Record):
    """What people have changed. It outlives redrafting."""

    districts: dict[str, tuple[str, ...]] = Field(default_factory=dict)
    """By target."""
    extent: str | None = None
    shelters: tuple[str, ...] | None = None
    reason: str = ""
    note: str = ""


class Draft(Record):
    """Exactly what one version of a card shows, and so exactly what a press on it issues."""

    token: str
    """A digest of the contents, which the card's buttons carry."""
    time: datetime
    plan_version: str
    level: int
    parts: tuple[Part, ...]
    announcements: tuple[Announcement, ...]
    broadcasts: tuple[Text, ...]
    """The radio text of each announcement."""

    @property
    def targets(self) -> tuple[str, ...]:
        return tuple(part.target for part in self.parts)

    @property
    def is_tsunami(self) -> bool:
        return any(part.hazard == "tsunami" for part in self.parts)

    @property
    def is_grave(self) -> bool:
        """There is no higher level to go to, and no time to lose."""
        return self.level == 5 or self.is_tsunami


class Approval(Record):
    by: Actor
    manner: Manner = "press"
    on_server: bool = False
    """Entered with `hansho approve` or `hansho issue`, where the name is the operator's word."""
    acting_for: Actor | None = None
    recorded_by: Actor | None = None
    """The officer who took the approval by telephone."""
    second: Actor | None = None
    alone_because: str = ""
    """Why a site's two-person rule was overridden."""

    @property
    def hands(self) -> set[str]:
        """The ids of those who gave or recorded it."""
        return {each.id for each in (self.by, self.recorded_by) if each}


class Holding(Record):
    """A target's standing order, which holds its districts."""

    target: str
    hazard: Hazard
    level: int
    districts: tuple[str, ...]
    order: str
    since: datetime
    approved_by: Actor
    dangers: tuple[str, ...]
    shelters_offered: tuple[str, ...]
    publications: tuple[tuple[str, datetime], ...] = ()
    """What the outlets have been sent about it, for the next message to update or cancel."""


class Decline(Record):
    target: str
    action: Action
    level: int
    dangers: tuple[str, ...]
    until: datetime


class Task(Record):
    """One line of an order's checklist."""

    kind: Literal["route", "outlet", "facility", "agency"]
    name: str
    owner: str = ""
    medium: str = ""
    announcement: int | None = None
    """For an outlet: which of the order's announcements it sends."""
