"""The one error that stands for a user's mistake."""

from pathlib import Path


class InputError(Exception):
    """Something a person gave us cannot be used. The message names the place and the cause."""

    def __init__(self, cause: str, *, file: Path | str | None = None, line: int | None = None) -> None:
        self.cause, self.file, self.line = cause, file, line
        place = f"{file}:{line}" if file and line else f"line {line}" if line else file
        super().__init__(f"{place}: {cause}" if place else cause)
