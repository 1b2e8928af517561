from dataclasses import replace
from datetime import timedelta
from decimal import Decimal

import pytest

from hansho.criteria import load_plan
from hansho.headquarters.step import Refusal
from hansho.headquarters.watch.intake import enter
from hansho.observations.water import Reading, ReadingStruck
from tests.support.headquarters import Headquarters, plan_named, sample_people
from tests.support.plans import small_plan


@pytest.fixture
def hq():
    return Headquarters()


def crossings(hq):
    return [(each.rising, [mark.name for mark in each.marks]) for each in hq.of_kind("crossing")]


def test_a_crossing_gives_value_mark_time_and_rate(hq):
    hq.reads(来福橋="1.60")
    hq.reads(来福橋="1.80", after=10)
    (crossing,) = hq.of_kind("crossing")
    assert crossing.summary(hq.config.words) == (
        "胆振幌別川 来福橋が氾濫注意水位 1.76mに到達　水位 1.80m（02:20観測、10分で+0.20m）"
    )


def test_several_marks_in_one_step_are_one_post(hq):
    hq.reads(来福橋="2.25")
    hq.reads(来福橋="1.20", after=60)
    assert crossings(hq) == [
        (True, ["氾濫注意", "避難判断", "氾濫危険"]),
        (False, ["氾濫危険", "避難判断", "氾濫注意"]),
    ]


def test_a_river_hovering_at_a_mark_is_told_once(hq):
    for metres in ["1.76", "1.75", "1.77", "1.72", "1.78", "1.74"] * 5:
        hq.reads(来福橋=metres, after=10)
    assert crossings(hq) == [(True, ["氾濫注意"])]


def test_damping_never_delays_a_rise(hq):
    for metres in ("1.76", "1.75", "1.93", "1.80", "1.93"):
        hq.reads(来福橋=metres, after=10)
    assert crossings(hq) == [
        (True, ["氾濫注意"]),
        (True, ["避難判断"]),
        (False, ["避難判断"]),
        (True, ["避難判断"]),
    ]


def test_a_river_that_stays_just_under_a_mark_is_said_to_have_fallen_after_an_hour(hq):
    hq.reads(来福橋="1.76")
    for _ in range(6):
        hq.reads(来福橋="1.74", after=10)
    assert len(crossings(hq)) == 1
    hq.reads(来福橋="1.74", after=10)
    assert crossings(hq)[-1] == (False, ["氾濫注意"])


def test_a_peak_in_the_middle_of_a_late_batch_still_reaches_the_mayor(hq):
    levels = {20: "1.50", 10: "2.25", 0: "1.60"}
    hq.sees(
        *(
            Reading(gauge="来福橋", time=hq.now - timedelta(minutes=n), metres=Decimal(m))
            for n, m in levels.items()
        )
    )
    (proposal,) = hq.proposals
    assert (proposal.draft.level, proposal.draft.parts[0].standing) == (4, "fallen")


def test_a_reading_from_the_future_is_doubtful_and_masks_no_later_one(hq):
    hq.sees(Reading(gauge="来福橋", time=hq.now + timedelta(days=1), metres=Decimal("0.50")))
    assert hq.state.situation.series("来福橋").latest().doubts == ("future",)
    hq.reads(来福橋="2.25", after=10)
    assert [proposal.draft.level for proposal in hq.proposals] == [4]


def test_a_struck_reading_stays_on_record_and_hides_no_true_rise(hq):
    hq.reads(来福橋="2.25")
    struck = ReadingStruck(time=hq.now, gauge="来福橋", reading_time=hq.now, reason="流木")
    with pytest.raises(Refusal, match="not_an_officer"):
        hq.do(enter, hq.clerk, [struck])
    record = hq.do(enter, hq.officer, [struck]).events[0]
    assert record.permanent
    assert "流木" in record.summary(hq.config.words)
    assert hq.proposals[0].draft.parts[0].standing == "unknown"
    hq.reads(来福橋="1.80", after=10)
    assert crossings(hq)[-1] == (True, ["氾濫注意"])


def test_a_low_reading_from_the_future_hides_no_real_flood(hq):
    future = Reading(gauge="来福橋", time=hq.now + timedelta(hours=9), metres=Decimal("1.00"))
    hq.sees(future, Reading(gauge="来福橋", time=hq.now - timedelta(minutes=3), metres=Decimal("2.30")))
    assert hq.proposals[0].draft.parts[0].standing == "met"
    assert [rising for rising, _ in crossings(hq)] == [True]


def test_a_river_that_has_turned_is_said_to_be_rising(hq):
    for metres in ("3.30", "3.10", "2.90", "2.80", "2.85", "3.10"):
        hq.reads(相生橋=metres, after=10)
    assert hq.of_kind("crossing")[-1].change == (Decimal("0.30"), timedelta(minutes=20))


def test_an_old_reading_is_told_as_old_and_in_the_thread(hq):
    step = hq.sees(Reading(gauge="来福橋", time=hq.now - timedelta(hours=5), metres=Decimal("2.30")))
    told = next(each for each in step.messages.values() if each.news and each.news.kind == "crossing")
    assert told.under is not None
    assert told.news.summary(hq.config.words).startswith("【5時間前の観測】")
    assert hq.proposals == []


def test_a_mark_that_the_plan_raises_above_the_river_is_not_told_as_a_fall(tmp_path):
    hq = Headquarters(
        small_plan(tmp_path, "4-1: {water: {reaches: 氾濫危険}}"),
        people=sample_people(plan_named("noboribetsu")),
    )
    height = hq.config.plan.gauges["見本橋"].marks["氾濫危険"]
    hq.reads(見本橋=str(height))
    file = tmp_path / "plan.yaml"
    file.write_text(file.read_text("utf-8").replace(f"氾濫危険: {height}", "氾濫危険: 9.50"), "utf-8")
    hq.config = replace(hq.config, plan=load_plan(file))
    hq.do()
    said = hq.of_kind("crossing")[-1].summary(hq.config.words)
    assert said.startswith("計画の変更により") and "下回りました" not in said
    hq.reads(見本橋="0.50", after=600)
    assert "下回りました" in hq.of_kind("crossing")[-1].summary(hq.config.words)
