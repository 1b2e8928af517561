"""The configuration of a headquarters: its plan, its people and its site's choices."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import timedelta
from decimal import Decimal
from functools import cached_property
from typing import Literal

from pydantic import Field

from hansho.announcements import Announcer
from hansho.criteria import Facility, Plan
from hansho.criteria.areas import DistrictAreas
from hansho.criteria.assessment import Assessor
from hansho.criteria.organisation import DEFAULT_CHAIN
from hansho.headquarters.hierarchy import Hierarchy
from hansho.headquarters.messages import Severity, Subject
from hansho.headquarters.staff import Staff
from hansho.language import Words
from hansho.names import normal
from hansho.observations.shelters import Shelter
from hansho.observations.staff import Person
from hansho.records import Record

FileKind = Literal["plan", "roster", "shelters", "districts", "facilities", "templates"]


class ExtraChannel(Record):
    """One more channel for some of the messages."""

    channel: str = Field(pattern=r"^[CG][A-Z0-9]+$")
    subjects: tuple[Subject, ...] = ()
    """The subjects that it gets. If this is empty, it gets all of them."""
    severity: Severity = "notable"
    """It gets messages of this severity or higher."""


class Policy(Record):
    """The `policy` table of a headquarters in the site file."""

    silence_minutes: float = Field(default=5, gt=0, le=1440)
    urgent_silence_minutes: float = Field(default=1, gt=0, le=1440)
    """This replaces `silence_minutes` at level 5 and for a tsunami."""
    calm_silence_minutes: float = Field(default=30, gt=0, le=1440)
    """This replaces `silence_minutes` for lifting, lowering and newly opened shelters."""
    decline_hours: float = Field(default=6, gt=0, le=48)
    two_people: bool = False
    consult_reminders: bool = True
    chase_minutes: float = Field(default=10, gt=0, le=1440)
    fall_margin: Decimal = Field(default=Decimal("0.10"), ge=0)
    """A fall is announced once the river is this many metres under a mark."""
    fall_minutes: float = Field(default=60, ge=0, le=1440)
    """A smaller fall is announced once the river has been under the mark this long."""
    remind_minutes: float = Field(default=10, gt=0, le=1440)
    telephone_minutes: float = Field(default=15, gt=0, le=1440)
    """After a call-up, the silent are reminded, and then listed for their chiefs to telephone."""
    routes: tuple[ExtraChannel, ...] = ()

    @property
    def chase(self) -> timedelta:
        return timedelta(minutes=self.chase_minutes)


class CallPolicy(Record):
    """The keys of the `telephone` table that the rules read."""

    ring_after_seconds: float = Field(default=60, ge=0, le=3600)
    calls_per_hour: int = Field(default=300, ge=0, le=3600)
    drills: bool = False


def deciders_of(plan: Plan, staff: Staff) -> list[Person]:
    """Where the roster fills no post of the plan's own chain, the law still leaves it to the mayor."""
    return staff.chain(plan.deciders) or staff.chain(DEFAULT_CHAIN)


@dataclass(frozen=True)
class HeadquartersConfig:
    """All that the rules read besides the state. It comes from the site's files and is never stored."""

    plan: Plan
    staff: Staff
    announcer: Announcer
    words: Words = field(default_factory=Words)
    policy: Policy = field(default_factory=Policy)
    shelters: tuple[Shelter, ...] = ()
    outlets: tuple[str, ...] = ()
    """The outlets that the bot itself sends by."""
    problems: tuple[str, ...] = ()
    """The faults in the site's files that do not stop the bot."""
    areas: DistrictAreas = field(default_factory=DistrictAreas)
    telephone: CallPolicy | None = None
    """None unless the bot itself can place calls."""
    listed_facilities: tuple[Facility, ...] = ()
    """Those on the site's own list."""
    refused_files: Mapping[FileKind, str] = field(default_factory=dict)
    """The files whose last good version is in force, each with its line of `problems`."""
    staffing_gaps: tuple[str, ...] = ()
    """The lines of `problems` that say that nobody holds a post or role which the rules must ask."""
    lookup_refusal: str = ""
    """The line of `problems`, if any, that says that Slack will not match the roster's mail addresses."""

    @cached_property
    def facilities(self) -> dict[str, Facility]:
        """The plan's and the site's, by name, each with its owner. A later entry adds to an earlier one."""
        owner = next((r.owner for r in self.plan.routes if r.medium == "facility" and r.owner), "")
        found: dict[str, Facility] = {}
        for each in (*self.plan.facilities, *self.listed_facilities):
            was = found.get(normal(each.name), each)
            merged = {key: value or getattr(was, key) for key, value in each} | {
                "name": was.name,
                "owner": each.owner or was.owner or owner,
                "targets": tuple(dict.fromkeys((*was.targets, *each.targets))),
                "districts": each.districts and was.districts,
            }
            found[normal(each.name)] = each.model_copy(update=merged)
        return {each.name: each for each in found.values()}

    @cached_property
    def assessor(self) -> Assessor:
        return Assessor(self.plan)

    @cached_property
    def hierarchy(self) -> Hierarchy:
        return Hierarchy(self.staff, self.plan)

    @cached_property
    def deciders(self) -> list[Person]:
        return deciders_of(self.plan, self.staff)

    @cached_property
    def cut_off_by(self) -> str:
        """Slack's refusal to match addresses, if it leaves a decider or a duty officer without DMs."""
        needed = (*self.deciders, *self.staff.duty_officers)
        return self.lookup_refusal if any(each.mail and not each.slack_id for each in needed) else ""

    def is_decider(self, person_id: str) -> bool:
        return any(person.id == person_id for person in self.deciders)

    def is_officer(self, person_id: str) -> bool:
        """Where the roster marks no officer, all its people count: somebody must be able to work the bot."""
        officers = self.staff.officers or self.staff.people
        return self.is_decider(person_id) or any(person.id == person_id for person in officers)
