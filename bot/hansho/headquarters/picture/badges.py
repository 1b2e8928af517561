"""Words with a colour. The colour goes beside the words and never stands for them."""

from typing import NamedTuple


class Badge(NamedTuple):
    text: str
    level: int | None = 0
    """The alert level whose colour it takes: 0 for none, and None for what is not known."""
