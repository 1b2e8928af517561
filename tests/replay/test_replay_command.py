from datetime import datetime, timedelta

import pytest

from hansho.observations.seismic import Quake
from hansho.observations.weather import Warnings
from hansho.sandbox.telegrams import warning_named
from tests.support.plans import plan_named
from tests.support.replays import (
    CALM,
    FLOOD,
    MIDNIGHT,
    PLAN,
    SCARE,
    lines,
    plan_file,
    proposals,
    table,
    telegrams,
)


@pytest.fixture
def replay(hansho, tmp_path):
    plan = plan_file(tmp_path)
    return lambda *arguments, plan=plan: hansho("replay", "--plan", plan, *arguments, "--json")


def test_the_kotogawa_flood_of_2023_is_proposed_at_0110_and_0120(hansho, replay, corpus, tmp_path):
    marks = tmp_path / "gauges.csv"
    marks.write_text(
        "観測所名,河川名,水防団待機,氾濫注意,避難判断,氾濫危険\n持世寺,厚東川,3.80,5.00,5.10,5.50\n", "utf-8"
    )
    made = hansho("init", "宇部市", "--gauges", marks, "--out", tmp_path / "ube")
    assert made.status == 0, made.err
    ran = replay(corpus / "gauges/hydrographs/kotogawa", plan=tmp_path / "ube/plan.yaml")
    assert proposals(ran) == [("2023-07-01T01:10", "厚東川", 3), ("2023-07-01T01:20", "厚東川", 4)]
    assert "dam_20230625" in ran.err


def test_each_mark_passed_is_a_line_and_a_fall_is_not_a_crossing(replay, tmp_path):
    ran = replay(table(tmp_path, [0.5, 0.9, 2.1, 0.8]))
    assert [(each["time"], each["kind"], each["mark"]) for each in lines(ran) if "mark" in each] == [
        ("2025-07-01T00:20:00+09:00", "crossing", "氾濫注意"),
        ("2025-07-01T00:20:00+09:00", "crossing", "避難判断"),
        ("2025-07-01T00:30:00+09:00", "fall", "避難判断"),
        ("2025-07-01T00:30:00+09:00", "fall", "氾濫注意"),
    ]
    assert "100%" in ran.err


def test_a_target_that_joins_an_open_card_gets_its_own_line(replay, tmp_path):
    ran = replay(table(tmp_path, [2.1, 2.2, 2.3]), table(tmp_path, [1.5, 1.8, 2.1], "第二橋"))
    assert proposals(ran) == [("2025-07-01T00:00", "見本川", 3), ("2025-07-01T00:20", "第二川", 3)]


def test_a_later_flood_is_proposed_again_and_a_falling_river_is_not(replay, tmp_path):
    slow_fall = [2.9 - n / 100 for n in range(60)]
    ran = replay(table(tmp_path, [2.5, 3.1, *slow_fall, 1.5, *CALM, *FLOOD]))
    assert [level for _, _, level in proposals(ran)] == [3, 4, 3, 4]


def test_a_river_that_hovers_at_its_mark_is_proposed_once(replay, tmp_path):
    assert len(proposals(replay(table(tmp_path, [1.95, 2.05] * 60)))) == 1


def test_one_target_is_proposed_again_while_another_keeps_their_card_open(replay, tmp_path):
    high = table(tmp_path, [2.1 + n % 3 / 100 for n in range(2 * len(SCARE))], "第二橋")
    ran = replay(table(tmp_path, SCARE * 2), high)
    assert [target for _, target, _ in proposals(ran)] == ["第二川", "見本川", "見本川"]


def test_floods_decades_apart_are_each_proposed_whatever_the_order_of_files(replay, tmp_path):
    files = [table(tmp_path, [1.5, 2.1], start=MIDNIGHT.replace(year=year)) for year in (1995, 2025)]
    assert [time[:4] for time, _, _ in proposals(replay(*files))] == ["1995", "2025"]
    assert replay(*files).out == replay(*files[::-1], files[0]).out


def test_a_timer_fires_between_two_readings(replay, tmp_path):
    ran = replay(table(tmp_path, [2.1, 1.5]), table(tmp_path, [0.5], start=MIDNIGHT + timedelta(days=1)))
    (retired,) = lines(ran, "retired")
    time, last_met = (datetime.fromisoformat(retired[key]) for key in ("time", "last_met"))
    assert time - last_met == timedelta(hours=6)
    assert MIDNIGHT <= last_met < MIDNIGHT + timedelta(minutes=10)


def test_where_files_disagree_the_higher_reading_counts_and_it_is_said(replay, tmp_path):
    files = [table(tmp_path, [metres], name=f"{metres}.csv") for metres in (2.5, 1.5, None)]
    for order in (files, files[::-1]):
        ran = replay(*order)
        assert len(proposals(ran)) == 1
        assert "見本橋 2025-07-01 00:00" in ran.err


def quake(time, drill=False):
    intensities = {next(iter(plan_named("kobe").territory.areas)): "6弱"}
    return Quake(
        time=time, origin=time, event_id=f"{time:%Y%m%d%H%M%S}", intensities=intensities, drill=drill
    )


def test_each_quake_of_a_year_calls_staff_in_and_sets_its_deadlines(replay, tmp_path):
    files = telegrams(tmp_path, plan_named("kobe"), quake(MIDNIGHT), quake(MIDNIGHT + timedelta(days=90)))
    ran = replay(*files, plan="kobe")
    first, second = lines(ran, "call_up")
    assert (first["time"][:10], second["time"][:10]) == ("2025-07-01", "2025-09-29")
    assert first["posture"] == second["posture"] == "防災指令第3号"
    due = [datetime.fromisoformat(each["due"]) for each in lines(ran, "deadline")]
    assert {MIDNIGHT + timedelta(days=days, minutes=15) for days in (0, 90)} <= set(due)


def test_a_drill_telegram_counts_only_when_asked_for(replay, tmp_path):
    files = telegrams(tmp_path, plan_named("kobe"), quake(MIDNIGHT, drill=True))
    ran = replay(*files, plan="kobe")
    assert (ran.status, ran.out) == (0, "")
    assert "--drill" in ran.err
    assert [each["drill"] for each in lines(replay(*files, "--drill", plan="kobe"), "call_up")] == [True]


def test_telegrams_and_readings_are_told_apart_by_content_in_a_folder(replay, tmp_path):
    (folder := tmp_path / "archive").mkdir()
    plan, warning = plan_named("noboribetsu"), warning_named("レベル4土砂災害危険警報")
    area = next(iter(plan.territory.areas))
    telegrams(folder, plan, Warnings(time=MIDNIGHT, area=area, family=warning.family, in_force=(warning,)))
    table(folder, [1.5, 2.0], "来福橋", name="levels.xml")
    (folder / "README").write_text("Saved from the prefecture's site.")
    ran = replay(folder, plan="noboribetsu")
    assert ("2025-07-01T00:10", "胆振幌別川(ダム下流)", 3) in proposals(ran)
    assert lines(ran, "warnings")[0]["began"] == ["レベル4土砂災害危険警報"]
    assert "README" in ran.err


def test_a_legacy_landslide_alert_meets_a_clause(replay, corpus, tmp_path):
    text = PLAN.replace("9990100", "1620900") + (
        "  山手:\n    hazard: landslide\n    districts: 山手町\n"
        "    clauses:\n      4-1: {warning: レベル4土砂災害危険警報}\n"
    )
    ran = replay(*corpus.glob("jma/landslide/live/*toyama*"), plan=plan_file(tmp_path, text, "toyama.yaml"))
    assert [(target, level) for _, target, level in proposals(ran)] == [("山手", 4)]


def test_a_broken_file_is_named_and_fails_the_command_but_the_rest_is_replayed(replay, tmp_path):
    (broken := tmp_path / "cut.xml").write_text("<Report><Control>")
    ran = replay(broken, table(tmp_path, [2.1]))
    assert (ran.status, len(lines(ran, "proposal"))) == (2, 1)
    assert "cut.xml" in ran.err
    alone = replay(broken)
    assert (alone.status, alone.out, alone.err.count("\n")) == (2, "", 1)


def test_the_wrong_river_does_not_pass_for_a_calm_one(replay, tmp_path):
    other = table(tmp_path, [2.1], "よその橋")
    ran = replay(other)
    assert ran.status == 2
    assert "よその橋" in ran.err and "--gauge" in ran.err
    beside = replay(other, table(tmp_path, [0.5]))
    assert proposals(beside) == []
    assert "よその橋" in beside.err


def test_the_gauge_option_names_a_file_that_names_none_or_another(replay, tmp_path):
    (bare := tmp_path / "bare.csv").write_text("日時,水位\n2025/07/01 00:00,2.1\n", "utf-8")
    assert "--gauge" in replay(bare).err
    other, ours = table(tmp_path, [2.1], "よその橋"), table(tmp_path, [2.1], "第二橋")
    for file in (bare, other):
        assert {target for _, target, _ in proposals(replay(file, ours, "--gauge", "見本橋"))} == {
            "見本川",
            "第二川",
        }
    assert replay(bare, "--gauge", "ない橋").status == 2
    assert replay(other, table(tmp_path, [1], "別の橋"), "--gauge", "見本橋").status == 2


def test_two_plans_are_replayed_side_by_side(hansho, replay, tmp_path):
    revised = plan_file(tmp_path, PLAN.replace("避難判断: 2.00", "避難判断: 1.10"), "revised.yaml")
    levels = table(tmp_path, FLOOD)
    ran = replay(levels, "--compare", revised)
    first, second = (each for each in lines(ran, "proposal") if each["level"] == 3)
    assert (first["plan"], first["time"][11:16], second["time"][11:16]) == (str(revised), "00:10", "00:20")
    assert replay(levels, "--plan", revised).out == ran.out
    assert "Bが10分早い" in hansho("replay", "--plan", tmp_path / "plan.yaml", "--plan", revised, levels).out


def test_a_report_never_replaces_a_file_of_readings(hansho, tmp_path):
    first, second = table(tmp_path, FLOOD), table(tmp_path, FLOOD, "第二橋")
    readings = first.read_bytes()
    ran = hansho("replay", "--plan", plan_file(tmp_path), "--html", first, second)
    assert (ran.status, first.read_bytes()) == (2, readings)
