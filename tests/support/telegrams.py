"""Captured telegrams, re-addressed as they load; and observations put briefly."""

import re
from datetime import UTC, datetime, timedelta

from hansho.observations.bulletins import Bulletins
from hansho.observations.kinds import Bulletin
from hansho.observations.territory import Territory
from hansho.observations.weather import Warnings
from hansho.records import JST
from hansho.sandbox.telegrams import warning_named, write
from hansho.sources.jma import read_telegram

NOON = datetime(2026, 8, 10, 12, tzinfo=JST)
TOWN = "0123000"
SECTION = "810103000101"
TERRITORY = Territory(
    areas={TOWN: "登別市"},
    offices=("015000",),
    regions=("015010",),
    quake_regions=("146",),
    tsunami_areas={"102": "北海道太平洋沿岸西部"},
    river_sections=(SECTION,),
)

_TIME = re.compile(r"(?<=>)\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:Z|\+09:00)(?=<)")


def files(corpus, *patterns):
    found = [file for pattern in patterns for file in sorted((corpus / "jma").glob(pattern))]
    assert found, f"the corpus has no {patterns}"
    return found


def captured(corpus, pattern, *, areas=None, at=None, replace=None):
    """The bytes of one file. `areas` swaps codes, `at` is when it is sent, `replace` edits its text."""
    [file] = files(corpus, pattern)
    text = file.read_text("utf-8")
    if areas:
        swaps = {new: old for old, new in areas.items()} | areas
        text = re.sub(
            r"(?<=>)\d+(?=</(?:Code|CityCode|EventID)>)", lambda code: swaps.get(code[0], code[0]), text
        )
    if at:
        shift = at.replace(microsecond=0) - datetime.fromisoformat(_TIME.search(text)[0])
        text = _TIME.sub(lambda time: _shifted(time[0], shift), text)
    for old, new in (replace or {}).items():
        assert old in text, f"{file.name} has no {old}"
        text = text.replace(old, new)
    return text.encode()


def _shifted(written, shift):
    moment = datetime.fromisoformat(written) + shift
    return f"{moment.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}" if written.endswith("Z") else moment.isoformat()


def minute(count):
    return NOON + timedelta(minutes=count)


def warnings(*names, at=NOON, family=None, area=TOWN, **more):
    in_force = tuple(map(warning_named, names))
    family = family or (in_force[0].family if in_force else "VPWW55")
    return Warnings(time=at, area=area, family=family, in_force=in_force, **more)


def xml(*observations):
    [telegram] = write(observations, TERRITORY)
    return telegram


def held_after(*things, territory=None):
    """What is held after these observations, or telegrams as bytes, in the order given."""
    held = Bulletins()
    for thing in things:
        seen = read_telegram(thing).observations if isinstance(thing, bytes) else [thing]
        for each in territory.select(seen) if territory else seen:
            if isinstance(each, Bulletin):
                held.add(each)
    return held


def names(held, area=TOWN):
    return [each.name for each in held.warnings_in(area)]
