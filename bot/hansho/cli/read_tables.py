"""`hansho read readings`, `roster` and `shelters`: what is understood of a file."""

import json
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from hansho.language import Language, Words
from hansho.observations.water import Reading
from hansho.sources.gauges import match_gauges, read_readings
from hansho.sources.roster import read_roster
from hansho.sources.shelters import read_shelters
from hansho.sources.tables import MAX_BYTES
from hansho.text_files import read_bytes

_AsJson = Annotated[bool, typer.Option("--json", help="Print a line of JSON for each.")]
_Lang = Annotated[Language, typer.Option("--lang", help="The language of the problems found.")]


def readings(
    files: Annotated[list[Path], typer.Argument(help="CSV, TSV, xlsx, zip or JSON.")],
    as_json: _AsJson = False,
    gauge: Annotated[str | None, typer.Option(help="The gauge of a file that names none.")] = None,
    plan: Annotated[str | None, typer.Option(help="Match to this plan's gauges, and mark doubts.")] = None,
) -> None:
    """Show the river levels in a file."""
    found = [each for file in files for each in read_readings(read_bytes(file, MAX_BYTES), str(file), gauge)]
    if plan:
        found = _as_the_plan_sees(found, plan)
    _show(map(_reading_line, found), as_json)


def roster(file: Path, as_json: _AsJson = False, lang: _Lang = "ja") -> None:
    """Show the people on a roster, and its problems."""
    found = read_roster(file, Words(lang))
    _show((person.model_dump(mode="json") for person in found.people), as_json)
    _warn(file, found.problems)


def shelters(file: Path, as_json: _AsJson = False, lang: _Lang = "ja") -> None:
    """Show the shelters on a list, and its problems."""
    found = read_shelters(file, Words(lang))
    _show((shelter.model_dump(mode="json") for shelter in found.shelters), as_json)
    _warn(file, found.problems)


def _as_the_plan_sees(found: list[Reading], name: str) -> list[Reading]:
    from hansho.clock import WallClock
    from hansho.criteria import load_plan
    from hansho.observations.plausibility import doubted
    from hansho.observations.water import Series

    gauges, now = load_plan(name).gauges, WallClock().now()
    matched, unknown = match_gauges(found, gauges)
    _warn(name, [f"has no gauge {each}" for each in unknown])
    series = {gauge: Series() for gauge in gauges}
    judged = []
    for reading in sorted(matched, key=lambda each: each.time):
        judged.append(doubted(reading, series[reading.gauge], gauges[reading.gauge].marks, now))
        series[reading.gauge].add(judged[-1])
    return judged


def _reading_line(reading: Reading) -> dict[str, Any]:
    metres = None if reading.metres is None else float(reading.metres)
    line = {"gauge": reading.gauge, "time": reading.time.isoformat(), "metres": metres}
    return line | {"doubts": list(reading.doubts)} if reading.doubts else line


def _warn(about: Path | str, problems: Sequence[str]) -> None:
    for problem in problems:
        print(f"hansho: {about}: {_printable(problem)}", file=sys.stderr)


def _show(lines: Iterable[dict[str, Any]], as_json: bool) -> None:
    if as_json:
        for line in lines:
            print(json.dumps(line, ensure_ascii=False))
        return
    from rich.cells import cell_len

    rows = [{key: _cell(value) for key, value in line.items() if key != "id"} for line in lines]
    columns = list({key: None for row in rows for key in row})
    columns = [key for key in columns if any(row.get(key, "-") != "-" for row in rows)]
    table = [columns, *([row.get(key, "") for key in columns] for row in rows)]
    widths = [max(cell_len(row[at]) for row in table) for at in range(len(columns))]
    for cells in table:
        padded = (cell + " " * (width - cell_len(cell)) for cell, width in zip(cells, widths, strict=True))
        print("  ".join(padded).rstrip())


def _cell(value: Any) -> str:
    text = " ".join(value) if isinstance(value, list) else "" if value is None else str(value)
    return _printable(text) or "-"


def _printable(text: str) -> str:
    """A file's text must not drive the terminal."""
    return "".join(each if each.isprintable() or each == "\u3000" else " " for each in text)
