"""The options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from hansho.language import Language

SiteOption = Annotated[Path, typer.Option("--site", help="The site file.")]
HeadquartersOption = Annotated[
    str | None, typer.Option("--headquarters", help="Which one, where the site has several.")
]
LangOption = Annotated[Language | None, typer.Option("--lang", help="The language that staff read.")]
