"""Finding a municipality, and the agency's codes for it, from its name or its code."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from hansho.errors import InputError
from hansho.names import did_you_mean, normal

TABLE = Path(__file__).with_name("municipalities.txt")

_VARIANTS = str.maketrans("ヶヵ龍檜竈", "けか竜桧釜")
_TO_HIRAGANA = {code: code - 0x60 for code in range(ord("ァ"), ord("ヴ") + 1)}


@dataclass(frozen=True)
class ForecastStation:
    """A gauge by which the agency forecasts a river whose flood would reach the town."""

    code: str
    name: str
    section: str
    section_name: str
    rivers: tuple[str, ...]


@dataclass(frozen=True)
class Municipality:
    code: str
    """Five digits."""
    prefecture: str
    name: str
    kana: str
    id: str
    parts: dict[str, str]
    """Its wards, and the areas that warnings divide it into."""
    offices: tuple[str, ...]
    regions: tuple[str, ...]
    quake_regions: tuple[str, ...]
    quake_regions_are_guessed: bool
    coasts: dict[str, str]
    """The tsunami areas that it may lie on. Of several, the town must say which."""
    stations: tuple[ForecastStation, ...]
    middle: tuple[float, ...]

    @property
    def area(self) -> str:
        return f"{self.code}00"

    def __str__(self) -> str:
        return f"{self.prefecture}{self.name} ({self.code})"


class Namesakes(InputError):
    def __init__(self, name: str, towns: list[Municipality]) -> None:
        self.towns = towns
        super().__init__(
            f"{name} may be {' or '.join(map(str, towns))}; add the prefecture, or give the code"
        )


@cache
def municipalities() -> tuple[Municipality, ...]:
    rows = defaultdict(list)
    for line in TABLE.read_text("utf-8").splitlines():
        kind, *cells = line.split("|")
        rows[kind].append(cells)
    stations = defaultdict(list)
    for code, name, section, section_name, rivers, towns in rows["station"]:
        for town in towns.split():
            stations[town].append(ForecastStation(code, name, section, section_name, tuple(rivers.split())))
    coasts = {cells[0]: cells[1] for cells in rows["coast"]}
    return tuple(_municipality(cells, coasts, stations) for cells in rows["town"])


def _municipality(
    cells: list[str], coast_names: dict[str, str], stations: dict[str, list[ForecastStation]]
) -> Municipality:
    code, prefecture, name, kana, id_, parts, offices, regions, quakes, coasts, middle = cells
    named_parts = dict(part.split("=") for part in parts.split())
    return Municipality(
        code=code,
        prefecture=prefecture,
        name=name,
        kana=kana,
        id=id_,
        parts=named_parts,
        offices=tuple(offices.split()),
        regions=tuple(regions.split()),
        quake_regions=tuple(quakes.replace("?", "").split()),
        quake_regions_are_guessed="?" in quakes,
        coasts={coast: coast_names[coast] for coast in coasts.split()},
        stations=tuple(dict.fromkeys(s for each in (code, *named_parts) for s in stations.get(each[:5], ()))),
        middle=tuple(map(float, middle.split())),
    )


def find_municipality(wanted: str, prefecture: str = "") -> Municipality:
    """By code, or by name in kanji, kana or roman letters, with or without its prefecture and 郡."""
    typed = normal(wanted)
    towns = [town for town in municipalities() if _is_in(town, normal(prefecture))]
    if not towns:
        known = {town.prefecture for town in municipalities()}
        raise InputError(f"there is no prefecture {prefecture}{did_you_mean(prefecture, known)}")
    digits = typed.replace("-", "")
    found = _by_code(digits, towns) if re.fullmatch("[0-9]+", digits) else _by_name(typed, towns)
    if len(found) > 1:
        raise Namesakes(typed, found)
    if not found:
        hint = did_you_mean(typed, (town.name for town in towns))
        hint = hint or "; give its name, as in 宇部市, or its code of 5, 6 or 7 digits"
        raise InputError(f"there is no municipality {typed[:40]}{prefecture and f' in {prefecture}'}{hint}")
    return found[0]


def _is_in(town: Municipality, prefecture: str) -> bool:
    return prefecture in ("", town.prefecture, town.prefecture[:-1]) or prefecture.zfill(2) == town.code[:2]


def _by_code(digits: str, towns: list[Municipality]) -> list[Municipality]:
    """A ward's code finds its city. A spreadsheet may have dropped the leading zero."""
    for code in (digits, f"0{digits}"):
        if found := [town for town in towns if code in _codes(town)]:
            return found
    return []


def _codes(town: Municipality) -> Iterator[str]:
    for area in (town.area, *town.parts):
        weighted = sum(int(digit) * weight for digit, weight in zip(area[:5], (6, 5, 4, 3, 2), strict=True))
        yield from (area, area[:5], f"{area[:5]}{(11 - weighted % 11) % 10}")


def _by_name(typed: str, towns: list[Municipality]) -> list[Municipality]:
    wanted = _spelt(typed)
    for name in (wanted, re.sub("(^|(?<=[都道府県]))[^都道府県]{1,5}?郡", "", wanted, count=1)):
        for names in (_full_names, _short_names):
            if found := [town for town in towns if name in map(_spelt, names(town))]:
                return found
    return []


def _full_names(town: Municipality) -> Iterator[str]:
    for prefix in ("", town.prefecture, town.prefecture[:-1]):
        yield from (prefix + name for name in (town.name, town.kana, *town.parts.values()))


def _short_names(town: Municipality) -> Iterator[str]:
    yield from (town.id, town.name[:-1], town.prefecture + town.name[:-1])
    yield re.sub("(し|く|ちょう|まち|むら|そん)$", "", town.kana)


def _spelt(name: str) -> str:
    return name.casefold().translate(_VARIANTS).translate(_TO_HIRAGANA)
