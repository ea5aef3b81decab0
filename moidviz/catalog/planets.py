"""The planets' heliocentric osculating orbits, ecliptic J2000, from ERFA's analytic theories."""

import math
from typing import NamedTuple

import erfa
import numpy as np

from moidviz.catalog.body import J2000, Body, calendar_date
from moidviz.core.orbit import Array, orbit_from_state

SUN_MU = 0.01720209895**2  # k² in au³/day², with no planet's mass added, as in JPL's MOIDs
_OBLIQUITY = math.radians(84381.448 / 3600)
_TO_ECLIPTIC = erfa.rx(_OBLIQUITY, np.eye(3))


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
    planet, date = PLANETS[name], J2000 if epoch is None else epoch
    position, velocity, inside = _state(planet, date)
    theory, years = ("epv00", "1900–2100") if planet.number is None else ("plan94", "1000–3000")
    warning = (
        f"{name} at {calendar_date(date)} is outside the ephemeris's range, {years}: "
        "its orbit is extrapolated"
    )
    orbit = orbit_from_state(position, velocity, SUN_MU)
    return Body(name, orbit, f"ERFA {theory}", date, planet=True, warning="" if inside else warning)


def at_common_epoch(first: Body, second: Body) -> tuple[Body, Body]:
    """The same two bodies, with each planet taken at the epoch of its partner."""

    def follow(body: Body, partner: Body) -> Body:
        if not body.planet:
            return body
        return planet_at(body.name, None if partner.planet else partner.epoch)

    return follow(first, second), follow(second, first)


def _state(planet: _Planet, date: float) -> tuple[Array, Array, bool]:
    """Position (au), velocity (au/day), and whether the date is inside the theory's range."""
    if planet.number is None:
        state, _, status = erfa.ufunc.epv00(date, 0.0)
    else:
        state, status = erfa.ufunc.plan94(date, 0.0, planet.number)
    return _TO_ECLIPTIC @ state["p"], _TO_ECLIPTIC @ state["v"], status == 0
