"""`hansho read`."""

import typer

from hansho.cli import read_bulletins, read_tables

group = typer.Typer(help="Show what Hansho understands of a file.", no_args_is_help=True)
group.command()(read_bulletins.bulletins)
group.command()(read_tables.readings)
group.command()(read_tables.roster)
group.command()(read_tables.shelters)
