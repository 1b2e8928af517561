"""A river forecast with hours that are 欠測."""

from datetime import timedelta
from decimal import Decimal

import pytest

from hansho.criteria.conditions.water import Forecast, ForecastRise
from hansho.observations.water import WaterForecast
from tests.support.plans import NOON, assessed, clause_of, plan_named

LIMIT = Decimal("59.5")


@pytest.mark.parametrize(
    ("levels", "higher", "lower"),
    [
        (["59.0", "59.1"], False, True),
        (["59.0", None], None, None),
        (["59.9", None], True, False),
        ([None, None], None, None),
    ],
)
def test_a_missing_hour_may_hide_the_peak(levels, higher, lower):
    points = [(NOON + timedelta(hours=hour), level) for hour, level in enumerate(levels, 1)]
    forecast = WaterForecast(time=NOON, gauge="納内", points=points)
    found = assessed(plan_named("fukagawa"), {"water": {"納内": "59.2"}}, forecast)
    view = clause_of(found, "石狩川", "3-1").view
    assert Forecast("納内", "reaches", LIMIT).truth(view) is higher
    assert ForecastRise("納内").truth(view) is higher
    assert Forecast("納内", "below", LIMIT).truth(view) is lower
