"""The values that proposals and orders are made of."""

from datetime import datetime
from decimal import Decimal
from typing import Literal, Self

from pydantic import Field, ValidationInfo, field_validator

from hansho.announcements import Announcement, Text
from hansho.announcements.announcement import StageWords
from hansho.criteria import ClauseResult, Fact, Plan
from hansho.criteria.audiences import Action
from hansho.headquarters.orders.danger import Danger, Wave
from hansho.headquarters.staff import Actor
from hansho.observations.shelters import Hazard
from hansho.records import Record

Manner = Literal["press", "unreachable", "telephone"]
ShelterStatus = Literal["open", "full", "closed"]


class MetClause(Record):
    """A clause that is met, with the values that meet it."""

    clause: str
    label: str
    cause: str
    national: bool = False
    facts: tuple[Fact, ...]

    @classmethod
    def of(cls, met: ClauseResult) -> Self:
        return cls(clause=met.id, label=met.label, cause=met.cause, national=met.national, facts=met.facts())


class TargetDraft(Danger):
    """One target's share of a proposal, with the danger to it."""

    target: str
    hazard: Hazard
    districts: tuple[str, ...]
    left_out: tuple[str, ...] = ()
    """The districts that a person took off the order."""
    grounds: tuple[MetClause, ...] = ()
    unknown: tuple[Fact, ...] = ()
    undecided: tuple[str, ...] = ()
    """The target's clauses that are neither met nor unmet."""
    standing: Literal["met", "fallen", "unknown", "by_hand"]
    """Unless it is `met`, `grounds` are those that last held."""
    causes: tuple[str, ...] = ()
    """Why the order is given, which a later text about it needs. Release 1.0 did not record them."""
    stage: StageWords | None = None
    """Set below level 3."""
    shelters_open: tuple[str, ...] = ()
    corrects: str | None = None
    """The order that a correction is of. One made by release 1.0 names none, and replaces them all."""
    nearby: dict[str, int] = Field(default_factory=dict)
    """When easing: the other targets that need an order in these districts, with their levels."""
    lowest: dict[str, Decimal] = Field(default_factory=dict)
    """When lifting or lowering: each gauge's lowest reading since the proposal was made."""
    follows: str | None = None
    """Release 1.0 stored this, and nothing reads it."""

    def levels_met(self, plan: Plan) -> set[int]:
        """The levels of the clauses among its dangers."""
        clauses = plan.targets[self.target].clauses if self.target in plan.targets else ()
        return {clause.level for clause in clauses if clause.id in self.dangers}


class Edits(Record):
    """What people have asked for or changed. It outlives redrafting."""

    districts: dict[str, tuple[str, ...]] = Field(default_factory=dict)
    """By target."""
    extent: str | None = None
    shelters: tuple[str, ...] | None = None
    reason: str = ""
    note: str = ""
    corrects: str | None = None
    """The order to correct. By default it is each target's latest."""


class Draft(Record):
    """One version of a card: exactly what it shows, and so the most that a press on it issues."""

    token: str
    """A digest of the contents, which the card's buttons carry."""
    time: datetime
    plan_version: str
    level: int
    announcements: tuple[Announcement, ...]
    parts: tuple[TargetDraft, ...]
    broadcasts: tuple[Text, ...]
    """The radio text of each announcement."""

    @field_validator("parts")
    @classmethod
    def _with_waves(cls, parts: tuple[TargetDraft, ...], info: ValidationInfo) -> tuple[TargetDraft, ...]:
        """Release 1.0 kept the tsunami's forecast only in the announcements."""
        wave = next(map(Wave.quoted_by, info.data.get("announcements", ())), None)
        return tuple(p.model_copy(update={"wave": wave}) if p.lesser is None else p for p in parts)

    @property
    def targets(self) -> tuple[str, ...]:
        return tuple(part.target for part in self.parts)

    @property
    def is_tsunami(self) -> bool:
        return any(part.hazard == "tsunami" for part in self.parts)

    @property
    def is_grave(self) -> bool:
        """Whether it is level 5 or a tsunami is on its way, so that there is no time to lose."""
        return self.level == 5 or any(said.is_wave for said in self.announcements)

    def part(self, target: str) -> TargetDraft | None:
        return next((part for part in self.parts if part.target == target), None)

    def less_what_has_passed(self, latest: "Draft") -> "Draft":
        pairs = ((part, latest.part(part.target)) for part in self.parts)
        parts = tuple(was.less_what_has_passed(now, now.undecided) for was, now in pairs if now)
        return self.model_copy(update={"parts": parts})

    def is_worse_than(self, judged: "Draft") -> bool:
        """Whether it has a target, a district or a danger that a verdict on `judged` does not cover."""
        pairs = ((part, judged.part(part.target)) for part in self.parts)
        return any(
            not was
            or part.is_worse_than(was)
            or not {*was.districts, *was.left_out}.issuperset(part.districts)
            for part, was in pairs
        )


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


class Decline(Danger):
    """A decision not to act on one level for one target, and the danger that was known then."""

    target: str
    action: Action
    level: int
    until: datetime
    districts: tuple[str, ...] = ()
    """The districts that it covers. If this is empty, it covers all of the target's."""


class ChecklistLine(Record):
    """One line of an order's checklist."""

    kind: Literal["route", "outlet", "facility", "agency"]
    name: str
    owner: str = ""
    medium: str = ""
    announcement: int | None = None
    """For an outlet: which of the order's announcements it sends."""
    first_announcement: int | None = None
    """For an outlet on a reissued checklist: which announcement that was when it was approved."""

    @property
    def approved_announcement(self) -> int:
        return (self.announcement or 0) if self.first_announcement is None else self.first_announcement
