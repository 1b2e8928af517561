"""The catalogues of text for staff. Each language is a folder of TOML files; a key is `file.entry`."""

import os
import tomllib
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, timedelta
from functools import cache
from pathlib import Path
from typing import Any, Literal, get_args

from hansho.records import JST

Language = Literal["ja", "en"]
LANGUAGE_VARIABLE = "HANSHO_LANG"


def _flatten(prefix: str, table: dict[str, Any]) -> Iterator[tuple[str, str]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flatten(f"{prefix}.{key}", value)
        else:
            yield f"{prefix}.{key}", value


@cache
def catalogue(language: Language) -> dict[str, str]:
    entries: dict[str, str] = {}
    for file in sorted((Path(__file__).parent / language).glob("*.toml")):
        entries.update(_flatten(file.stem, tomllib.loads(file.read_text("utf-8"))))
    return entries


class Wordable:
    """Something that is put into words only once its reader's language is known."""

    def render(self, words: "Words") -> str:
        raise NotImplementedError


class Words:
    """Looks up text in one language. The text is not escaped; whoever shows it must do that."""

    def __init__(self, language: Language = "ja") -> None:
        self.language = language
        self._entries = catalogue(language)

    def __call__(self, key: str, /, **values: object) -> str:
        for name, each in values.items():
            if isinstance(each, Wordable):
                values[name] = each.render(self)
        return self._entries[key].format_map(values)

    def get(self, key: str, otherwise: str) -> str:
        """Looks up a key that comes from data, and so may not be in the catalogue."""
        return self._entries.get(key, otherwise)

    def level(self, level: int) -> str:
        if level < 3:
            return self("common.stage", level=level)
        return self({3: "common.level.3", 4: "common.level.4", 5: "common.level.5"}[level])

    def order_name(self, level: int) -> str:
        """Returns the order's name without its level. Tsunami orders are named this way."""
        if level < 3:
            return self("common.stage", level=level)
        return self({3: "common.order.3", 4: "common.order.4", 5: "common.order.5"}[level])

    def join(self, items: Iterable[object]) -> str:
        return self("common.separator").join(str(item) for item in items)

    def at_most(self, items: Sequence[str], most: int) -> list[str]:
        """The first of a list, and how many more there are."""
        more = len(items) - most
        return [*items[:most], self("common.more", count=more)] if more > 0 else list(items)

    def time(self, moment: datetime, now: datetime | None = None) -> str:
        """Formats `02:10` in Japan's time, with the date if that differs from the date of `now`."""
        local = moment.astimezone(JST)
        if now is None or now.astimezone(JST).date() == local.date():
            return f"{local:%H:%M}"
        return self.date_and_time(moment)

    def date_and_time(self, moment: datetime) -> str:
        local = moment.astimezone(JST)
        return self("common.date_and_time", month=local.month, day=local.day, time=f"{local:%H:%M}")

    def span(self, length: timedelta) -> str:
        hours, minutes = divmod(max(0, int(length.total_seconds() // 60)), 60)
        if hours >= 48:
            return self("common.days", days=hours // 24)
        if hours and minutes:
            return self("common.hours_and_minutes", hours=hours, minutes=minutes)
        return self("common.hours", hours=hours) if hours else self("common.minutes", minutes=minutes)


def chosen_words() -> Words:
    """The words for whoever started this process: Japanese, unless they asked for English."""
    return Words("en" if os.environ.get(LANGUAGE_VARIABLE, "").lower().startswith("en") else "ja")


class LazyText(Wordable):
    """A catalogue entry with its values, put into words once the reader's language is known.

    A value may be another `LazyText`, or a list, which is joined. `str()` uses `chosen_words`.
    """

    def __init__(self, key: str, /, **values: object) -> None:
        self.key, self.values = key, values

    def render(self, words: Words) -> str:
        values = {name: render(value, words) for name, value in self.values.items()}
        return catalogue(words.language)[self.key].format(**values)

    def in_every_language(self) -> tuple[str, ...]:
        return tuple(self.render(Words(each)) for each in get_args(Language))

    def __str__(self) -> str:
        return self.render(chosen_words())


def render(value: object, words: Words) -> str:
    if isinstance(value, list | tuple):
        return words.join(render(each, words) for each in value)
    return value.render(words) if isinstance(value, Wordable) else str(value)
