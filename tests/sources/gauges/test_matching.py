from decimal import Decimal

import pytest

from hansho.criteria import Gauge
from hansho.observations.water import Reading
from hansho.sources.gauges import match_gauges, read_readings

GAUGES = {
    gauge.name: gauge
    for gauge in (
        Gauge(name="東橋", kana="ひがしばし", river="見本川", aliases=("s01",), code="0100000001"),
        Gauge(name="山橋", bank_top=Decimal("164.18"), silent_below=Decimal("-2.61")),
        Gauge(name="浜橋", bank_top=Decimal("5.59"), silent_below=Decimal("-3.18")),
    )
}


def match(*rows):
    lines = [f"2026/07/01 {hour}:00,{row}" for hour, row in enumerate(rows)]
    return match_gauges(
        read_readings("\n".join(["日時,観測所,水位,コード", *lines]).encode(), "file"), GAUGES
    )


@pytest.mark.parametrize(
    "row",
    ["東 橋,1", "Ｓ０１,1", "東橋水位観測所,1", "東橋（見本川）,1", "東橋(ひがしばし),1", "旧名,1,100000001"],
)
def test_a_gauge_is_found_by_name_alias_or_code(row):
    (reading,), unknown = match(row)
    assert (type(reading), reading.gauge, unknown) == (Reading, "東橋", [])


@pytest.mark.parametrize(
    "rows",
    [["東橋（別川）,1"], ["新東橋,1"], ["東橋,1,3300000001"], ["山橋,1,0100000005", "山橋,9,3300000005"]],
)
def test_a_namesake_elsewhere_is_not_taken_for_ours(rows):
    matched, unknown = match(*rows)
    assert (matched, len(unknown)) == ([], len(rows))


@pytest.mark.parametrize(
    ("row", "metres"),
    [
        ("山橋,163.58", "-0.60"),
        ("山橋,-0.60", "-0.60"),
        ("山橋,0.2", "0.2"),
        ("浜橋,2.41", "-3.18"),
        ("浜橋,7.46", "1.87"),
        ("浜橋,0", "0"),
        ("浜橋,1.5", "1.5"),
        ("東橋,163.58", "163.58"),
    ],
)
def test_a_bank_top_gauge_takes_either_scale(row, metres):
    assert match(row)[0][0].metres == Decimal(metres)


def test_a_value_between_the_scales_follows_its_file():
    assert match("浜橋,1.5", "浜橋,2.5")[0][0].metres == Decimal("-4.09")
