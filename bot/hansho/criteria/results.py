"""What an assessment finds. Evidence is drawn up only when asked for, from the data as it then stood."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal

from hansho.criteria.conditions.logic import Ask, Condition, Leaf, OrderCause, Truth
from hansho.criteria.conditions.seismic import IntensityFact
from hansho.criteria.conditions.weather import WarningInForce
from hansho.criteria.facts import Fact
from hansho.criteria.plan import AidUnit, Clause, DeadlineRule
from hansho.criteria.view import SituationView

_MOST_SPECIFIC_FIRST: tuple[OrderCause, ...] = (
    *(
        "overflow",
        "landslide",
        "tsunami",
        "volcano",
        "levee",
        "dam",
        "gate",
        "pump",
        "flooding",
        "precursor",
        "request",
    ),
    *(
        "great_quake",
        "distant_quake",
        "surge",
        "typhoon",
        "blizzard",
        "gale",
        "snow",
        "waves",
        "night",
        "water_forecast",
        "water",
        "bulletin",
    ),
    *("warning", "rain", "weather", "judgement"),
)


@dataclass(slots=True)
class ClauseResult:
    clause: Clause
    truth: Truth
    view: SituationView = field(compare=False, repr=False)
    _facts: tuple[Fact, ...] | None = field(default=None, init=False, compare=False, repr=False)

    @property
    def id(self) -> str:
        return self.clause.id

    @property
    def level(self) -> int:
        return self.clause.level

    @property
    def label(self) -> str:
        return self.clause.label

    @property
    def national(self) -> bool:
        return self.clause.national

    @property
    def cause(self) -> OrderCause:
        """The reason given to residents: the most specific cause among the leaves that decided the clause."""
        leaves, named = list(self.clause.when.deciding(self.view)), self.clause.cause
        warnings = [leaf for leaf in leaves if isinstance(leaf, WarningInForce)]
        if named == "warning" and warnings:
            # Only the warning in force can say what it is a warning of.
            leaves, named = list(warnings), None
        return named or min((leaf.cause(self.view) for leaf in leaves), key=_MOST_SPECIFIC_FIRST.index)

    def facts(self) -> tuple[Fact, ...]:
        """The leaves that met it, or that keep it open, or that fail it."""
        if self._facts is None:
            self._facts = tuple(dict.fromkeys(leaf.fact(self.view) for leaf in self._shown()))
        return self._facts

    def _shown(self) -> Iterator[Leaf]:
        for leaf in self.clause.when.deciding(self.view):
            yield leaf
            if isinstance(leaf, Ask) and leaf.suggested_by and self.truth is None:
                yield from leaf.suggested_by.deciding(self.view)


@dataclass(slots=True)
class RuleAssessment:
    name: str
    clauses: tuple[ClauseResult, ...]

    @property
    def met(self) -> tuple[ClauseResult, ...]:
        return tuple(clause for clause in self.clauses if clause.truth)

    @property
    def unknown(self) -> tuple[ClauseResult, ...]:
        return tuple(clause for clause in self.clauses if clause.truth is None)

    @property
    def truth(self) -> Truth:
        return True if self.met else None if self.unknown else False

    def facts(self) -> tuple[Fact, ...]:
        """The evidence of the clauses that are met."""
        return tuple(dict.fromkeys(fact for clause in self.met for fact in clause.facts()))


@dataclass(slots=True)
class TargetAssessment(RuleAssessment):
    level: int | None
    agency_level: int | None
    """2 to 5: what the agency's warnings and bulletins say of this target's hazard."""
    lift: ClauseResult | None
    """None unless an order is in force."""
    warning_level: int = 0
    """The grade of the weather warning for this target's hazard."""

    def met_at(self, level: int | None) -> list[Clause]:
        return [each.clause for each in self.clauses if each.truth and each.level == level]


@dataclass(slots=True)
class PostureAssessment(RuleAssessment):
    def heads_up(self) -> tuple[Fact, ...]:
        """Regional intensities that would meet this posture, while the town's own is not yet published."""
        facts = (fact for clause in self.unknown for fact in clause.facts())
        return tuple(fact for fact in facts if isinstance(fact, IntensityFact) and fact.measure == "region")


@dataclass(frozen=True, slots=True)
class Question:
    """A judgement to put to an officer now."""

    ask: Ask
    result: ClauseResult

    @property
    def subject(self) -> str:
        return self.ask.subject

    @property
    def clause(self) -> str:
        """A clause's id, or `lift`. A question about coarse data has `REFERRAL` and more after it."""
        return self.ask.clause

    @property
    def level(self) -> int:
        """The level that a yes would meet; 0 for lifting, postures and the rest."""
        return self.result.level

    @property
    def text(self) -> str:
        return self.ask.text

    @property
    def facts(self) -> tuple[Fact, ...]:
        """The evidence of the clause's other parts that hold, and of what prompts the question."""
        view = self.result.view
        return tuple(dict.fromkeys(leaf.fact(view) for leaf in self._grounds(self.result.clause.when, view)))

    def _grounds(self, condition: Condition, view: SituationView) -> Iterator[Leaf]:
        if condition is self.ask and self.ask.suggested_by:
            yield from self.ask.suggested_by.deciding(view)
        elif isinstance(condition, Leaf):
            yield from [condition] if condition is not self.ask is condition.waits_for(view) else []
        elif condition.truth(view) is None:
            for part in condition.children():
                yield from part.deciding(view) if part.truth(view) else self._grounds(part, view)


@dataclass(frozen=True, slots=True)
class AidSum:
    """The units of aid to request: `amount` × `unit.times` ÷ `unit.per`, rounded up. None if unknown."""

    unit: AidUnit
    amount: int | None
    count: int | None

    @property
    def working(self) -> str:
        """The sum as it is worked: `1,000,000 × 0.005 ÷ 50`."""
        amount = "?" if self.amount is None else f"{self.amount:,}"
        divided = "" if self.unit.per == Decimal(1) else f" ÷ {self.unit.per}"
        return f"{amount} × {self.unit.times}{divided}"


@dataclass(frozen=True, slots=True)
class Aid:
    clauses: tuple[ClauseResult, ...]
    """Those that are met."""
    sums: dict[str, AidSum]


@dataclass(frozen=True, slots=True)
class Deadline:
    rule: DeadlineRule
    due: datetime

    @property
    def name(self) -> str:
        return self.rule.name


@dataclass(frozen=True, slots=True)
class Assessment:
    targets: dict[str, TargetAssessment]
    postures: dict[str, PostureAssessment]
    posture: str | None
    """The highest posture whose clauses are met."""
    questions: list[Question]
    notices: tuple[str, ...]
    report_to: tuple[str, ...]
    actions: tuple[str, ...]
    aid: Aid | None
    deadlines: dict[str, Deadline]
    others: dict[str, RuleAssessment]
    """The clauses behind notices, reports, actions, aid, deadlines, patrols and tellings, by name."""
