"""`hansho log`"""

import sys
from pathlib import Path
from typing import Annotated

import typer

from hansho.chronicle.export import Form, Part, export
from hansho.cli.options import HeadquartersOption, LangOption
from hansho.cli.recorded import (
    AnySiteOption,
    DrillOption,
    OutOption,
    SinceOption,
    UntilOption,
    deliver,
    open_record,
)
from hansho.errors import InputError

_ENDINGS = {".htm": Form.html, ".jsonl": Form.json} | {f".{form}": form for form in Form}


def command(
    file: Annotated[
        Path | None, typer.Argument(help="Save it here, as --out does.", show_default=False)
    ] = None,
    out: OutOption = None,
    form: Annotated[
        Form | None,
        typer.Option("--format", case_sensitive=False, help="By default, the file's ending, or csv."),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="A line of JSON for each event.")] = False,
    part: Annotated[
        Part | None, typer.Option(help="One table only. CSV holds one: by default, the chronology.")
    ] = None,
    since: SinceOption = None,
    until: UntilOption = None,
    drill: DrillOption = False,
    site: AnySiteOption = None,
    headquarters: HeadquartersOption = None,
    lang: LangOption = None,
) -> None:
    """Export the chronology, receipt slips and roll calls as CSV, xlsx, HTML or JSON lines."""
    if file and out:
        raise InputError(f"name one file to save, not both {file} and {out}")
    out = out or file
    form = _form(Form.json if as_json else form, out)
    if form is Form.json and part not in (None, Part.chronology):
        raise InputError("JSON lines hold every event, those of slips and roll calls too; leave out --part")
    record, words = open_record(site, headquarters, drill, since, until, lang)
    deliver(export(record, form, words, part), out, record, words)


def _form(asked: Form | None, out: Path | None) -> Form:
    if out is None:
        if asked is Form.xlsx and sys.stdout.isatty():
            raise InputError("a workbook cannot be shown here; name its file with --out")
        return asked or Form.csv
    if form := asked or _ENDINGS.get(out.suffix.lower()):
        return form
    raise InputError("the name must end in .csv, .xlsx, .html or .jsonl; or give --format", file=out)
