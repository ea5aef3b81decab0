from datetime import datetime, timedelta

import pytest
from hypothesis import given, strategies

from moidviz.catalog.times import calendar_date, parse_time


@pytest.mark.parametrize(
    ("text", "date"),
    [
        ("2000-01-01T12:00:00Z", 2451545.0),
        ("2000-01-01 14:00+02:00", 2451545.0),
        ("2000-Jan-1.5", 2451545.0),
        ("51544.5", 2451545.0),
        ("20000101.5", 2451545.0),
        ("31.12.1999", 2451543.5),
        ("0333-01-27 12:00", 1842713.0),  # Meeus 1998, example 7.b
    ],
)
def test_forms(text, date):
    assert parse_time(text) == date


@pytest.mark.parametrize("text", ["2025-02-30", "01/02/2025", "soon", "12", "2025-01-01T25:00"])
def test_what_is_no_clear_date_is_refused(text):
    with pytest.raises(ValueError, match="date"):
        parse_time(text)


@given(strategies.integers(-(10**10), 10**11))
def test_dates_agree_with_the_standard_library(seconds):
    text = (datetime(2000, 1, 1, 12) + timedelta(seconds=seconds)).isoformat()
    assert calendar_date(2451545 + seconds / 86400, 0) == text
    assert parse_time(text) == pytest.approx(2451545 + seconds / 86400, abs=2e-9, rel=0)
