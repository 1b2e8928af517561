"""One piece of evidence, as it is stored with a proposal and shown on its card."""

from datetime import timedelta
from decimal import Decimal
from typing import Literal

from pydantic import AwareDatetime

from hansho.observations.water import Doubt
from hansho.records import Record

Relation = Literal["reaches", "above", "below"]

FactKind = Literal[
    "water",
    "rising",
    "falling",
    "water_forecast",
    "forecast_rise",
    "warning",
    "bulletin",
    "flood_fighting",
    "colour",
    "rain",
    "index",
    "outlook",
    "hours",
    "report",
    "disaster",
    "judgement",
    "intensity",
    "tsunami",
    "damage",
    "clause",
]


class Fact(Record):
    """What was asked of one input and what it showed. It holds no `now`: equal data gives equal facts."""

    kind: FactKind
    input: str
    """What it read: `water:来福橋`, `warnings`, `kikikuru:登別川`, `rain:登別川`, `judgement` and so on."""
    truth: bool | None
    negated: bool = False
    """The plan asks for the absence of this, and `truth` says whether it is absent."""
    subject: str = ""
    """The gauge, target, river or place."""
    measure: str = ""
    """Which of an input's quantities: `forecast`, `soil`, `overnight`."""
    wanted: str = ""
    """The mark, warning, colour, report or question that the plan names."""
    relation: Relation = "reaches"
    limit: Decimal | None = None
    lasting: timedelta | None = None
    value: Decimal | None = None
    seen: str = ""
    """The warning, colour or report that was there."""
    time: AwareDatetime | None = None
    """When it was observed or issued; for an unknown, when data last came."""
    change: Decimal | None = None
    change_over: timedelta | None = None
    doubts: tuple[Doubt, ...] = ()
    author: str | None = None
    event: str = ""
    """The id of the quake or report behind it."""


def compare(value: Decimal, relation: Relation, limit: Decimal) -> bool:
    if relation == "reaches":
        return value >= limit
    return value > limit if relation == "above" else value < limit
