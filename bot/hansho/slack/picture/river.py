"""`/river`: the level, the trend, the distance to the next mark and the age of the data."""

from collections.abc import Sequence

from hansho.headquarters.picture import places
from hansho.headquarters.picture.overview import Overview
from hansho.headquarters.picture.places import Place
from hansho.headquarters.picture.river_wording import RiverLine, official_forecast
from hansho.headquarters.shortening import at_most
from hansho.headquarters.turn import Refusal
from hansho.slack import blocks
from hansho.slack.blocks import Block
from hansho.slack.picture import hydrographs
from hansho.slack.picture.layout import overview_of, river_in_brief, signed, spaced, standing_lines, within
from hansho.slack.routes import Reply, Routes
from hansho.slack.scene import Card, Scene
from hansho.slack.visit import Visit

routes = Routes()

_MOST_ROWS = 30
_MOST_CHOICES = 50
_MOST_IN_NOTIFICATION = 12
_MOST_CHARTS = 3


@routes.command("/river")
@routes.subcommand("river", "rivers", "水位", "川", "河川", label="river.menu", group="see")
async def asked(visit: Visit) -> Reply:
    scene, text = await visit.scene(), visit.text.strip()
    if not text:
        return all_rivers(scene)
    found = places.find(scene.plan, text)
    return _answer(visit, scene, found[0]) if len(found) == 1 else choices(scene, text, found)


@routes.action("river")
async def chosen(visit: Visit) -> Reply:
    scene = await visit.scene()
    if (place := places.named(scene.plan, visit.part(0), "|".join(visit.parts[1:]))) is None:
        raise Refusal("refusal.bad_request")
    return _answer(visit, scene, place)


def _answer(visit: Visit, scene: Scene, place: Place) -> Card:
    charted = [name for name in place.gauges if scene.state.situation.series(name).latest()][:_MOST_CHARTS]
    hydrographs.send_afterwards(visit, charted)
    return one_place(scene, place, charted)


def all_rivers(scene: Scene) -> Card:
    words, overview = scene.words, overview_of(scene)
    if not scene.plan.gauges:
        return Card.saying(words("river.no_gauges"))
    title = words("river.title", place=scene.plan.municipality)
    rivers = [overview.river(name) for name in overview.gauges_gravest_first()]
    gauged = [each for each in places.rivers(scene.plan) if each.gauges]
    body = [
        blocks.header(title),
        *spaced([river_in_brief(each) for each in rivers], _MOST_ROWS, words("river.more_gauges")),
        blocks.context(words("river.hint")),
        *(_buttons(scene, gauged) if len(gauged) <= _MOST_ROWS else ()),
    ]
    return Card(_notification(scene, title, rivers), body)


def one_place(scene: Scene, place: Place, charted: Sequence[str] = ()) -> Card:
    words, overview = scene.words, overview_of(scene)
    title = words(f"river.title_of.{place.kind}", place=place.name)
    rivers = [overview.river(name) for name in place.gauges]
    levels = [block for each in rivers for block in _in_full(overview, each)]
    standings = [
        standing_lines(ours, standing, words)
        for standing, names in overview.alike_targets()
        if (ours := [name for name in names if name in place.targets])
    ]
    body = [blocks.header(title), *within(levels, _MOST_ROWS, words("river.more_gauges"))]
    lack = "" if rivers else words("river.ungauged", place=place.name)
    body += blocks.sections(lack)
    if standings:
        body += [blocks.divider(), *spaced(standings, 8, words("picture.more_targets"))]
    if charted:
        body.append(blocks.context(words("river.chart_follows", gauges=words.join(charted))))
    return Card(lack or _notification(scene, title, rivers), body)


def choices(scene: Scene, text: str, found: Sequence[Place]) -> Card:
    words = scene.words
    lead = words("river.which" if found else "river.not_found", text=blocks.clip(text, 50))
    offered = found or [each for each in places.rivers(scene.plan) if each.gauges]
    if not offered:
        return Card.saying(lead if scene.plan.gauges else words("river.no_gauges"))
    body = [*blocks.sections(lead), *_buttons(scene, offered[:_MOST_CHOICES])]
    if more := len(offered[_MOST_CHOICES:]):
        body.append(blocks.context(words("river.more_choices", count=more)))
    names = at_most([each.name for each in offered], _MOST_IN_NOTIFICATION, words)
    return Card(blocks.join([lead, words.join(names)]), body)


def _buttons(scene: Scene, offered: Sequence[Place]) -> list[Block]:
    return blocks.button_rows(
        [
            blocks.button(each.name, f"river:{n}", scene.value(each.kind, each.name))
            for n, each in enumerate(offered)
        ]
    )


def _in_full(overview: Overview, river: RiverLine) -> list[Block]:
    words, now = overview.words, overview.now
    forecast = official_forecast(overview.state.situation.water_forecast(river.gauge, now), words, now)
    head = blocks.bold(f"{river.place} {river.value}".strip())
    lines = [
        head,
        signed(river.standing),
        *river.cautions,
        river.trend,
        river.distance,
        river.arithmetic,
        forecast,
    ]
    is_from_bank = river.value and overview.plan.gauges[river.gauge].bank_top is not None
    notes = "　".join(
        filter(None, [river.observed + river.age, words("river.from_bank_top") if is_from_bank else ""])
    )
    return [blocks.row(blocks.join(lines)), *([blocks.context(notes)] if notes else [])]


def _notification(scene: Scene, title: str, rivers: Sequence[RiverLine]) -> str:
    lines = [
        " ".join(
            filter(
                None,
                [r.gauge, r.value, r.standing.text, r.trend, r.distance, r.observed + r.age, *r.cautions],
            )
        )
        for r in rivers
    ]
    return blocks.join([title, *at_most(lines, _MOST_IN_NOTIFICATION, scene.words)])
