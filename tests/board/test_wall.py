"""The wall as a room sees it, at 1920 × 1080."""

import contextlib

import pytest
from aiohttp import web
from aiohttp.test_utils import TestServer
from playwright.async_api import expect

from hansho.board import pages
from hansho.criteria.loading.loader import bundled_plans
from hansho.headquarters.orders import deciding
from hansho.headquarters.status.mapping import SituationMap
from hansho.headquarters.status.overview import Overview
from tests.support import browser
from tests.support.headquarters import Headquarters
from tests.support.storms import give_areas, grid_of, report, tsunami, worst_storm

open_page = browser.open_page

WALL = {"width": 1920, "height": 1080}
PURPLE = "#aa00aa"

# Each line of text must be large enough, inside every box that holds it, and clear of every other line.
FAULTS = """() => {
  const faults = [], lines = [], root = document.documentElement;
  if (root.scrollHeight > innerHeight || root.scrollWidth > innerWidth) faults.push("the page scrolls");
  const walker = document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const node = walker.currentNode, owner = node.parentElement, text = node.data.trim();
    if (!text || !owner.checkVisibility() || owner.tagName === "title") continue;
    const size = parseFloat(getComputedStyle(owner).fontSize) * (owner.getScreenCTM?.().a ?? 1);
    if (size < 23.995) faults.push(`${size}px: ${text}`);
    const range = document.createRange();
    range.selectNodeContents(node);
    for (const { left, right, top, bottom } of range.getClientRects()) {
      const line = { text, left, right, top: (top + bottom - size) / 2, bottom: (top + bottom + size) / 2 };
      for (let holder = owner; holder; holder = holder.parentElement) {
        const box = holder.getBoundingClientRect();
        const out = [box.left - left, right - box.right, box.top - line.top, line.bottom - box.bottom];
        if (Math.max(...out) > 1) faults.push(`out of ${holder.tagName}#${holder.id}: ${text}`);
      }
      const crossed = (it) =>
        Math.min(it.right - left, right - it.left, it.bottom - line.top, line.bottom - it.top) > 2;
      faults.push(...lines.filter(crossed).map((other) => `${text} over ${other.text}`));
      lines.push(line);
    }
  }
  for (const box of document.querySelectorAll(".columns, .column, .foot, .panel, .panel ul")) {
    if (box.scrollHeight > box.clientHeight + 1) faults.push(`overflows: ${box.className} ${box.id}`);
  }
  return faults;
}"""


def fragment_of(hq, is_slack_down=False):
    state, config = hq.state, hq.config
    situation = SituationMap(state, config, hq.now)
    overview = Overview(state, config, state.assessed(config.assessor, hq.now), hq.now)
    picture = pages.map_svg(situation.contents, config.words.language)
    return pages.status(overview, situation, picture, is_slack_down)


@pytest.fixture
async def open_wall(open_page):
    """Serves the board of a headquarters that has no store."""
    async with contextlib.AsyncExitStack() as stack:

        async def open_(hq, is_slack_down=False, viewport=WALL):
            async def answer(request):
                text = fragment_of(hq, is_slack_down)
                if request.path == "/board":
                    text = pages.page("board", hq.config.words, headquarters="", place="", fragment=text)
                assets = pages.assets()
                headers = {"Content-Security-Policy": assets.policy, "X-Board-Version": assets.version}
                return web.Response(text=text, content_type="text/html", headers=headers)

            app = web.Application()
            app.add_routes([web.get("/board", answer), web.get("/board/picture", answer)])
            server = await stack.enter_async_context(TestServer(app, host="127.0.0.1"))
            return await open_page(str(server.make_url("/board")), viewport)

        yield open_


async def assert_every_turn_is_readable(page):
    """Turns the panels until every row has had its time on the wall."""
    rows, seen = page.locator(".panel li"), set()
    for _ in range(await rows.count()):
        assert await page.evaluate(FAULTS) == []
        seen |= set(await rows.evaluate_all("all => all.flatMap((row, n) => (row.hidden ? [] : [n]))"))
        if len(seen) == await rows.count():
            return
        await page.evaluate("turnPages()")
    pytest.fail("some rows are never shown")


@pytest.mark.parametrize("plan", bundled_plans())
async def test_in_the_worst_storm_nothing_is_under_24_pixels_or_cut_off(plan, open_wall):
    page = await open_wall(worst_storm(plan))

    await assert_every_turn_is_readable(page)
    assert "hansho" not in await page.locator("main").inner_text()


@pytest.mark.parametrize("language", ["ja", "en"])
async def test_it_still_fits_in_a_drill_with_slack_down_and_a_file_that_lacks_districts(
    language, open_wall, tmp_path
):
    hq = worst_storm("noboribetsu", language, drill=True)
    give_areas(hq, tmp_path, grid_of(hq.config.plan.districts[::2]))

    await assert_every_turn_is_readable(await open_wall(hq, is_slack_down=True))


async def test_ten_rivers_in_flood_are_in_view_at_once_each_with_its_hydrograph(open_wall):
    page = await open_wall(worst_storm("noboribetsu"))

    await expect(page.locator("#rivers li:visible svg")).to_have_count(10)
    assert (await page.locator("#map").bounding_box())["x"] == pytest.approx((1920 - 840) / 2, abs=1)


async def test_a_rising_river_has_a_hydrograph_a_calm_one_has_none_and_a_silent_one_is_unknown(open_wall):
    hq = Headquarters()
    hq.reads(登別橋="0.50")
    for level in ("0.50", "0.70"):
        hq.reads(来福橋=level, 相生橋="0.50", after=20)
    rivers = (await open_wall(hq)).locator("#rivers li")

    await expect(rivers.filter(has=rivers.page.locator("svg"))).to_contain_text(["来福橋"])
    await expect(rivers.locator("svg")).to_have_count(1)
    await expect(rivers.filter(has_text="登別橋")).to_contain_text("不明（最後は0.50m）")


async def test_what_waits_is_striped_and_names_its_decider_and_what_is_issued_is_solid(open_wall):
    hq = Headquarters()
    hq.reads(来福橋="2.25")
    page = await open_wall(hq)
    headline = page.locator(".headline").first
    district = page.locator("#map path", has_text="中央町1丁目").last

    await expect(page.locator("#waiting li").first).to_contain_text("市長 見本 首長")
    await expect(district).to_have_attribute("fill", f"url(#hatch-{PURPLE[1:]})")
    assert "gradient" in await headline.evaluate("each => getComputedStyle(each).backgroundImage")

    hq.approve()

    await expect(district).to_have_attribute("fill", PURPLE)
    await expect(headline).to_have_css("background-image", "none")
    await expect(page.locator("#orders")).to_contain_text("警戒レベル4 避難指示")


async def test_long_words_are_shown_whole_and_a_hydrograph_takes_the_room_that_is_left(open_wall):
    hq, reason = Headquarters(), "".join(f"第{n}班が現地を確認しています。" for n in range(30))
    for level in ("1.84", "2.25"):
        hq.reads(来福橋=level, after=10)
    hq.do(deciding.decline, hq.mayor, *hq.card, reason)
    report(hq, "中央町1〜2丁目 来福橋の下流200m(左岸)、旧道の踏切を越えた先にある資材置き場のあたり")
    page = await open_wall(hq)

    await assert_every_turn_is_readable(page)
    text = await page.locator(".columns").text_content()
    assert "…" not in text and all(f"{each}。" in text for each in reason.split("。"))
    assert (await page.locator("#rivers svg").bounding_box())["width"] > 360
    await expect(page.locator("#unmapped .pin")).to_contain_text(["#1", "来福橋"])


async def test_a_declined_level_stays_in_view(open_wall):
    hq = Headquarters()
    hq.reads(来福橋="1.95")
    hq.do(deciding.decline, hq.mayor, *hq.card, "水位計の故障")
    page = await open_wall(hq)

    await expect(page.locator("#waiting")).to_contain_text("水位計の故障")
    await expect(page.locator("#waiting")).to_contain_text("基準はレベル3")


async def test_the_countdown_follows_the_tsunami_and_never_reads_as_all_clear(open_wall):
    hq = Headquarters("kobe")
    tsunami(hq, minutes=None)
    page = await open_wall(hq)
    figure = page.locator("#tsunami .figure")

    await expect(figure).to_have_text("到達時刻は不明")
    await expect(page.locator("#unmapped .waiting")).to_contain_text("津波避難対象地区")
    tsunami(hq, minutes=25)
    await expect(figure).to_have_text("あと25分")
    hq.wait(minutes=26)
    await expect(figure).to_have_text("到達予想時刻を経過")
    tsunami(hq, minutes=10)
    tsunami(hq, minutes=None, arrival_note="第１波の到達を確認")
    await expect(figure).to_have_text("第１波の到達を確認")
