"""Derives the table that `hansho init` looks municipalities up in.

    HANSHO_CORPUS=/path/to/data python tools/derive_municipalities.py

The corpus holds JMA's code tables and sample telegrams, and the river bureau's list of town bounds.
"""

import csv
import json
import os
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from lxml import etree

from hansho.authoring.new_town.municipalities import TABLE
from hansho.names import normal

CREDIT = """\
# Made by tools/derive_municipalities.py; do not edit. Hansho derived it, and JMA has not checked it.
# 出典: 気象庁 (area hierarchy, 2026-03; AreaInformationCity, 2024; flood-forecast stations, 2026-03-26;
# earthquake regions and tsunami areas as its telegrams name them). Middles of the towns' bounds: 国土交通省.
# Which coasts a town may lie on is model-labelled, and so is an earthquake region marked with a ?.
# coast|code|name
# station|code|name|section|section's name|rivers|towns
# town|code|prefecture|name|kana|id|parts|offices|regions|earthquake regions|coasts|middle
"""

# JMA's tables do not join towns to coasts. By prefecture, forecast area or 一次細分; the narrowest counts.
COASTS = """
011000=110,120 012000=110 013000=120 014100=100 014030=101 015010=102 015020=101 016010=110 016030=110,111
017010=102,111 017020=111 02=200,201,202 020030=201,202 03=210 04=220 05=230 06=240 07=250 08=300
12=310,311,312 120010=312 120020=310 130010=312 130020=320 130030=320 130040=321 14=312,330 140020=330
15=340 150040=341 16=350 170010=361 170020=360 18=370 22=380 23=390,391 24=391,400 26=500 27=510
28=521 280016=521,522 280020=520 30=530 31=540 32=550 320030=551 33=560 34=570 35=700,701
350012=701 350020=701 350030=701
350040=700 36=580 37=590 38=601 380030=600,601 39=610 40=710,711 400010=711 400040=712 410010=712 410020=720
42=712,730 420030=731 43=712 430030=712,740 44=750,751 45=760 46=770,773 460030=771 460040=772 471000=800
472000=801 473000=802 474000=802
"""
# Earthquake regions by 一次細分, for towns that no telegram at hand names, nor any town beside them.
QUAKE_REGIONS = """
012020=130 350010=702 350040=700 400010=710 400030=712 410010=721 410020=720 420010=731 420020=730
420030=735,736 420040=737 430010=741 440020=750 440030=753 440040=752 460040=779 471010=801 471020=800
471030=802 472000=803 473000=804 474010=805,807 474020=806
"""


def read_telegrams(corpus: Path) -> tuple[dict[str, str], dict[str, str]]:
    """Each town's earthquake region, and the names of the tsunami areas."""
    regions, coasts = {}, {}
    for file in sorted([*corpus.glob("jma/earthquake/*/*.xml"), *corpus.glob("jma/tsunami/*/*.xml")]):
        tree: Any = etree.parse(file)
        for city in tree.iterfind(".//{*}Pref/{*}Area/{*}City"):
            regions[city.findtext("{*}Code")] = city.getparent().findtext("{*}Code")
        for area in tree.iterfind(".//{*}Tsunami/{*}Forecast/{*}Item/{*}Area"):
            coasts[area.findtext("{*}Code")] = area.findtext("{*}Name")
    return regions, coasts


def stations(tables: Path) -> Iterator[str]:
    """A row gives a section and a station only where they change; its towns' codes follow below it."""
    found: dict[tuple[str, ...], tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
    section = station = ("", "")
    for line in next(tables.glob("jma-2026/指定河川*.tsv")).read_text("utf-8").splitlines():
        cells = [normal(cell) for cell in line.split("\t")] + [""] * 9
        section = (cells[2], cells[1]) if cells[2].isdigit() else section
        station = (cells[4], cells[3]) if cells[4].isdigit() else station
        if station[0]:
            rivers, towns = found[*station, *section]
            rivers += [cells[5]] if cells[6].isdigit() else []
            towns += [cell.zfill(7)[:5] for cell in cells[9:] if re.fullmatch(r"\d{6,7}", cell)]
    for key, (rivers, towns) in found.items():
        yield "|".join(["station", *key, listed(rivers), listed(towns)])


def table(text: str) -> dict[str, list[str]]:
    return {key: codes.split(",") for key, codes in (pair.split("=") for pair in text.split())}


def listed(items: Iterable[str]) -> str:
    return " ".join(dict.fromkeys(items))


class Towns:
    def __init__(self, corpus: Path, quake_regions: dict[str, str]) -> None:
        tables = corpus / "jma/code-tables"
        self.hierarchy = json.loads((tables / "area-2026-03.json").read_bytes())
        with (tables / "jma-2024/AreaInformationCity.csv").open(encoding="utf-8-sig", newline="") as file:
            self.rows = {row[0]: row for row in csv.reader(file) if re.fullmatch(r"\d{7}", row[0])}
        bounds = json.loads((corpus / "gauges/kiki_suiikei/twn.json").read_bytes())["towns"]
        self.bounds = {f"{each['code']}00": each for each in bounds}
        self.quake_regions = quake_regions
        self.coasts = table(COASTS)
        wholes = {code: row for code, row in self.rows.items() if code.endswith("00") and row[2]}
        self.wholes = {code: row for code, row in wholes.items() if "のうち" not in row[1]}
        names = {code: row[2] for code, row in self.rows.items()}
        names |= {code: area["name"] for code, area in self.hierarchy["class20s"].items()}
        self.names: dict[str, dict[str, str]] = defaultdict(dict)
        for code, name in names.items():
            self.names[code[:5]][code] = name
        self.wards = {
            code: row[1] for code, row in self.rows.items() if code.endswith("00") and row[1].endswith("区")
        }

    def lines(self) -> Iterator[str]:
        for code, row in self.wholes.items():
            parts = self._parts(code)
            if warned := [each for each in (code, *parts) if each in self.hierarchy["class20s"]]:
                chains = [self._above(each) for each in warned]
                english = self.hierarchy["class20s"][warned[0]]["enName"]
                named = re.search(r"([A-Za-z-]+) (?:City|Town|Village)", english)
                name = row[2]
                prefecture = re.match("北海道|東京都|京都府|大阪府|.{2,3}?県", row[1])
                assert prefecture, row
                cells = [
                    *("town", code[:5], prefecture[0], name, row[3], named[1].lower() if named else code[:5]),
                    listed(f"{each}={part}" for each, part in parts.items()),
                    listed(chain[2] for chain in chains),
                    listed(region for chain in chains for region in chain[1::-1]),
                    self._quake_regions([code, *parts], chains),
                    listed(self._coasts(warned)),
                    self._middle([code, *parts], row[1]),
                ]
                yield "|".join(cells)

    def _parts(self, code: str) -> dict[str, str]:
        """The areas that warnings divide it into, and its wards.

        Areas that the 2024 table has for landslides alone count too: since 2026 warnings name them.
        """
        town, prefix = self.rows[code][2], f"{self.rows[code][1]}のうち"
        parts = {
            each: normal(name if name.startswith(town) else town + name)
            for each, name in self.names[code[:5]].items()
            if name and each != code
        }
        for each, ward in self.wards.items():
            if ward.startswith(prefix):
                parts[each] = town + ward.removeprefix(prefix)
        return parts

    def _above(self, area: str) -> tuple[str, str, str]:
        """Its grouped area, 一次細分 and forecast area."""
        group = self.hierarchy["class20s"][area]["parent"]
        region = self.hierarchy["class15s"][group]["parent"]
        return group, region, self.hierarchy["class10s"][region]["parent"]

    def _quake_regions(self, codes: list[str], chains: list[tuple[str, str, str]]) -> str:
        if known := [self.quake_regions[each] for each in codes if each in self.quake_regions]:
            return listed(known)
        groups = {chain[0] for chain in chains}
        near = (area for area, each in self.hierarchy["class20s"].items() if each["parent"] in groups)
        guessed = [self.quake_regions[each] for each in near if each in self.quake_regions]
        guessed = guessed or [each for chain in chains for each in table(QUAKE_REGIONS).get(chain[1], ())]
        return listed(f"{each}?" for each in guessed)

    def _coasts(self, areas: list[str]) -> Iterator[str]:
        for area in areas:
            has_wave_warnings = self.rows.get(area, self.rows[f"{area[:5]}00"])[8] == "1"
            if has_wave_warnings:
                narrowest = next(key for key in (*self._above(area), area[:2]) if key in self.coasts)
                yield from self.coasts[narrowest]

    def _middle(self, codes: list[str], name: str) -> str:
        boxes = [box for code, box in self.bounds.items() if code in codes or box["name"].startswith(name)]
        if not boxes:
            return ""
        ends = ([box[end + axis] for box in boxes for end in ("min", "max")] for axis in ("Lat", "Lon"))
        return " ".join(f"{(min(each) + max(each)) / 2:.3f}" for each in ends)


def derive(corpus: Path) -> str:
    quake_regions, coasts = read_telegrams(corpus)
    lines = [
        *(f"coast|{code}|{name}" for code, name in sorted(coasts.items())),
        *stations(corpus / "jma/code-tables"),
        *Towns(corpus, quake_regions).lines(),
    ]
    return CREDIT + "\n".join(lines) + "\n"


if __name__ == "__main__":
    TABLE.write_text(derive(Path(os.environ["HANSHO_CORPUS"])), "utf-8")
