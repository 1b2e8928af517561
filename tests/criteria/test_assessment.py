"""What only the live bot meets: data that ages, feeds that stop, telegrams of either era."""

from datetime import timedelta
from decimal import Decimal

import pytest

from hansho.criteria import assess
from hansho.observations.health import WEATHER_FEED, SourceHealth
from hansho.observations.reports import SignSeen
from hansho.observations.risk import Rain, RiskColour
from hansho.observations.seismic import Quake
from hansho.observations.situation import Situation
from hansho.observations.water import Reading
from hansho.observations.weather import Grade, Warnings, WeatherWarning
from tests.support.plans import NOON, assessed, clause_of, plan_named, situation_of, small_plan

RIVER = "胆振幌別川(ダム下流)"
FALLING = ["2.1", "2.0", "1.9", "1.8", "1.7", "1.6", "1.5"]


def later(**length):
    return NOON + timedelta(**length)


@pytest.fixture
def town():
    return plan_named("noboribetsu")


def test_with_no_data_nothing_is_met_lifted_or_asked_and_nothing_is_called_safe(town):
    found = assess(town, Situation(), NOON, {RIVER: 4})
    assert all(target.level is None and target.unknown for target in found.targets.values())
    assert (found.targets[RIVER].lift.truth, found.questions) == (None, [])


@pytest.mark.parametrize(("metres", "truth"), [("2.30", True), ("1.00", False)])
def test_a_reading_counts_until_it_is_too_old(town, metres, truth):
    found = [assessed(town, {"water": {"来福橋": metres}}, now=later(minutes=age)) for age in (30, 31)]
    assert [clause_of(each, RIVER, "4-1").truth for each in found] == [truth, None]


def test_a_value_before_a_gap_may_meet_a_clause_but_cannot_fail_one_or_lift(town):
    found = assessed(town, {"water": {"来福橋": ["2.2", *FALLING[:2], None]}, "issued": {RIVER: 4}})
    assert [clause_of(found, RIVER, each).truth for each in ("3-1", "4-1")] == [True, None]
    assert found.targets[RIVER].lift.truth is None


def test_a_doubtful_reading_meets_a_clause_says_so_and_lifts_nothing(town):
    spike = Reading(time=NOON, gauge="来福橋", metres=Decimal(9), doubts=("spike",))
    assert clause_of(assessed(town, {}, spike), RIVER, "5-2").facts()[0].doubts == ("spike",)
    drop = spike.model_copy(update={"metres": Decimal(0)})
    found = assessed(town, {"water": {"来福橋": FALLING}, "issued": {RIVER: 4}}, drop)
    assert found.targets[RIVER].lift.truth is None


def test_while_the_feed_is_down_a_known_warning_stands_and_an_unheard_one_is_unknown(town):
    down = SourceHealth(time=later(minutes=1), source=WEATHER_FEED, fresh=False)
    found = assessed(town, {"warnings": ["レベル3大雨警報"], "kikikuru": {"来馬川(上流)": "紫"}}, down)
    assert [clause_of(found, "来馬川(上流)", each).truth for each in ("3-2", "4-2")] == [True, None]


def test_an_expired_colour_is_unknown():
    purple = RiskColour(time=NOON, expires=later(minutes=30), target="土砂災害", colour="紫")
    found = [assessed(plan_named("kamifurano"), {}, purple, now=later(minutes=age)) for age in (29, 30)]
    assert [clause_of(each, "土砂災害", "4-2").truth for each in found] == [True, None]


@pytest.mark.parametrize(("condition", "level"), [("土砂災害", 3), ("土砂災害、浸水害", 3), ("浸水害", None)])
def test_an_archived_rain_warning_speaks_for_the_hazard_in_its_brackets(condition, level):
    warning = WeatherWarning(
        hazard="大雨", grade=Grade.WARNING, name="大雨警報", code="03", condition=condition
    )
    telegram = Warnings(time=NOON, area="0146000", family="VPWW53", legacy=True, in_force=(warning,))
    found = assessed(plan_named("kamifurano"), {"kikikuru": {"土砂災害": "赤"}}, telegram)
    assert (found.targets["土砂災害"].level, found.posture) == (level, "第1非常配備")


def test_the_agency_level_stands_beside_the_level_that_the_criteria_give(town):
    found = assessed(town, {"warnings": ["レベル4大雨危険警報", "レベル5土砂災害特別警報"]}).targets[RIVER]
    assert (found.agency_level, found.level) == (4, None)


def test_a_river_that_outruns_its_forecast_does_not_lose_its_level():
    higher = Reading(time=later(minutes=20), gauge="納内", metres=Decimal("59.7"))
    given = {"water": {"納内": "59.2"}, "water_forecast": {"納内": "59.6"}}
    assert assessed(plan_named("fukagawa"), given, higher, now=higher.time).targets["石狩川"].level == 3


def asked(found):
    return [question.clause for question in found.questions if question.subject == RIVER]


def test_a_judgement_is_asked_only_once_the_measurable_part_holds(town):
    rain = {"rain": {RIVER: {"forecast": "40"}}}
    assert [asked(assessed(town, {"water": {"来福橋": m}, **rain})) for m in ("1.76", None)] == [[], []]
    (question,) = assessed(town, {"water": {"来福橋": "1.77"}, **rain}).questions
    assert (question.clause, question.level) == ("3-4", 3)
    assert [fact.input for fact in question.facts] == ["water:来福橋", f"rain:{RIVER}"]


def test_a_dry_forecast_does_not_cancel_the_rain_that_is_falling(town):
    given = {"water": {"来福橋": "1.8"}, "rain": {RIVER: {"now": "90", "forecast": "1"}}}
    assert asked(assessed(town, given)) == ["3-4"]


def test_nobody_is_asked_about_a_level_that_is_met_or_in_force(town):
    given = {"water": {"来福橋": "2.0"}, "rain": {RIVER: {"forecast": "40"}}}
    assert asked(assessed(town, given)) == ["4-4"]
    assert asked(assessed(town, {**given, "issued": {RIVER: 4}})) == []


def test_an_answer_lapses_and_the_question_comes_back(town):
    given = {"reports": {RIVER: ["dam_release"]}, "confirmed": {RIVER: ["5-3"]}}
    before, after = (assessed(town, given, now=later(minutes=age)) for age in (179, 180))
    assert (before.targets[RIVER].level, asked(before)) == (5, [])
    assert (after.targets[RIVER].level, asked(after)) == (4, ["5-3"])


def test_after_a_breach_an_officer_must_confirm_the_lifting(town):
    closed = SignSeen(time=later(hours=-5), report_id="1", target=RIVER, sign="overflow", standing=False)
    given = {"water": {"来福橋": FALLING}, "issued": {RIVER: 5}}
    waiting = assessed(town, given, closed)
    assert (waiting.targets[RIVER].lift.truth, asked(waiting)) == (None, ["lift"])
    assert assessed(town, {**given, "confirmed": {RIVER: ["lift"]}}, closed).targets[RIVER].lift.truth


def test_evidence_is_of_the_moment_of_assessment(town):
    situation = situation_of(town, {"water": {"来福橋": "2.25"}})
    result = clause_of(assess(town, situation, NOON, {}), RIVER, "4-1")
    same_data = clause_of(assess(town, situation, later(minutes=5), {}), RIVER, "4-1")
    situation.add(Reading(time=later(minutes=10), gauge="来福橋", metres=Decimal(1)))
    assert result.facts()[0].value == Decimal("2.25")
    assert result.facts() == same_data.facts()


@pytest.mark.parametrize(
    ("given", "clause", "cause"),
    [
        ({"reports": {RIVER: ["dam_release"]}}, "4-2", "dam"),
        ({"reports": {RIVER: ["levee_failing"]}}, "5-1", "levee"),
        ({"reports": {RIVER: ["overflow", "levee_failing"]}}, "5-1", "overflow"),
        ({"warnings": ["暴風警報"], "outlook": {"大雨": 4}}, "4-6", "gale"),
        ({"water": {"来福橋": "1.8"}, "confirmed": {RIVER: ["3-4"]}}, "3-4", "water"),
    ],
)
def test_the_cause_told_to_residents_is_what_met_the_clause(town, given, clause, cause):
    assert clause_of(assessed(town, given), RIVER, clause).cause == cause


@pytest.mark.parametrize(
    ("condition", "levels", "truth"),
    [
        ("{reaches: 2.00, for: 20min}", ["1.9", "2.0", "2.1", "2.0"], True),
        ("{reaches: 2.00, for: 20min}", ["2.0", "1.9", "2.1", "2.0"], False),
        ("{reaches: 2.00, for: 20min}", ["2.0", None, "2.0"], None),
        ("{reaches: 2.00, for: 20min}", ["2.0", "2.0"], None),
        ("{rising: 20min, by: 0.3}", ["0.1", "0.2", "0.4"], True),
        ("{rising: 20min, by: 0.3}", ["0.0", "0.11", "0.2", "0.4"], False),
        ("{rising: 20min, by: 0.3}", ["0.2", "0.4"], None),
    ],
)
def test_durations_and_trends_need_the_history_to_show_them(tmp_path, condition, levels, truth):
    plan = small_plan(tmp_path, f"4-1: {{water: {condition}}}")
    assert clause_of(assessed(plan, {"water": {"見本橋": levels}}), "見本川", "4-1").truth is truth


def test_a_window_may_run_past_midnight(tmp_path):
    plan = small_plan(tmp_path, "4-1: {all: [{during: 22:00-05:00}, {rain: {of: now, above: 0}}]}")
    rain = Rain(time=NOON, target="見本川", measure="now", mm=Decimal(1))
    levels = [assessed(plan, {}, rain, now=later(hours=h)).targets["見本川"].level for h in (9, 10, 16, 17)]
    assert levels == [None, 4, 4, None]


def quake(event, origin, **felt):
    return Quake(time=origin + timedelta(minutes=2), source="VXSE53", event_id=event, origin=origin, **felt)


def test_a_regional_flash_is_a_heads_up_and_calls_nobody():
    flash = quake("1", NOON, regions={"531": "5強"}).model_copy(update={"source": "VXSE51"})
    found = assessed(plan_named("kobe"), {}, flash, now=later(minutes=2))
    assert found.posture is None
    assert [fact.seen for fact in found.postures["防災指令第3号"].heads_up()] == ["5強"]


def test_of_two_quakes_that_call_staff_the_harder_is_the_reason():
    first = quake("1", NOON, intensities={"2810200": "5弱"})
    harder = quake("2", later(minutes=30), intensities={"2810200": "7"})
    found = assessed(plan_named("kobe"), {}, first, harder, now=later(minutes=35))
    assert [fact.seen for fact in found.postures["防災指令第3号"].facts()] == ["7"]


def test_an_aftershock_does_not_move_a_deadline_and_a_later_quake_does():
    shocks = [quake(str(h), later(hours=h), intensities={"2810200": "6弱"}) for h in (0, 1, 30)]
    first = assessed(plan_named("kobe"), {}, *shocks[:2], now=later(hours=2))
    second = assessed(plan_named("kobe"), {}, *shocks, now=later(hours=30, minutes=3))
    assert first.deadlines["第一報"].due == later(minutes=15)
    assert second.deadlines["第一報"].due == later(hours=30, minutes=15)


def test_a_posture_is_met_by_a_warning_or_by_an_officers_yes():
    plan = plan_named("kamifurano")
    postures = assessed(plan, {"warnings": ["暴風警報"], "confirmed": {"第2非常配備": ["1"]}}).postures
    assert [each.truth for each in list(postures.values())[1:3]] == [True, True]
