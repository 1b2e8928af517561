from datetime import timedelta
from decimal import Decimal

import pytest

from hansho.criteria import describe, what_it_takes
from hansho.language import Words
from hansho.observations.risk import RiskColour
from hansho.observations.water import Reading
from tests.support.plans import NOON, assessed, clause_of, plan_named

RIVER = "胆振幌別川(ダム下流)"


def facts(clause, given, *more, now=NOON):
    return clause_of(assessed(plan_named("noboribetsu"), given, *more, now=now), RIVER, clause).facts()


@pytest.mark.parametrize(
    ("language", "line"),
    [
        ("ja", "来福橋 2.25m ≧ 氾濫危険水位 2.22m（12:00観測、1時間で+0.41m）"),
        ("en", "来福橋 2.25m ≧ 氾濫危険水位 2.22m (observed 12:00, +0.41m in 1 h)"),
    ],
)
def test_a_level_is_told_with_its_mark_time_and_rate(language, line):
    (fact,) = facts("4-1", {"water": {"来福橋": ["1.84", "1.9", "2", "2", "2.1", "2.2", "2.25"]}})
    assert describe(fact, Words(language), NOON) == line


def test_a_doubtful_value_says_so():
    (fact,) = facts("4-1", {}, Reading(time=NOON, gauge="来福橋", metres=Decimal("7.46"), doubts=("spike",)))
    assert describe(fact, Words(), NOON).endswith("疑わしい値：急な変化）")


def test_what_is_unknown_says_since_when():
    colour = RiskColour(time=NOON, expires=NOON + timedelta(minutes=30), target=RIVER, colour="黄")
    now = NOON + timedelta(hours=1)
    lines = [
        describe(fact, Words(), now) for fact in facts("5-5", {"water": {"来福橋": "2.3"}}, colour, now=now)
    ]
    assert lines == ["来福橋の水位（12:00の2.30mから後を確認できず）", "洪水キキクル（12:00から取得できず）"]


@pytest.mark.parametrize(
    ("clause", "given", "lines"),
    [
        ("4-1", {"water": {"来福橋": "2.10"}}, ["来福橋があと0.12m上がる"]),
        (
            "5-5",
            {"water": {"来福橋": "2.22"}},
            ["来福橋があと0.01m上がる", "洪水キキクルが災害切迫（黒）になる"],
        ),
        ("4-6", {}, ["暴風警報が発表される", "24時間先までの大雨の見通しがレベル4以上になる"]),
        ("4-1", {"water": {"来福橋": None}}, ["来福橋の水位を確認する"]),
    ],
)
def test_an_unmet_clause_says_what_it_would_take(clause, given, lines):
    assert [what_it_takes(fact, Words()) for fact in facts(clause, given)] == lines
