"""Keeping a list short enough to read."""

from collections.abc import Sequence

from hansho.language import Words


def at_most(items: Sequence[str], most: int, words: Words) -> list[str]:
    """The first of a list, and how many more there are."""
    more = len(items) - most
    return [*items[:most], words("common.more", count=more)] if more > 0 else list(items)
