"""A module a command, named as it is typed. Each has a function `command`, or a Typer group `group`."""
