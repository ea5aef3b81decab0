"""The SDG method, with the distance to the second orbit by iteration or by a series."""

import math
from functools import partial

import numpy as np

from moidviz.core.anomaly import at_eccentric, true_of
from moidviz.core.kernels.methods import in_plane
from moidviz.core.kernels.methods.sdg import grid_search
from moidviz.core.methods.method import Method, NotApplicable, Outcome, Parameter, powers_of_ten
from moidviz.core.orbit import Array, Orbit

ORDERS = (0, 2, 4, 6)
_SOLVERS = {"halley": in_plane.HALLEY, "danby": in_plane.DANBY}
_GRID = Parameter(
    "grid", "Points of the grid on the first orbit", 50, (*range(3, 201), 500, 1000, 10000), True
)
_TOLERANCE = Parameter(
    "tolerance",
    "Golden section ends when the distances in its bracket agree to this share of a′",
    1e-15,
    powers_of_ten(-16, -2),
    True,
)
_ORDER = Parameter("order", "The highest power of e′ in the series", 2, ORDERS)


def from_centre(first: Orbit, second: Orbit, u: float | Array) -> Array:
    """(α, β): the first orbit's points, projected, from the centre of the second."""
    return np.asarray(at_eccentric(first, u) @ second.axes[:2].T + (second.a * second.e, 0))


def _search(
    way: int, first: Orbit, second: Orbit, grid: int, tolerance: float, order: int = 0
) -> Outcome:
    for orbit, side in ((first, "first"), (second, "second")):
        if not orbit.closed:
            raise NotApplicable(f"needs two ellipses, and the {side} orbit is open")
    search = grid_search(first.elements, second.elements, way, order, grid, tolerance)
    u, distance, partner = search.samples[search.samples[:, 1].argmin()].tolist()
    if math.isnan(partner):  # the series for the distance names no point: take the nearest
        case = np.array([[second.a, second.e, *from_centre(first, second, u)]])
        partner = in_plane.nearest_many(case, in_plane.HALLEY, 0)[0, 1]
    work = f"{len(search.samples)} distances"
    work += f", {search.iterations} iterations" if way in _SOLVERS.values() else ""
    return Outcome(distance, true_of(first, u), true_of(second, partner), None, work, search)


def _iterated(first: Orbit, second: Orbit, grid: int, solver: str, tolerance: float) -> Outcome:
    return _search(_SOLVERS[solver], first, second, grid, tolerance)


SDG = Method(
    "sdg",
    "SDG",
    "Hedo et al. (2018): the distance to the second orbit on a grid, then golden section",
    _iterated,
    (
        _GRID,
        Parameter("solver", "The iteration for the nearest point", "halley", tuple(_SOLVERS)),
        _TOLERANCE,
    ),
)
ASYMPTOTIC_ANOMALY = Method(
    "asymptotic-anomaly",
    "Asymptotic anomaly",
    "Hedo et al. (2020): SDG, with the nearest point's anomaly from a series in e′",
    partial(_search, in_plane.ANOMALY_SERIES),
    (_ORDER, _GRID, _TOLERANCE),
)
ASYMPTOTIC_DISTANCE = Method(
    "asymptotic-distance",
    "Asymptotic distance",
    "Hedo et al. (2020): SDG, with the squared distance itself from a series in e′",
    partial(_search, in_plane.DISTANCE_SERIES),
    (Parameter(_ORDER.name, _ORDER.meaning, 6, ORDERS), _GRID, _TOLERANCE),
)
