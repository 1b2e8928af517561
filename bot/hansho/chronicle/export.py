"""The record as a file. Each one carries the head hash."""

import json
from collections.abc import Callable, Sequence
from dataclasses import replace
from enum import StrEnum

from hansho.chronicle.chronology import chronology, json_lines
from hansho.chronicle.receipts import receipt_sheet
from hansho.chronicle.record import Record
from hansho.chronicle.roll_calls import roll_call_sheet
from hansho.exports import Cell, Report, Sheet, render_page, to_csv, to_xlsx
from hansho.language import Words


class Form(StrEnum):
    csv = "csv"
    xlsx = "xlsx"
    html = "html"
    json = "json"


class Part(StrEnum):
    chronology = "chronology"
    receipts = "receipts"
    rollcalls = "rollcalls"


_SHEETS: dict[Part, Callable[[Record, Words], Sheet]] = {
    Part.chronology: lambda record, words: chronology(record.shown, words),
    Part.receipts: receipt_sheet,
    Part.rollcalls: roll_call_sheet,
}


def sheet_of(record: Record, part: Part, words: Words) -> Sheet:
    return _SHEETS[part](record, words)


def export(record: Record, form: Form, words: Words, part: Part | None = None) -> bytes:
    """With no `part`, a workbook or a page has all three, and CSV, which holds one table, the chronology."""
    if form is Form.json:
        lines = (json.dumps(line, ensure_ascii=False) + "\n" for line in json_lines(record, words))
        return "".join(lines).encode(errors="replace")
    if form is Form.csv:
        return to_csv(_sealed(sheet_of(record, part or Part.chronology, words), record, words))
    parts: Sequence[Part] = [part] if part else list(Part)
    sheets = [sheet_of(record, each, words) for each in parts]
    report = Report(record.title("record.title", words), sheets, record.notes(words), words.language, True)
    if form is Form.xlsx:
        return to_xlsx(report)
    return render_page("record.html.j2", words=words, **vars(report)).encode(errors="replace")


def _sealed(sheet: Sheet, record: Record, words: Words) -> Sheet:
    """The hash goes in a last row as wide as the others, so that the file stays one plain table."""
    seal: dict[str, Cell] = {words("record.column.time"): record.taken}
    what = words("record.column.what")
    seal[what if what in sheet.columns else sheet.columns[0]] = record.seal(words)
    return replace(sheet, rows=[*sheet.rows, [seal.get(column) for column in sheet.columns]])
