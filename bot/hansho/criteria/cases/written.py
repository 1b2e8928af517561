"""A file of cases as it is written. What `given` leaves out is quiet; null means no data."""

from datetime import datetime
from typing import Annotated, Any, TypeVar

from pydantic import BeforeValidator, Field

from hansho.criteria.values import Amount, Moment, Names, Number, Texts, Written
from hansho.records import JST

DEFAULT_TIME = datetime(2026, 8, 10, 12, tzinfo=JST)

_Value = TypeVar("_Value")
ByName = dict[str, _Value | None] | None
OrderLevel = Annotated[int, Field(ge=3, le=5)]
OutlookLevel = Annotated[int, Field(ge=0, le=5)]
Count = Annotated[int, Field(ge=0, le=10**9)]


def _series(written: Any) -> Any:
    return written if isinstance(written, list | tuple) else [written]


def _table(written: Any) -> Any:
    return {} if written is None else written


Levels = Annotated[tuple[Number | None, ...], BeforeValidator(_series), Field(min_length=1)]


class GivenRain(Written):
    now: Amount | None = None
    forecast: Amount | None = None
    total: Amount | None = None


class GivenIndex(Written):
    surface: Amount | None = None
    soil: Amount | None = None
    basin: ByName[Amount] = None


class GivenDamage(Written):
    spreading_fires: Count | None = None
    collapses: bool | None = None
    population: Count | None = None
    ambulances: Count | None = None


class Given(Written):
    """A key that is left out differs from one that is null: see `model_fields_set`."""

    water: dict[str, Levels] | None = None
    water_forecast: ByName[Number] = None
    warnings: Texts | None = None
    river_bulletins: ByName[str] = None
    kikikuru: ByName[str] = None
    risk_line: ByName[str] = None
    rain: ByName[GivenRain] = None
    overnight: ByName[OutlookLevel] = None
    outlook: ByName[OutlookLevel] = None
    reports: ByName[Names] = None
    confirmed: ByName[Names] = None
    denied: ByName[Names] = None
    issued: ByName[OrderLevel] = None
    index: GivenIndex | None = None
    intensity: ByName[str] = None
    quake_at: Moment | None = None
    tsunami: ByName[str] = None
    tsunami_arrival: Moment | None = None
    damage: GivenDamage | None = None


class Expect(Written):
    """Only the keys that a case names are compared."""

    levels: dict[str, OrderLevel] = Field(default_factory=dict)
    met: dict[str, Names] = Field(default_factory=dict)
    unmet: dict[str, Names] = Field(default_factory=dict)
    unknown: dict[str, Names] = Field(default_factory=dict)
    new_districts: dict[str, Texts] = Field(default_factory=dict)
    lift: Names = ()
    posture: str | None = None
    notices: Names = ()
    report_to: Names = ()
    aid: dict[str, Count | None] | None = None
    deadlines: dict[str, Moment] = Field(default_factory=dict)
    questions: dict[str, Names] = Field(default_factory=dict)


class WrittenCase(Written):
    name: str = ""
    at: Moment = DEFAULT_TIME
    given: Annotated[Given, BeforeValidator(_table)] = Given.model_construct()
    expect: Annotated[Expect, BeforeValidator(_table)] = Expect.model_construct()


class WrittenCases(Written):
    plan: str = ""
    cases: Annotated[tuple[WrittenCase, ...], Field(min_length=1)]
