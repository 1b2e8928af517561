"""The bundled plans on the maps. The tiles are drawn here from the documented palette."""

import json

import pytest

from hansho.criteria import assess, bundled_plans
from hansho.sources.maps.kikikuru import ELEMENTS
from hansho.sources.maps.places import SIDE, place_of
from hansho.sources.polled import SourceSettings, build_sources
from tests.support.maps import storm
from tests.support.outside import NOW, serve_outside, tile
from tests.support.plans import plan_named

PLANS = [name for name in bundled_plans() if name != "kobe"]
PURPLE, ORANGE = (170, 0, 170), (255, 153, 0)


@pytest.fixture
async def outside(tmp_path):
    async with serve_outside(tmp_path) as served:
        yield served


async def polled(outside, plan, **settings):
    chosen = SourceSettings(amedas=False, **settings)
    for source in build_sources(plan, chosen, outside.folder, outside.session, outside.clock, outside.url):
        await outside.poll(source)
    return outside.situation


def mapped(plan):
    return [target for target in plan.targets.values() if target.hazard in ELEMENTS]


def paint(outside, element, point, colour):
    ((x, y), (offset,)), *_ = place_of([point], None).pixels.items()
    for path in outside.files:
        if path.endswith(f"/{element}/10/{x}/{y}.png"):
            outside.files[path] = tile({(offset % SIDE, offset // SIDE): colour})


@pytest.mark.parametrize("name", PLANS)
async def test_every_target_gets_its_colour_and_its_rain_from_a_few_tiles(outside, name):
    plan = plan_named(name)
    outside.files |= storm(plan, NOW, tile(background=(*PURPLE, 255)), tile(background=(*ORANGE, 255)))
    situation = await polled(outside, plan)
    names = [target.name for target in mapped(plan)]
    assert {each.target: each.colour for each in situation.colours.values()} == dict.fromkeys(names, "紫")
    rains = {(each.target, each.measure): each.mm for each in situation.rains.values()}
    assert rains == {(target, measure): 30 for target in names for measure in ("now", "forecast")}
    assert set(outside.requests.values()) == {1}
    assert len(outside.requests) <= 30


async def test_purple_over_one_hamlet_proposes_an_order_for_the_slopes(outside):
    plan = plan_named("kamifurano")
    outside.files |= storm(plan, NOW, tile(), tile())
    paint(outside, "land", plan.places["清富多世代交流センター"], PURPLE)
    found = assess(plan, await polled(outside, plan), NOW, {})
    assert {name: each.level for name, each in found.targets.items() if each.level} == {"土砂災害": 4}


@pytest.mark.parametrize(("own", "wet"), [([], {"ダム下流", "ダム上流"}), ([(42.41, 141.1)], {"ダム上流"})])
async def test_rain_is_read_where_the_plan_says_upstream_unless_the_site_says_otherwise(outside, own, wet):
    plan = plan_named("noboribetsu")
    outside.files |= storm(plan, NOW, tile(), tile())
    paint(outside, "rasrf", plan.places["鉱山町"], ORANGE)
    situation = await polled(outside, plan, targets={"胆振幌別川(ダム下流)": {"upstream_points": own}})
    assert {each.target for each in situation.rains.values() if each.mm} == {f"胆振幌別川({w})" for w in wet}


def test_every_district_is_on_the_map_but_the_one_that_has_no_published_position():
    plan = plan_named("noboribetsu")
    unread = {
        district
        for target in plan.targets.values()
        for district in target.districts
        if plan.places.get(district) not in target.points
    }
    assert unread == {"中登別町(紀文台地区)"}


@pytest.mark.parametrize(
    ("name", "code"),
    [("noboribetsu", "012301"), ("kamifurano", "014605"), ("fukagawa", "012289"), ("tsubetsu", "015440")],
)
def test_no_point_is_far_from_the_towns_own_shelters(corpus, name, code):
    features = json.loads((corpus / f"gauges/shelters/gsi_emergency_{code}.json").read_bytes())["features"]
    shelters = [each["geometry"]["coordinates"] for each in features]
    for north, east in (point for target in mapped(plan_named(name)) for point in target.points):
        assert any(abs(north - y) < 0.08 and abs(east - x) < 0.08 for x, y in shelters), (north, east)
