"""Entering a river level by hand, and striking a false one out."""

import re
import unicodedata
from datetime import datetime, timedelta

from hansho.headquarters.turn import Refusal
from hansho.headquarters.watch.wording import describe
from hansho.observations.water import Reading, ReadingStruck
from hansho.records import JST
from hansho.slack import blocks
from hansho.slack.entry import fields
from hansho.slack.routes import Reply, Routes
from hansho.slack.visit import FieldError, Visit
from hansho.sources.gauges import match_gauges
from hansho.sources.gauges.levels import parse_level

routes = Routes()

_STRIKABLE_A_GAUGE = 12
_LONGEST_AGO = timedelta(hours=12)


@routes.subcommand("reading", "水位入力", "観測値", label="entry.menu.reading", group="enter")
async def ask_reading(visit: Visit) -> Reply:
    scene, words = await visit.scene(), visit.words
    if not scene.plan.gauges:
        raise Refusal("entry.not_read")
    return fields.form(
        scene,
        "reading",
        fields.names_field("gauge", words("entry.gauge"), list(scene.plan.gauges)),
        blocks.text_input("metres", words("entry.metres"), limit=20, hint=words("entry.metres_hint")),
        blocks.text_input(
            "time", words("entry.time"), optional=True, limit=20, hint=words("entry.time_hint")
        ),
    )


@routes.form("enter_reading")
async def reading(visit: Visit) -> Reply:
    gauges = visit.desk.charter.plan.gauges
    gauge, time = fields.one_of(visit, "gauge", gauges), _time(visit)
    try:
        metres = parse_level(visit.typed("metres"))
    except ValueError:
        metres = None
    if metres is None:
        raise FieldError("metres", visit.words("entry.not_a_figure"))
    typed = Reading(gauge=gauge, time=time, metres=metres, expires=time + gauges[gauge].max_age)
    await fields.store(visit, match_gauges([typed], gauges)[0])
    return None


def _time(visit: Visit) -> datetime:
    """When the clock last showed what was typed, so that 23:50 just after midnight is yesterday."""
    now = visit.desk.clock.now().astimezone(JST).replace(microsecond=0)
    if not (typed := unicodedata.normalize("NFKC", visit.typed("time"))):
        return now
    if found := re.fullmatch(r"([01]?\d|2[0-4])\s*[:時]?\s*([0-5]\d)分?", typed):
        time = now.replace(hour=int(found[1]) % 24, minute=int(found[2]), second=0)
        time -= timedelta(days=time > now)
        if now - time <= _LONGEST_AGO:
            return time
    raise FieldError("time", visit.words("entry.not_a_time"))


@routes.subcommand("strike", "誤観測", "水位取消", label="entry.menu.strike", group="enter")
async def ask_strike(visit: Visit) -> Reply:
    scene, words = await visit.scene(), visit.words
    choices = [
        (f"{each.time.isoformat()} {place}", describe(each, words))
        for place, gauge in enumerate(scene.plan.gauges)
        for each in scene.state.situation.series(gauge).readings[: -_STRIKABLE_A_GAUGE - 1 : -1]
        if each.metres is not None
    ]
    if not choices:
        raise Refusal("entry.nothing_to_strike")
    which = blocks.choose_many("readings", words("entry.which_readings"), choices)
    reason = blocks.text_input("reason", words("orders.form.reason"), hint=words("entry.strike_hint"))
    return fields.form(scene, "strike", which, reason)


@routes.form("enter_strike")
async def strike(visit: Visit) -> Reply:
    gauges, now = list(visit.desk.charter.plan.gauges), visit.desk.clock.now()
    if not (reason := visit.typed("reason")):
        raise FieldError("reason", visit.words("refusal.no_reason"))
    try:
        struck = [
            ReadingStruck(
                time=now, gauge=gauges[int(place)], reading_time=datetime.fromisoformat(time), reason=reason
            )
            for time, place in map(str.split, visit.all_chosen("readings"))
        ]
    except (ValueError, IndexError) as forged:
        raise Refusal("refusal.bad_request") from forged
    await fields.store(visit, struck)
    return None
