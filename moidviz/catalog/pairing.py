"""Making two bodies comparable: one centre, one frame, and one instant where that can be had."""

from dataclasses import replace

import numpy as np

from moidviz.catalog.body import Body
from moidviz.catalog.centres import EARTH, EQUATORIAL, SUN, TEME, from_teme
from moidviz.catalog.planets import planet_at
from moidviz.catalog.satellites import epoch_of, satellite_at
from moidviz.catalog.times import J2000
from moidviz.core import kepler
from moidviz.core.errors import InputError
from moidviz.core.orbit import Orbit

GEOSTATIONARY = Body("Geostationary ring", Orbit(42164.17, 0), "", centre=EARTH, frame=TEME)


def require_one_centre(first: Body, second: Body) -> None:
    """Refuse orbits about different bodies."""
    if first.centre != second.centre:
        names = first.name or "the first orbit", second.name or "the second orbit"
        raise InputError(
            f"{names[0]} goes round {first.centre} and {names[1]} round {second.centre}; "
            "a MOID needs one centre"
        )


def aligned(first: Body, second: Body, instant: float | None = None) -> tuple[Body, Body]:
    """Planets and satellites go to their partner's epoch, two satellites to the later one.

    ``instant`` overrides that for satellites.
    """
    require_one_centre(first, second)
    bodies = [first, second]
    fixed = [b.epoch for b in bodies if not (b.planet or b.mean_elements) and b.epoch is not None]
    own = [epoch_of(body.mean_elements) for body in bodies if body.mean_elements]
    for side, body in enumerate(bodies):
        if body.planet:
            planet = planet_at(body.name, max(fixed, default=None))
            bodies[side] = replace(planet, deviations=body.deviations)
        elif body.mean_elements:
            bodies[side] = satellite_at(body, max(fixed or own) if instant is None else instant)
    first, second = bodies
    if first.frame == second.frame and (
        first.frame != TEME or first.epoch in (second.epoch, None) or second.epoch is None
    ):
        return first, second
    return _in_j2000(first, second), _in_j2000(second, first)


def usual_partner(body: Body) -> Body:
    """Earth about the Sun, the geostationary ring about the Earth, and else a circle."""
    circle = Body("", Orbit(body.orbit.q, 0), centre=body.centre, frame=body.frame)
    return {SUN: planet_at("Earth", body.epoch), EARTH: GEOSTATIONARY}.get(body.centre, circle)


def _in_j2000(body: Body, partner: Body) -> Body:
    if body.frame != TEME:
        return body
    matrix = from_teme(body.epoch or partner.epoch or J2000)
    elements = kepler.turned(np.array([body.orbit.elements]), matrix)[0]
    return replace(body, orbit=Orbit(*elements), frame=EQUATORIAL)
