"""What went wrong elsewhere, one story each."""

from datetime import timedelta

import pytest

from hansho.observations.risk import Rain
from hansho.observations.water import WaterForecast
from hansho.observations.weather import Warnings
from hansho.sandbox.telegrams import warning_named
from tests.support.announcements import districts_in
from tests.support.dms import (
    DELIVER,
    PROPOSAL,
    REMINDER,
    TELEPHONE,
    allow_call_in_questions,
    allow_deliveries,
    allow_judgements,
    allow_proposals,
    allow_wake_ups,
    expect_call,
    expect_proposal,
)
from tests.support.town import DEPUTY, MAYOR

HOROBETSU = "胆振幌別川(ダム下流)"


@pytest.fixture
async def card(town):
    await town.gauge("来福橋").reads("2.25")
    await town.channel.expect("氾濫危険水位 2.22mに到達")
    await expect_proposal(town, "避難指示")
    return await town.channel.expect("避難指示", button="approve")


async def test_iwaizumi_2016_a_met_clause_goes_straight_to_the_mayor_and_escalates(town):
    allow_call_in_questions(town)
    allow_wake_ups(town)
    await town.gauge("来福橋").reads("2.25")
    await town.channel.expect("氾濫危険水位 2.22mに到達")
    card = await town.channel.expect("避難指示", button="approve")
    await town.mayor.expect_dm("避難指示", button="approve")
    await town.officer.expect_dm("承認者に電話してください", "090-0000-0001")
    for minutes in (5, 10, 15):
        await town.clock.advance(minutes=5)
        reminder = await town.mayor.expect_dm(REMINDER, "02:10の提案", button="approve")
        await town.deputy.expect_dm(PROPOSAL if minutes == 5 else REMINDER)
        await town.officer.expect_dm(TELEPHONE, "090-0000-0002")
    assert not any("090-0000" in message.all_text for message in town.slack.messages(card.channel))
    await town.mayor.press(reminder, "approve")
    assert "承認されました" in town.slack.latest(reminder).text
    assert not any(TELEPHONE in each.all_text for each in town.slack.dms(town.officer.id))
    await town.officer.expect_dm(DELIVER, button="route_sent")
    await town.channel.expect("伝達チェックリスト")
    assert await town.orders() == [(HOROBETSU, 4, MAYOR)]


async def test_izu_oshima_2013_the_deputy_decides_when_the_mayor_is_silent(town, card):
    allow_deliveries(town)
    allow_wake_ups(town)
    await town.deputy.dms.expect_nothing()
    await town.clock.advance(minutes=5)
    await town.mayor.expect_dm(REMINDER)
    await town.officer.expect_dm(TELEPHONE, "副市長")
    await town.deputy.press(await town.deputy.expect_dm("避難指示"), "approve")
    await town.channel.expect("伝達チェックリスト")
    assert await town.orders() == [(HOROBETSU, 4, DEPUTY)]
    assert "市長 見本 首長の代行" in town.slack.latest(card).all_text


async def test_izu_oshima_2013_a_call_up_needs_nobody_to_start_it(open_town):
    town = await open_town(plan="kamifurano")
    allow_wake_ups(town)
    allow_judgements(town)
    await town.agency_warns("レベル5大雨特別警報")
    await town.channel.expect("レベル5大雨特別警報 発表（")
    await town.channel.expect("第3非常配備", button="rollcall")
    await expect_call(town.everyone, "第3非常配備")
    await town.officer.expect_dm("施設へ早めの連絡")
    await town.officer.expect_dm("巡視を出してください")


async def test_joso_2015_every_text_has_every_district_and_every_route_is_chased(town, card):
    allow_call_in_questions(town)
    allow_wake_ups(town)
    await town.mayor.press(card, "approve")
    await town.officer.expect_dm(DELIVER)
    checklist = await town.channel.expect("伝達チェックリスト", "緊急速報メール")
    (order,) = (await town.status())["orders"]
    (record,) = await town.events("order")
    for text in record.texts[0]:
        if text.medium in ("radio", "van", "cell", "mail", "x"):
            assert set(districts_in(text)) == set(order["districts"])
            posted = await town.threads.expect(town.tenant.config.words(f"media.{text.medium}") + "の文面")
            assert all(part in posted.all_text for part in text.parts)
    cell = next(n for n, task in enumerate(record.tasks) if task.medium == "cell")
    for button in checklist.buttons:
        if button.action_id == "route_sent" and not button.value.endswith(f"|{cell}"):
            await town.officer.press(checklist, button)
    await town.clock.advance(minutes=10)
    chase = await town.channel.expect("まだ伝達できていません", record.tasks[cell].name)
    assert "防災行政無線" not in chase.text
    await town.officer.expect_dm(DELIVER, "承認から10分", record.tasks[cell].name)


async def test_atami_2021_a_hold_has_a_reason_and_expires_and_the_gap_stays_in_view(town):
    town.channel.allow("mに到達", "伝達チェックリスト", "まだ伝達できていません")
    allow_proposals(town)
    allow_deliveries(town)
    allow_wake_ups(town)
    await town.gauge("来福橋").reads("1.95")
    await town.mayor.press(await town.channel.expect("高齢者等避難", button="approve"), "approve")
    await town.clock.advance(minutes=1)
    await town.gauge("来福橋").reads("2.25")
    card = await town.channel.expect("避難指示", button="approve")
    await town.mayor.press(card, "hold")
    await town.mayor.submit({"reason": "雨は弱まる見込み", "minutes": "20"})
    await town.clock.advance(minutes=19)
    assert "保留中" in town.slack.latest(card).text
    status = town.slack.latest(town.opening[0]).all_text
    assert all(text in status for text in (HOROBETSU, "保留", "19分"))
    await town.clock.advance(minutes=1)
    await town.threads.expect("保留の期限が来ました")
    await town.mayor.expect_dm(REMINDER)
    # The request to telephone comes again with the reminder, and the first one was withdrawn.
    await town.officer.expect_dm(TELEPHONE, "警戒レベル4 避難指示")
    await town.officer.expect_dm("保留中です")


async def test_kanagawa_2022_telegrams_that_change_nothing_here_wake_nobody(town):
    allow_wake_ups(town)
    await town.agency_warns("暴風警報")
    await town.channel.expect("暴風警報 発表")
    posts = len(town.slack.calls_to("chat.postMessage"))
    elsewhere = (warning_named("レベル5大雨特別警報"),)
    for _ in range(5):
        await town.agency_warns("暴風警報")
        await town.agency_sends(
            Warnings(time=town.clock.now(), area="0120500", family="VPWW55", in_force=elsewhere)
        )
    assert len(town.slack.calls_to("chat.postMessage")) == posts


async def test_wakayama_2018_a_drill_telegram_reaches_nobody(town):
    drill = Warnings(
        time=town.clock.now(),
        area="0123000",
        family="VPWW55",
        in_force=(warning_named("レベル5大雨特別警報"),),
        drill=True,
    )
    await town.agency_sends(drill)
    await town.channel.expect_nothing()
    assert (await town.status())["warnings"] == []


async def test_hawaii_2018_a_correction_is_ready_on_the_order_itself(town, card):
    allow_deliveries(town)
    allow_wake_ups(town)
    town.channel.allow("伝達チェックリスト")
    await town.mayor.press(card, "approve")
    await town.mayor.press(town.slack.latest(card), "correct")
    await town.mayor.submit({f"districts:{HOROBETSU}": ""})
    await expect_proposal(town, "避難指示の取消")
    await town.mayor.press(await town.channel.expect("取消", "誤って含めた地区", button="approve"), "approve")
    assert await town.orders() == []
    await town.channel.expect("高齢者等避難", button="approve")
    await expect_proposal(town, "高齢者等避難")
    assert "終了：警戒レベル4" in town.slack.latest(card).all_text
    assert town.slack.latest(card).buttons == []
    _, index = await town.request("GET", "/cap/")
    assert index.count("<entry>") == 2


async def test_chiba_2019_a_silent_gauge_is_unknown_and_is_announced(town):
    allow_wake_ups(town)
    await town.gauge("来福橋").reads("1.50")
    await town.clock.advance(minutes=31)
    await town.channel.expect("水位計 来福橋", "安全という意味ではありません", f"{HOROBETSU} 3-1")
    await town.clock.advance(minutes=60)
    await town.channel.expect_nothing()
    await town.gauge("来福橋").reads("1.52")
    await town.threads.expect("復旧", "来福橋")


async def test_mie_2014_a_doubtful_reading_is_shown_as_doubtful_and_orders_nobody_out(town):
    allow_wake_ups(town)
    await town.gauge("来福橋").reads("0.50", "0.51", "7.46")
    await town.channel.expect("mに到達", "7.46m", "疑わしい値")
    card = await town.channel.expect("緊急安全確保", "疑わしい観測値", button="approve")
    await expect_proposal(town, "緊急安全確保")
    await town.officer.types("/hq 誤観測")
    spike = next(label for label in town.officer.modal.options("readings") if "7.46" in label)
    await town.officer.submit({"readings": [spike], "reason": "カメラでは平常"})
    await town.channel.expect("誤りとして取り消しました", "カメラでは平常", "見本 当直")
    await town.channel.expect("下回りました")
    shown = town.slack.latest(card).text
    assert "基準を下回っています" in shown and "その後  胆振幌別川 来福橋 0.51m" in shown
    assert await town.orders() == []


async def test_hiroshima_2014_a_forecast_never_cancels_an_observation(town, card):
    allow_deliveries(town)
    allow_wake_ups(town)
    now = town.clock.now()
    falling = WaterForecast(time=now, gauge="来福橋", points=((now + timedelta(hours=1), 1),))
    await town.tenant.take([falling, Rain(time=now, target=HOROBETSU, measure="forecast", mm=1)])
    await town.settle()
    assert "下回" not in town.slack.latest(card).all_text
    await town.mayor.press(card, "approve")
    await town.channel.expect("伝達チェックリスト")
    assert await town.orders() == [(HOROBETSU, 4, MAYOR)]
