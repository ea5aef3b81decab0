"""The planets' heliocentric osculating orbits, ecliptic J2000, from ERFA's analytic theories."""

from typing import NamedTuple

import erfa
import numpy as np

from moidviz.catalog.body import Body
from moidviz.catalog.centres import SUN, TO_ECLIPTIC
from moidviz.catalog.times import J2000, calendar_date
from moidviz.core import kepler
from moidviz.core.orbit import Array, Orbit


class _Planet(NamedTuple):
    number: int | None
    """Its number in erfa.plan94; None for the geocentre, which comes from erfa.epv00."""
    aliases: tuple[str, ...] = ()


PLANETS = {
    "Mercury": _Planet(1),
    "Venus": _Planet(2),
    "Earth": _Planet(None),
    "Earth–Moon barycentre": _Planet(3, aliases=("EMB", "Earth-Moon barycenter")),
    "Mars": _Planet(4),
    "Jupiter": _Planet(5),
    "Saturn": _Planet(6),
    "Uranus": _Planet(7),
    "Neptune": _Planet(8),
}


def planet_at(name: str, epoch: float | None) -> Body:
    """A planet's orbit at a Julian date, or at J2000 for a partner that has no epoch."""
    date = J2000 if epoch is None else epoch
    states, inside = planet_states(name, np.array([date]))
    theory, years, _ = ephemeris_of(name)
    warning = (
        f"{name} at {calendar_date(date)} is outside the ephemeris's range, {years}: "
        "its orbit is extrapolated"
    )
    (elements,), (f,) = kepler.elements_of(states, SUN.mu)
    warning = "" if inside.all() else warning
    return Body(name, Orbit(*elements), f"ERFA {theory}", date, True, warning, anomaly=float(f))


def ephemeris_of(name: str) -> tuple[str, str, tuple[float, float]]:
    """The name of a planet's theory, and its range in words and in Julian dates."""
    if PLANETS[name].number is None:
        return "epv00", "1900–2100", (J2000 - 36525, J2000 + 36525)
    return "plan94", "1000–3000", (J2000 - 365250, J2000 + 365250)


def moon_states(dates: Array) -> Array:
    """As ``planet_states``, from the Earth."""
    return _in_the_ecliptic(erfa.ufunc.moon98(dates, 0.0))


def planet_states(name: str, dates: Array) -> tuple[Array, np.ndarray]:
    """Rows of position (au) and velocity (au a day), and which dates are in the theory's range."""
    if (number := PLANETS[name].number) is None:
        state, _, status = erfa.ufunc.epv00(dates, 0.0)
    else:
        state, status = erfa.ufunc.plan94(dates, 0.0, number)
    return _in_the_ecliptic(state), status == 0


def sun_from_barycentre(date: float) -> Array:
    """The Sun's position and velocity as two rows, in the equatorial frame."""
    heliocentric, barycentric, _ = erfa.ufunc.epv00(date, 0.0)
    return np.array([barycentric[part] - heliocentric[part] for part in "pv"])


def _in_the_ecliptic(state: np.ndarray) -> Array:
    return np.hstack([state["p"] @ TO_ECLIPTIC.T, state["v"] @ TO_ECLIPTIC.T])
