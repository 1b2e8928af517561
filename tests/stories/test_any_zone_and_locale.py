"""A machine on Los Angeles time whose locale knows only ASCII, with files named in Japanese."""

import asyncio
import os
import sys
from datetime import datetime

import pytest

from hansho.records import JST
from tests.support import process
from tests.support.plans import SMALL_PLAN
from tests.support.town import CHANNEL, MAYOR

bot = process.bot
ABROAD = {"TZ": "America/Los_Angeles", "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
CASES = """\
plan: 計画.yaml
cases:
- {name: 夕方, at: "2026-08-10T17:00+09:00", given: {water: {見本橋: 2.5}}}
"""


@pytest.fixture
def both_ways(hansho, tmp_path, monkeypatch):
    """What a command prints, once it is seen to print the same abroad."""
    monkeypatch.chdir(tmp_path)

    async def run(*arguments, up_to=None):
        pipes = {"stdout": asyncio.subprocess.PIPE, "stderr": asyncio.subprocess.PIPE}
        command = (sys.executable, "-m", "hansho", *arguments)
        abroad = await asyncio.create_subprocess_exec(*command, env=os.environ | ABROAD, **pipes)
        here = await asyncio.to_thread(hansho, *arguments)
        out, err = await abroad.communicate()
        assert (abroad.returncode, err.decode()) == (0, here.err)
        assert out.decode().splitlines()[:up_to] == here.out.splitlines()[:up_to]
        return here.out

    return run


async def test_check_evaluate_and_read_print_the_same(both_ways, tmp_path):
    (tmp_path / "計画.yaml").write_text(SMALL_PLAN + "      4-1: {during: evening}\n", "utf-8")
    (tmp_path / "事例.yaml").write_text(CASES, "utf-8")
    (tmp_path / "水位.csv").write_text("日時,見本橋\n2026/08/10 02:10,2.25\n", "cp932")
    assert "計画.yaml:8" in await both_ways("check", "計画.yaml")
    assert '"見本川": 4' in await both_ways("evaluate", "事例.yaml", "--json")
    assert "2026-08-10T02:10:00+09:00" in await both_ways("read", "readings", "水位.csv", "--json")


async def test_the_bot_runs_on_japans_time_and_its_log_prints_the_same(bot, both_ways, monkeypatch):
    site = bot.folder / "hansho.toml"
    (bot.folder / "staff.csv").rename(bot.folder / "職員名簿.csv")
    site.write_text(site.read_text("utf-8").replace("staff.csv", "職員名簿.csv"), "utf-8")
    (bot.folder / ".env").write_text("HANSHO_DATA_DIR=記録\n", "utf-8")
    del bot.environment["HANSHO_DATA_DIR"]
    bot.environment |= ABROAD
    await bot.start()
    before = datetime.now(JST)
    await bot.reads("来福橋", 2.25)
    times = {f"{moment:%H:%M}観測" for moment in (before, datetime.now(JST))}
    card = await bot.slack.wait_message(CHANNEL, "避難指示", button="approve")
    assert any(time in card.all_text for time in times)
    assert (await bot.slack.press(MAYOR, card, "approve")).ok
    bot.process.terminate()
    assert await bot.process.wait() == 0 and (bot.folder / "記録").is_dir()
    monkeypatch.setenv("HANSHO_DATA_DIR", "記録")
    # The last line holds the time of the export itself.
    assert "見本 首長" in await both_ways("log", up_to=-1)
