"""Weather warnings, river bulletins and outlooks, addressed by JMA's codes."""

from enum import IntEnum
from typing import Literal

from pydantic import AwareDatetime

from hansho.observations.base import Observed
from hansho.records import Record


class Grade(IntEnum):
    """Also the equivalent alert level, for the hazards that have levels."""

    ADVISORY = 2
    WARNING = 3
    DANGER = 4
    EMERGENCY = 5


class WeatherWarning(Record):
    hazard: str
    """The same in both eras: 大雨, 土砂災害, 高潮, 洪水 (legacy only), 暴風 (with 強風), 暴風雪 (with 風雪),
    波浪, 大雪, 雷 and so on. Empty for a code that we do not know."""
    grade: Grade
    name: str
    """As issued, in NFKC."""
    code: str = ""


class Warnings(Observed):
    """All that is in force in one area for one family of hazards. Empty means none."""

    kind: Literal["warnings"] = "warnings"
    area: str
    family: str
    """The telegram type that speaks for these hazards: `VPWW55` to `VPWW61`, or a legacy one."""
    in_force: tuple[WeatherWarning, ...] = ()
    legacy: bool = False


class RiverBulletin(Observed):
    kind: Literal["river_bulletin"] = "river_bulletin"
    section: str
    """The forecast section's code, or the target's name for a bulletin entered by hand."""
    level: int
    """2 to 5, or 0 once released or withdrawn."""
    name: str = ""
    river: str = ""
    areas: tuple[str, ...] = ()
    text: str = ""


FloodFightingStage = Literal["待機", "準備", "出動", "警戒", "解除"]


class FloodFightingAlert(Observed):
    """水防警報."""

    kind: Literal["flood_fighting_alert"] = "flood_fighting_alert"
    stage: FloodFightingStage
    target: str = ""


class OutlookSlot(Record):
    start: AwareDatetime
    end: AwareDatetime
    level: int | None
    """1 for below level 2; None where the agency gives no value."""


class Outlook(Observed):
    kind: Literal["outlook"] = "outlook"
    area: str
    hazard: str
    """大雨, 土砂災害 or 高潮."""
    slots: tuple[OutlookSlot, ...]


class Notice(Observed):
    """Information for people, which no clause reads: record rain, a typhoon, a volcano, Nankai."""

    kind: Literal["notice"] = "notice"
    topic: str
    key: str
    """A later notice with the same key replaces this one."""
    title: str
    text: str = ""
    areas: tuple[str, ...] = ()
    """Codes of any kind that `Territory` holds. Empty means the whole country."""
    urgent: bool = False
    ended: bool = False
