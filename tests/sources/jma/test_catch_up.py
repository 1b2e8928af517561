import asyncio
from datetime import timedelta

from hansho.observations.health import WEATHER_FEED
from hansho.observations.seismic import Quake
from hansho.sources.jma import late_run
from tests.support.telegrams import NOON, TOWN, minute, warnings, xml


def rain(server, name, at, feeds=("extra",), **more):
    address = f"{len(server.files)}_0_VPWW55_015000.xml"
    return server.list(xml(warnings(name, at=at, **more)), address, at=at, feeds=feeds)


def quake(server, at, feeds=("eqvol",), listed=None):
    telegram = xml(Quake(time=at, event_id=f"{at:%d%H%M}", intensities={TOWN: "6弱"}))
    return server.list(telegram, f"{len(server.files)}_0_VXSE53_010000.xml", at=listed or at, feeds=feeds)


def issued(telegrams):
    return sorted(each.issued for each in telegrams)


async def test_a_cold_start_takes_fresh_entries_as_news(watch):
    rain(watch.server, "レベル3大雨警報", minute(-5))
    quake(watch.server, minute(-40))
    await watch.poll()
    assert (issued(watch.sink.news), watch.sink.late, watch.sink.summaries) == (
        [minute(-40), minute(-5)],
        [],
        [],
    )


async def test_a_cold_start_restores_only_the_warning_in_force(watch):
    rain(watch.server, "レベル2大雨注意報", minute(-3000), ["extra_l"])
    rain(watch.server, "レベル3大雨警報", minute(-300), ["extra", "extra_l"])
    newest = rain(watch.server, "レベル4大雨危険警報", minute(-200), ["extra", "extra_l"])
    await watch.poll()
    watch.server.list(b"", "1_0_VPWW55_130000.xml")
    await watch.poll()
    assert watch.server.downloads() == {newest: 1}
    assert (watch.sink.news, watch.sink.summaries) == ([], [(None, 1)])


async def test_a_drill_or_a_broken_file_does_not_hide_the_real_warning_before_it(watch):
    rain(watch.server, "レベル3大雨警報", minute(-300))
    rain(watch.server, "レベル5大雨特別警報", minute(-200), drill=True)
    watch.server.list(b"<", "9_0_VPWW55_015000.xml", at=minute(-100))
    await watch.poll()
    assert [each.issued for each in watch.sink.late if not each.drill] == [minute(-300)]


async def test_of_a_week_of_snapshots_only_the_newest_is_downloaded(watch):
    for age in range(300, -1, -1):
        feeds = ["regular_l"] if age > 60 else ["regular", "regular_l"] if age > 5 else ["regular"]
        name = f"{age}_0_VPWS50_010000.xml"
        watch.server.list(
            b"" if age else xml(warnings(family="VPWS50")), name, at=minute(-10 * age), feeds=feeds
        )
    await watch.poll()
    assert watch.server.downloads() == {"0_0_VPWS50_010000.xml": 1}


async def test_after_downtime_all_that_was_missed_comes_late_in_one_run(running):
    running.clock.advance(timedelta(days=4))
    rain(running.server, "レベル4大雨危険警報", minute(100), ["extra_l"])
    quake(running.server, minute(200), ["eqvol_l"])
    rain(running.server, "レベル3大雨警報", minute(5500), ["extra"])
    quake(running.server, minute(5600))
    await running.restart()
    await running.poll(2)
    assert issued(running.sink.late) == [minute(100), minute(200), minute(5500), minute(5600)]
    assert (running.sink.news, running.sink.summaries) == ([], [(NOON, 4)])


async def test_an_old_quake_is_late_even_if_it_was_listed_just_now(watch):
    quake(watch.server, NOON - timedelta(days=3), listed=NOON)
    await watch.poll()
    assert (watch.sink.news, len(watch.sink.late), len(watch.sink.summaries)) == ([], 1, 1)


async def test_a_long_outage_of_the_network_is_downtime_too(running):
    running.server.faults["eqvol.xml"] = 503
    await running.poll()
    quake(running.server, minute(10))
    running.clock.advance(timedelta(days=2))
    running.server.faults.clear()
    await running.poll()
    assert (running.sink.news, running.sink.summaries) == ([], [(NOON, 1)])


async def test_the_long_feed_is_read_once_more_when_it_has_had_time_to_be_written(running):
    rain(running.server, "レベル3大雨警報", minute(-20), ["extra_l"])
    await running.poll()
    assert running.sink.late == []
    for _ in range(2):
        running.clock.advance(timedelta(minutes=66))
        await running.poll()
    assert issued(running.sink.late) == [minute(-20)]
    assert running.server.requests.count("extra_l.xml") == 2


async def test_a_long_feed_that_failed_is_asked_for_again(watch):
    watch.server.feeds["extra"] = []
    rain(watch.server, "レベル3大雨警報", minute(-2000), ["extra_l"])
    watch.server.faults["extra_l.xml"] = 500
    await watch.poll()
    watch.server.faults.clear()
    watch.clock.advance(timedelta(minutes=1))
    await watch.poll()
    assert len(watch.sink.late) == 1


async def test_a_long_feed_that_hangs_delays_neither_news_nor_the_summary(watch, monkeypatch):
    monkeypatch.setattr(late_run, "_WAIT_FOR_A_CATCH_UP", 0.1)
    release = watch.server.faults["extra_l.xml"] = asyncio.Event()
    rain(watch.server, "レベル3大雨警報", minute(-60))
    await watch.poll_until(lambda: watch.sink.summaries)
    assert watch.sink.fresh[WEATHER_FEED] == [True]
    rain(watch.server, "レベル4大雨危険警報", minute(-50), ["extra", "extra_l"])
    release.set()
    await watch.reader.settle()
    assert (issued(watch.sink.late), issued(watch.sink.news)) == ([minute(-60)], [minute(-50)])


async def test_silence_is_not_trusted_until_what_is_in_force_is_restored(watch):
    release = watch.server.faults[rain(watch.server, "レベル3大雨警報", minute(-60))] = asyncio.Event()
    await watch.poll(settle=False)
    assert WEATHER_FEED not in watch.sink.fresh
    release.set()
    await watch.reader.settle()
    assert watch.sink.fresh[WEATHER_FEED] == [True]


async def test_a_run_left_open_by_a_dead_process_is_ended_by_the_next(watch):
    watch.server.faults["extra_l.xml"] = asyncio.Event()
    rain(watch.server, "レベル3大雨警報", minute(-60))
    await watch.poll_until(lambda: watch.memory.urls)
    await watch.restart()
    assert watch.sink.summaries == []
    watch.server.faults.clear()
    await watch.poll(2)
    assert watch.sink.summaries == [(None, 1)]
