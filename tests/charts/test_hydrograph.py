import io
import subprocess
import sys
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, ImageColor

from hansho.charts import hydrograph
from hansho.charts.canvas import Canvas
from hansho.charts.scales import level_ticks, spread, time_ticks
from hansho.charts.style import CAUTION, RAIN, WATER, WIDTH
from hansho.charts.trace import Trace
from hansho.criteria import Gauge
from hansho.language import Words
from hansho.observations.risk import Rain
from hansho.observations.water import Reading, WaterForecast
from hansho.records import JST
from hansho.sources.gauges import read_readings

NOW = datetime(2023, 7, 1, 1, 20, tzinfo=JST)
HOUR = timedelta(hours=1)
MARKS = ("水防団待機", "氾濫注意", "避難判断", "氾濫危険", "氾濫開始相当")


def gauge(*levels):
    return Gauge(name="見本橋", marks=dict(zip(MARKS, map(Decimal, levels), strict=False)))


USUAL = gauge("3.80", "5.00", "5.10", "5.50", "7.00")


def readings(*values, minutes=10, end=NOW, doubtful=()):
    return [
        Reading(
            gauge="見本橋",
            time=end - timedelta(minutes=minutes * (len(values) - 1 - n)),
            metres=value,
            doubts=("spike",) if n in doubtful else (),
        )
        for n, value in enumerate(values)
    ]


def trace(series, of=USUAL):
    return Trace(of, series, NOW, None, (), ())


def picture(series, of=USUAL, now=NOW, language="ja", **more):
    return Image.open(io.BytesIO(hydrograph(of, series, now, Words(language), **more)))


def has(image, colour):
    return ImageColor.getrgb(colour) in {each for _, each in image.getcolors(1 << 20)}


@pytest.fixture
def written(monkeypatch):
    """Every text drawn, with the middle of its line."""
    seen, draw = {}, Canvas.text

    def text(self, at, words, *more, **named):
        seen[words] = at[1]
        return draw(self, at, words, *more, **named)

    monkeypatch.setattr(Canvas, "text", text)
    return seen


def test_marks_are_in_the_official_colours():
    image = picture(readings(3, 4))
    assert (image.format, image.width) == ("PNG", WIDTH)
    assert all(has(image, colour) for colour in ("#f2e700", "#ff2800", "#aa00aa", "#0c000c", WATER))
    assert not has(image, RAIN) and not has(image, CAUTION)


def test_marks_a_centimetre_apart_or_below_zero_keep_their_labels_apart(written):
    picture(readings(-9), gauge("-0.62", "-0.61", "-0.60", "-0.59", "0"))
    heights = [written[mark] for mark in MARKS]
    assert all(lower - higher >= 70 for lower, higher in pairwise(heights))
    assert "−0.61m" in written


@given(st.lists(st.floats(-50, 500), max_size=6).map(sorted))
def test_spread_labels_never_overlap_or_leave_their_room(wanted):
    placed = spread(wanted, 76, 0, 400)
    assert len(placed) == len(wanted) and all(-1e-6 <= each <= 400 + 1e-6 for each in placed)
    assert all(after - before >= 76 - 1e-6 for before, after in pairwise(placed))


def test_a_label_with_room_stays_by_its_mark():
    assert spread([10, 200, 201], 50, 0, 400) == [10, 175.5, 225.5]


def test_a_blank_a_missing_row_and_a_silence_are_all_gaps():
    series = readings(1, 1, None, 2, 2, 2, 9, 3, 3, end=NOW - HOUR)
    del series[6]
    shown = trace(series[::-1])
    assert [[point.value for point in run] for run in shown.runs] == [[1, 1], [2, 2, 2], [3, 3]]
    assert len(shown.gaps) == 3 and shown.gaps[-1] == (NOW - HOUR, NOW)


def test_no_line_is_drawn_across_a_gap():
    plot = picture(readings(*[3] * 6, *[None] * 7, *[3] * 6)).crop((0, 160, 660, 590))
    assert [has(plot.crop((x, 0, x + 20, plot.height)), WATER) for x in (120, 350, 560)] == [
        True,
        False,
        True,
    ]


def test_a_gauge_that_reports_faster_in_a_flood_has_no_gap():
    assert len(trace(readings(1, 1, 1, 1, minutes=60, end=NOW - 2 * HOUR) + readings(*[2] * 12)).runs) == 1


def test_two_readings_far_apart_are_not_joined():
    assert len(trace(readings(1, 2, minutes=600)).runs) == 2


def test_a_wild_doubtful_value_is_shown_with_its_figure_and_does_not_flatten_the_flood(written):
    series = readings(4, "99.99", 4, doubtful=[1])
    assert trace(series).high < 8
    assert has(picture(series), CAUTION) and {"99.99m", "疑わしい値"} <= written.keys()


def test_the_heading_says_drill_silence_and_doubt(written):
    picture(readings(4, end=NOW - 2 * HOUR, doubtful=[0]), drill=True)
    assert {"【訓練】見本橋の水位", "その後2時間、観測値なし", "疑わしい値：急な変化"} <= written.keys()


def test_rain_and_the_official_forecast_are_drawn(written):
    rain = [
        Rain(target="川", measure="now", time=NOW - n * HOUR, mm=mm) for n, mm in enumerate([42, None, 0])
    ]
    rain.append(Rain(target="川", measure="total", time=NOW, mm=300))
    forecast = WaterForecast(gauge="見本橋", time=NOW, points=((NOW + HOUR, 9), (NOW + 2 * HOUR, None)))
    assert has(picture(readings(3, 4), rain=rain, forecast=forecast), RAIN)
    assert {"最大 42mm/h", "公式の予測", "現在", "8m"} <= written.keys()


@pytest.mark.parametrize("language", ["ja", "en"])
@pytest.mark.parametrize("of", [USUAL, gauge()])
def test_no_reading_is_said_to_be_unknown(written, language, of):
    picture([], of, language=language)
    assert {Words(language)("charts.no_readings"), Words(language)("common.unknown")} <= written.keys()


def test_one_reading_is_a_dot():
    assert has(picture(readings(0), gauge()).crop((0, 160, WIDTH, 590)), WATER)


def test_notes_beyond_ten_are_counted(written):
    picture(readings(3), annotations=[(NOW, f"提案{n}\n" + "長" * 99) for n in range(13)])
    assert "10" in written and "ほか3件" in written


@given(st.floats(-50, 3000), st.floats(0.5, 1e6))
def test_the_level_axis_has_a_few_distinct_labels(low, span):
    labels = [label for _, label in level_ticks(low, low + span)]
    assert 2 <= len(set(labels)) == len(labels) <= 8


@given(st.integers(3, 24 * 800))
def test_the_time_axis_has_a_few_round_ticks_in_japans_time(hours):
    start = NOW.astimezone(UTC) - hours * HOUR
    ticks = time_ticks(start, NOW)
    assert 2 <= len(ticks) <= 8
    assert all(start <= tick <= NOW and tick.minute == 0 and tick.tzinfo == JST for tick in ticks)


def test_the_week_of_the_2023_kotogawa_flood_shows_its_peak(corpus, written):
    file = corpus / "gauges/hydrographs/kotogawa/water-level_20230625-20230701.csv"
    week = read_readings(file.read_bytes(), file.name)
    above_the_danger_mark = picture(week, gauge("3.80", "5.00", "5.10", "5.50"), week[-1].time).crop(
        (0, 160, 660, 300)
    )
    assert has(above_the_danger_mark, WATER) and {"6/26", "7/1", "7m"} <= written.keys()


def test_importing_charts_does_not_load_pillow():
    script = "import sys, hansho.charts; sys.exit('PIL' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


@pytest.mark.parametrize(("hours", "is_explained"), [(1, True), (30, False)])
def test_the_legend_explains_the_grey_where_rain_is_unknown(written, hours, is_explained):
    times = [NOW - timedelta(minutes=10 * n) for n in range(6 * hours)]
    picture(readings(*[3] * 150), rain=[Rain(target="川", measure="now", time=at, mm=0) for at in times])
    assert ("欠測" in written) is is_explained
