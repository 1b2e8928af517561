from datetime import datetime, timedelta
from decimal import Decimal

import pytest

from hansho.observations.plausibility import doubted
from hansho.observations.water import Reading, Series
from hansho.records import JST

START = datetime(2026, 7, 1, tzinfo=JST)
MARKS = {"氾濫注意": Decimal("1.8"), "氾濫危険": Decimal("2.2"), "氾濫開始相当": Decimal("3.2")}


def doubts(*levels, minutes=10):
    series, found = Series(), []
    for step, level in enumerate(levels):
        time = START + timedelta(minutes=minutes * step)
        reading = doubted(Reading(gauge="東橋", time=time, metres=level), series, MARKS, time)
        series.add(reading)
        found.append("+".join(reading.doubts))
    return found


@pytest.mark.parametrize(
    "levels",
    [[3.4], [0.9, 2.25], [0.5, *[None] * 6, 3.3], [3, 3.5, 4, 4.5, 5], [0.4] * 100],
    ids=["first", "flash flood", "after a gap", "far over the bank by degrees", "still at low water"],
)
def test_an_honest_river_is_not_doubted(levels):
    assert not any(doubts(*levels))


def test_a_spike_is_doubted_and_the_return_from_it_is_not():
    assert doubts(0.5, 3, 0.5, -2, 0.5) == ["", "spike", "", "spike", ""]


def test_a_first_reading_far_over_the_bank_is_doubted():
    assert doubts(5, 5.01) == ["spike", "spike"]


def test_a_level_that_stays_is_believed_in_the_end():
    assert doubts(0.5, 2.6, 2.61, 2.62) == ["", "spike", "spike", ""]


def test_a_flood_that_does_not_move_for_three_hours_is_stuck():
    assert doubts(2.5, 2.5, 2.5, 2.5, 2.51, minutes=60) == ["", "", "", "stuck", ""]


def test_a_future_reading_keeps_its_value_and_cannot_mask_later_ones():
    series = Series()
    early = doubted(Reading(gauge="東橋", time=START + timedelta(days=1), metres=1), series, MARKS, START)
    series.add(early)
    series.add(Reading(gauge="東橋", time=START + timedelta(minutes=10), metres=2))
    assert (early.doubts, early.metres, series.latest().metres) == (("future",), 1, 2)


def test_a_late_reading_is_judged_by_what_came_before_it():
    series = Series()
    for hours, level in ((0, "0.5"), (2, "3.1")):
        series.add(Reading(gauge="東橋", time=START + timedelta(hours=hours), metres=level))
    late = Reading(gauge="東橋", time=START + timedelta(minutes=10), metres=3)
    assert doubted(late, series, MARKS, START + timedelta(hours=2)).doubts == ("spike",)
