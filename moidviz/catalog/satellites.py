"""Satellites' osculating orbits from their mean elements, by SGP4."""

from dataclasses import replace

import numpy as np
from sgp4.api import SGP4_ERRORS, WGS72, Satrec

from moidviz.catalog.body import Body, MeanElements
from moidviz.catalog.centres import DAY_S, EARTH, TEME
from moidviz.catalog.times import calendar_date
from moidviz.core import kepler
from moidviz.core.errors import InputError
from moidviz.core.orbit import Array, Orbit

DAYS_ZERO = 2433281.5  # the Julian date from which MeanElements count
STALE_DAYS = 30.0  # beyond which mean elements no longer tell where a low satellite is


def epoch_of(mean: MeanElements) -> float:
    """As a Julian date, in UTC."""
    return DAYS_ZERO + mean.days


def teme_states(mean: MeanElements, dates: Array) -> tuple[Array, str]:
    """States in km and km a day, NaN where SGP4 fails; and its first complaint, if any."""
    record = Satrec()
    record.sgp4init(WGS72, "i", 0, mean.days, mean.bstar, 0.0, 0.0, *mean[2:])
    errors, position, velocity = record.sgp4_array(dates, np.zeros(len(dates)))
    states = np.hstack([position, velocity * DAY_S])
    failed = (errors != 0) | ~np.isfinite(states).all(axis=1)
    states[failed] = np.nan
    if not failed.any():
        return states, ""
    first = failed.argmax()
    cause = "the satellite has decayed" if errors[first] == 6 else SGP4_ERRORS.get(errors[first])
    return (
        states,
        f"SGP4 fails at {calendar_date(dates[first], 0)}: {cause or 'it gives no number'}",
    )


def satellite_at(body: Body, date: float) -> Body:
    """A body that has mean elements, osculating at another instant."""
    assert body.mean_elements
    states, complaint = teme_states(body.mean_elements, np.array([date]))
    if complaint:
        raise InputError(f"{body.name}: {complaint}")
    (elements,), (f,) = kepler.elements_of(states, EARTH.mu)
    age = abs(date - epoch_of(body.mean_elements))
    warning = (
        f"{body.name} is carried {age:.0f} days from its epoch, too far for SGP4 to be trusted"
    )
    moved = replace(body, orbit=Orbit(*elements), epoch=date, anomaly=float(f), frame=TEME)
    return replace(moved, warning=warning if age > STALE_DAYS else "")
