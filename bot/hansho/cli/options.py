"""The options that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer


class Lang(StrEnum):
    ja = "ja"
    en = "en"


SiteOption = Annotated[Path, typer.Option("--site", help="The site file.")]
HeadquartersOption = Annotated[
    str | None, typer.Option("--headquarters", help="Which one, where the site has several.")
]
LangOption = Annotated[Lang | None, typer.Option("--lang", help="The language that staff read.")]
