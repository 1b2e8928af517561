import aiohttp
import pytest

from hansho.clock import ScriptedClock
from hansho.observations.health import QUAKE_FEED, WEATHER_FEED
from hansho.observations.seismic import Quake
from hansho.observations.weather import RiverBulletin
from hansho.sandbox.feeds import ScriptedFeeds
from hansho.sources.jma.atom import read_feed
from tests.support.feeds import Watch
from tests.support.telegrams import NOON, SECTION, TOWN, minute, warnings, xml


@pytest.fixture
async def feeds():
    feeds = ScriptedFeeds(clock := ScriptedClock(NOON))
    feeds.clock = clock
    await feeds.start()
    yield feeds
    await feeds.stop()


@pytest.fixture
async def session():
    async with aiohttp.ClientSession() as session:
        yield session


async def test_each_telegram_is_listed_in_the_agencys_feed_for_it(feeds, session):
    feeds.publish(xml(warnings()), office="015000", at=minute(-11 * 60))
    feeds.publish(xml(RiverBulletin(time=NOON, section=SECTION, level=2)))
    feeds.publish(xml(warnings(family="VPWS50")))
    feeds.publish(b"broken", type="VXSE53")
    listed = {}
    for name in ("extra", "extra_l", "regular", "eqvol"):
        async with session.get(f"{feeds.url}{name}.xml") as response:
            listed[name] = [each.product.type for each in read_feed(await response.read())]
    assert listed == {
        "extra": ["VXKO"],
        "extra_l": ["VXKO", "VPWW55"],
        "regular": ["VPWS50"],
        "eqvol": ["VXSE53"],
    }


async def test_an_unchanged_feed_answers_304_and_a_downed_one_503(feeds, session):
    async def ask(tag=""):
        async with session.get(f"{feeds.url}extra.xml", headers={"If-None-Match": tag}) as response:
            return response.status, response.headers.get("ETag")

    _, tag = await ask()
    assert await ask(tag) == (304, tag)
    feeds.publish(xml(warnings()))
    assert (await ask(tag))[0] == 200
    feeds.down = True
    assert (await ask(tag))[0] == 503


async def test_the_real_reader_follows_it(feeds, session):
    watch = Watch(feeds, session)
    await watch.poll(2)
    path = feeds.publish(xml(Quake(time=NOON, event_id="1", intensities={TOWN: "5強"})))
    await watch.poll(2)
    assert ([each.type for each in watch.sink.news], feeds.requests.count(path)) == (["VXSE53"], 1)
    assert watch.sink.fresh == {WEATHER_FEED: [True], QUAKE_FEED: [True]}
