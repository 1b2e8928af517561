"""Comparing names as people type them."""

import difflib
import unicodedata
from collections.abc import Iterable


def normal(name: str) -> str:
    """Full-width and half-width forms made one, and spaces removed."""
    return "".join(unicodedata.normalize("NFKC", name).split())


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """A suffix for an error message, empty when no known name is near."""
    near = difflib.get_close_matches(name, list(known), n=1, cutoff=0.5)
    return f" (did you mean {near[0]}?)" if near else ""
