"""A loaded plan: immutable, and shareable between headquarters."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from decimal import Decimal
from functools import cached_property
from itertools import chain
from pathlib import Path
from typing import Literal

from hansho.criteria import organisation
from hansho.criteria.conditions.logic import Ask, Condition, Leaf, OrderCause, Referable
from hansho.criteria.conditions.measured import Measured
from hansho.criteria.conditions.reports import DamageTotal, Reported
from hansho.criteria.scope import Gauge, PlanSettings
from hansho.criteria.view import TIMELESS_INPUTS
from hansho.names import normal
from hansho.observations.measurements import Measure
from hansho.observations.reports import SIGNS, Sign
from hansho.observations.shelters import Hazard
from hansho.observations.staff import Person
from hansho.observations.territory import Territory
from hansho.observations.weather import WeatherWarning

Anchor = Literal[
    "quake",
    "tsunami_arrival",
    "typhoon_arrival",
    "headquarters_opened",
    "headquarters_closed",
    "damage_reported",
    "response_ended",
]
"""What a deadline is counted from. An assessment knows the first three; the headquarters knows the rest."""
ContactHours = Literal["always", "open", "closed"]


@dataclass(frozen=True, slots=True, kw_only=True)
class Clause:
    id: str
    level: int
    """1 to 5 for a target's clause; otherwise 0."""
    label: str
    when: Condition
    national: bool = False
    """True if it comes from the national scheme and not from the plan's text."""
    cause: OrderCause | None = None
    """None to take it from whatever met the clause."""
    extent: str = ""
    """The extent that it orders. Empty for the target's default."""
    line: int = field(default=0, compare=False)

    @property
    def inputs(self) -> frozenset[str]:
        return frozenset(node.input for node in self.when.walk() if isinstance(node, Leaf))

    @property
    def gauges_read(self) -> tuple[str, ...] | None:
        """The gauges whose levels it reads. None if time alone can change it, though the data stands."""
        inputs = [each.partition(":") for each in self.inputs]
        is_timeless = all(kind in TIMELESS_INPUTS for kind, _, _ in inputs)
        return tuple(name for kind, _, name in inputs if kind == "water") if is_timeless else None

    @property
    def ask(self) -> Ask | None:
        return next((node for node in self.when.walk() if isinstance(node, Ask)), None)

    @property
    def questions(self) -> list[Ask]:
        """Its own question, and those that it puts when data is too coarse."""
        referrals = (node.referral for node in self.when.walk() if isinstance(node, Referable))
        return [ask for ask in (self.ask, *referrals) if ask]


@dataclass(frozen=True, kw_only=True)
class Rule:
    """Something that the plan calls for when any one of its clauses is met."""

    name: str
    clauses: tuple[Clause, ...] = ()
    line: int = field(default=0, compare=False)

    @cached_property
    def inputs(self) -> frozenset[str]:
        """The kinds of data that its clauses read: `water`, `kikikuru`, `rain`, `reports` and so on."""
        return frozenset(each.partition(":")[0] for clause in self.clauses for each in clause.inputs)

    @cached_property
    def gauges_read(self) -> tuple[tuple[str, ...] | None, ...]:
        return tuple(clause.gauges_read for clause in self.clauses)


@dataclass(frozen=True, kw_only=True)
class Target(Rule):
    kana: str = ""
    hazard: Hazard = "flood"
    gauges: tuple[str, ...] = ()
    upstream: tuple[str, ...] = ()
    """Gauges that only inform a judgement."""
    sections: tuple[str, ...] = ()
    points: tuple[tuple[float, float], ...] = ()
    upstream_points: tuple[tuple[float, float], ...] = ()
    """Where rain is read; empty to read it at `points`."""
    extents: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """The default extent first."""
    zone: str = ""
    areas: tuple[str, ...] = ()
    """The codes of the warning areas that it lies in. Empty for the whole municipality."""
    note: str = ""
    lift: Clause

    @property
    def section(self) -> str | None:
        return self.sections[0] if self.sections else None

    @property
    def districts(self) -> tuple[str, ...]:
        return next(iter(self.extents.values()), ())

    def districts_for(self, clauses: Iterable[Clause]) -> tuple[str, ...]:
        """The districts of all the extents that these clauses pick."""
        picked = dict.fromkeys(each.extent for each in clauses)
        return tuple(
            dict.fromkeys(chain(*(self.extents[each] if each else self.districts for each in picked)))
        )

    @cached_property
    def inputs(self) -> frozenset[str]:
        clauses = (*self.clauses, self.lift)
        return frozenset(each.partition(":")[0] for clause in clauses for each in clause.inputs)

    @cached_property
    def signs(self) -> tuple[Sign, ...]:
        """The field reports that its clauses read."""
        nodes = [node for clause in self.clauses for node in clause.when.walk() if isinstance(node, Reported)]
        return tuple(sign for sign in SIGNS if any(sign in node.signs for node in nodes))


@dataclass(frozen=True, kw_only=True)
class Posture(Rule):
    rank: int
    """1 for the lowest."""
    calls: organisation.Calls
    who: str = ""
    headquarters: str = ""
    """The name of the headquarters that this posture opens."""
    duties: tuple[str, ...] = ()
    standby: bool = False
    """Its people are to be ready where they are, and not to come in."""
    order_level: int | None = None
    """An order of this level or higher brings it in, whatever its clauses say."""


@dataclass(frozen=True, kw_only=True)
class NoticeRule(Rule):
    """The agency's own criteria for an advisory or a warning."""

    replaces: str = ""


@dataclass(frozen=True, kw_only=True)
class ReportRule(Rule):
    """A body that must get a report."""

    to: str = ""
    owner: str = ""
    phones: dict[str, str] = field(default_factory=dict)
    checklist: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class ActionRule(Rule):
    """Steps that the plan asks of staff in a given situation."""

    steps: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class PatrolRule(Rule):
    """People to send to look at some places. If it has no clauses, it is only ever sent by hand."""

    owner: str
    places: tuple[str, ...]
    targets: tuple[str, ...]
    report_every: timedelta
    withdraw_at: int


@dataclass(frozen=True, kw_only=True)
class ContactRule(Rule):
    """Who must be told of what. Each clause that comes to be met, and each of its postures, calls for it."""

    what: str
    who: tuple[str, ...]
    by: str
    hours: ContactHours
    postures: tuple[str, ...]
    staff: organisation.Calls
    """Those on the roster whom `who` means, besides the holders of any post that it names."""

    @property
    def has_trigger(self) -> bool:
        return bool(self.clauses or self.postures)

    def applies(self, is_office_open: bool) -> bool:
        return self.hours in ("always", "open" if is_office_open else "closed")


@dataclass(frozen=True, kw_only=True)
class AidUnit:
    name: str
    label: str
    of: DamageTotal
    times: Decimal
    per: Decimal


@dataclass(frozen=True, kw_only=True)
class AidRule(Rule):
    units: tuple[AidUnit, ...]


@dataclass(frozen=True, kw_only=True)
class DeadlineRule(Rule):
    """A task with a time limit. If it has no clauses, an event in the headquarters starts it."""

    label: str = ""
    owner: str = ""
    offsets: dict[Anchor, timedelta]
    each: Literal["station", "coastal_station"] | None = None
    """Who must each confirm it; None when one confirmation ends it."""
    warn_before: tuple[timedelta, ...] = ()
    then: str = ""
    """What holds once it has passed."""
    shifts: organisation.Shifts | None = None
    """The shifts that staff go over to when it falls due."""

    @property
    def is_timeline_step(self) -> bool:
        return "typhoon_arrival" in self.offsets

    def due(self, moments: Mapping[Anchor, datetime]) -> datetime | None:
        """The earliest of its times, of those that can be worked out."""
        return min(
            (moments[key] + step for key, step in self.offsets.items() if key in moments), default=None
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class Plan:
    id: str
    version: str
    """A hash of its contents. Comments, layout and encoding do not change it."""
    path: Path
    municipality: str
    speaker: str
    source: organisation.PlanSource
    territory: Territory
    settings: PlanSettings
    gauges: dict[str, Gauge]
    targets: dict[str, Target]
    postures: tuple[Posture, ...]
    """Lowest first."""
    chains: dict[str, organisation.Chain]
    deciders: organisation.Chain
    commanders: organisation.Chain
    """The chain that commands a call-up."""
    routes: tuple[organisation.Route, ...]
    advice: tuple[organisation.Advice, ...] = ()
    facilities: tuple[organisation.Facility, ...]
    consult: tuple[organisation.Agency, ...]
    notify: tuple[organisation.Agency, ...]
    pronunciations: dict[str, str]
    places: dict[str, tuple[float, float]]
    notices: tuple[NoticeRule, ...]
    flood_fighting_warnings: organisation.FloodFightingWarnings
    report_to: tuple[ReportRule, ...]
    actions: tuple[ActionRule, ...]
    aid: AidRule | None
    deadlines: tuple[DeadlineRule, ...]
    stations: tuple[organisation.Station, ...]
    information_kinds: tuple[organisation.InformationKind, ...]
    office_hours: organisation.OfficeHours
    out_of_hours: organisation.OutOfHours | None
    tellings: tuple[ContactRule, ...]
    sign_examples: dict[Sign, tuple[str, ...]]
    reference: dict[str, dict[str, str]]
    """Tables that people look up and no clause reads."""
    corrections: tuple[organisation.Correction, ...]
    assumptions: tuple[str, ...]
    patrols: tuple[PatrolRule, ...] = ()
    stages: dict[int, organisation.Stage] = field(default_factory=dict)
    observatories: dict[str, organisation.Observatory] = field(default_factory=dict)

    @cached_property
    def levels(self) -> tuple[int, ...]:
        """The levels that can be ordered, lowest first."""
        return (*sorted(self.stages), 3, 4, 5)

    @cached_property
    def measures(self) -> tuple[Measure, ...]:
        """Every figure that a clause reads."""
        nodes = (node for _, clause in self.clauses() for node in clause.when.walk())
        return tuple(dict.fromkeys(node.measure for node in nodes if isinstance(node, Measured)))

    @cached_property
    def max_ages(self) -> dict[str, timedelta]:
        return {name: gauge.max_age for name, gauge in self.gauges.items()}

    @cached_property
    def districts(self) -> tuple[str, ...]:
        """Every district that an order can name. A target that lists none is ordered as its zone."""
        listed = (extent for t in self.targets.values() for extent in t.extents.values() or [(t.zone,)])
        return tuple(dict.fromkeys(name for extent in listed for name in extent))

    def rules(self) -> Iterator[Rule]:
        """Everything that has clauses. No two have the same name."""
        yield from (*self.targets.values(), *self.postures, *self.notices, *self.report_to, *self.actions)
        yield from (self.aid, *self.deadlines) if self.aid else self.deadlines
        yield from (rule for rule in self.tellings if rule.has_trigger)
        yield from self.patrols

    def clauses(self) -> Iterator[tuple[Rule, Clause]]:
        """Every clause, the lifting criteria included."""
        for rule in self.rules():
            for clause in (*rule.clauses, rule.lift) if isinstance(rule, Target) else rule.clauses:
                yield rule, clause

    def judgements(self) -> list[tuple[str, str, str]]:
        """Subject, clause and question of everything that an officer may say yes to."""
        return [(rule.name, clause.id, ask.text) for rule, clause in self.clauses() if (ask := clause.ask)]

    def reads(self, kind: str) -> list[str]:
        """What its clauses read of one kind of input: the names of the notices, for `notices`."""
        return [name or kind for start, _, name in self._inputs if start == kind]

    @cached_property
    def _inputs(self) -> list[tuple[str, str, str]]:
        return sorted({each.partition(":") for _, clause in self.clauses() for each in clause.inputs})

    def posture(self, name: str) -> Posture:
        return {posture.name: posture for posture in self.postures}[name]

    def calls(self, posture: str, person: Person) -> bool:
        """Whether this posture or a lower one calls the person. A posture named in the roster comes first."""
        if person.rows:
            return any(self.calls(posture, job) for job in person.rows)
        reached = self.postures[: self.posture(posture).rank]
        if (own := normal(person.posture)) in (each.name for each in self.postures):
            return any(each.name == own for each in reached)
        return any(each.calls.includes(person) for each in reached)

    def stands_for(self, warnings: Iterable[WeatherWarning]) -> tuple[str, ...]:
        """The flood-fighting warnings that these general ones stand for, in the plan's order."""
        found = {
            name for each in warnings for name in organisation.stood_for(each, self.flood_fighting_warnings)
        }
        return tuple(name for name in self.flood_fighting_warnings if name in found)

    def reports_at(self, person: Person, *, tsunami: bool) -> str:
        """The station that the person reports to. Under a tsunami warning, its inland alternative if any."""
        place = person.assigned_station or person.station
        inland = next((each.inland for each in self.stations if each.name == normal(place)), "")
        return inland if tsunami and inland else place


def blind_clauses(plan: Plan, input: str) -> dict[str, list[str]]:
    """The clauses that cannot be decided while this input is missing, by target or posture."""
    blind: dict[str, list[str]] = {}
    stem = input.rstrip(":")
    for rule in (*plan.targets.values(), *plan.postures):
        for clause in rule.clauses:
            if any(each == stem or each.startswith(f"{stem}:") for each in clause.inputs):
                blind.setdefault(rule.name, []).append(clause.id)
    return blind
