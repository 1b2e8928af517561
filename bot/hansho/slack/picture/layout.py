"""The pieces that the picture's cards share."""

from collections.abc import Sequence

from hansho.headquarters.picture.badges import Badge
from hansho.headquarters.picture.overview import Overview
from hansho.headquarters.picture.river_wording import RiverLine
from hansho.headquarters.picture.standing import Standing
from hansho.language import Words
from hansho.slack import blocks
from hansho.slack.blocks import Block, Mrkdwn
from hansho.slack.news import LEVEL_SIGNS
from hansho.slack.scene import Scene

_BUTTONS_A_ROW = 25


def overview_of(scene: Scene) -> Overview:
    return Overview(scene.state, scene.charter, scene.assessment, scene.now)


def signed(badge: Badge) -> str:
    return f"{_sign(badge)} {badge.text}".strip()


def _sign(badge: Badge) -> str:
    return "❔" if badge.level is None else LEVEL_SIGNS.get(badge.level, "")


def at_most(items: Sequence[str], most: int, words: Words) -> list[str]:
    """The first of a list, and how many more there are."""
    return (
        list(items) if len(items) <= most else [*items[:most], words("common.more", count=len(items) - most)]
    )


def within(body: Sequence[Block], room: int, rest: str) -> list[Block]:
    """`rest` says where to find what did not fit."""
    return list(body) if len(body) <= room else [*body[: room - 1], blocks.context(rest)]


def button_rows(buttons: Sequence[Block]) -> list[Block]:
    starts = range(0, len(buttons), _BUTTONS_A_ROW)
    return [blocks.actions(*buttons[first : first + _BUTTONS_A_ROW]) for first in starts]


def standing_lines(names: Sequence[str], standing: Standing, words: Words) -> Mrkdwn:
    levels = words(
        "picture.three_levels",
        agency=_unbroken(standing.agency),
        criteria=_unbroken(standing.criteria),
        issued=_unbroken(standing.issued),
    )
    # Bold cannot be carried over from one section to the next.
    title = blocks.bold(text) if len(text := words.join(names)) < 1000 else text
    return blocks.join([title, levels, standing.gap and f"⚠️ {standing.gap}"])


def _unbroken(badge: Badge) -> str:
    return _sign(badge) + badge.text


def river_in_brief(river: RiverLine, *, with_age: bool = True) -> Mrkdwn:
    """A card that stays in the channel gives no age, which would soon be untrue."""
    head = blocks.join([blocks.bold(f"{river.place} {river.value}".strip()), signed(river.standing)], "  ")
    details = [river.trend, river.distance, river.observed + (river.age if with_age else ""), *river.cautions]
    return blocks.join([head, "　".join(filter(None, details))])
