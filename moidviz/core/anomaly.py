"""Points of an orbit by anomaly. Angles here are radians.

u is the eccentric anomaly of an ellipse, the hyperbolic anomaly of a hyperbola and tan(f/2) on a
parabola; f is the true anomaly. No formula subtracts two lengths of the size of a, so all of them
keep their digits as e nears 1.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from moidviz.core.orbit import Array, Orbit


def at_eccentric(orbit: Orbit, u: ArrayLike) -> Array:
    """Positions at the anomalies ``u``, shape (..., 3)."""
    u = np.asarray(u, dtype=float)
    if orbit.e == 1:
        return _in_space(orbit, orbit.q * (1 - u * u), 2 * orbit.q * u)
    sin = np.sin if orbit.closed else np.sinh
    a = abs(orbit.a)
    return _in_space(orbit, orbit.q - 2 * a * sin(u / 2) ** 2, math.sqrt(a * orbit.p) * sin(u))


def at_true(orbit: Orbit, f: ArrayLike) -> Array:
    """Positions at the true anomalies ``f``, shape (..., 3); NaN beyond an asymptote."""
    f = np.asarray(f, dtype=float)
    weight = (1 - orbit.e) + 2 * orbit.e * np.cos(f / 2) ** 2  # 1 + e cos f
    r = orbit.p / np.where(weight > 0, weight, np.nan)
    return _in_space(orbit, r * np.cos(f), r * np.sin(f))


def eccentric_of(orbit: Orbit, position: ArrayLike) -> float:
    """The anomaly u of a point of the orbit."""
    x, y = orbit.axes[:2] @ np.asarray(position)
    if orbit.e == 1:
        return float(y / (2 * orbit.q))
    b = math.sqrt(abs(orbit.a) * orbit.p)
    return math.atan2(y / b, x / orbit.a + orbit.e) if orbit.closed else math.asinh(y / b)


def eccentric_at_radius(orbit: Orbit, r: float) -> float:
    """The u ≥ 0 at which the orbit is ``r`` from the focus, or the apsis nearest to that."""
    rise = max(r - orbit.q, 0.0)
    if orbit.e == 1:
        return math.sqrt(rise / orbit.q)
    if r >= orbit.apocentre:
        return math.pi
    half_sine = math.sqrt(rise / (2 * abs(orbit.a) * orbit.e)) if rise else 0.0
    return 2 * (math.asin(min(half_sine, 1.0)) if orbit.closed else math.asinh(half_sine))


def true_of(orbit: Orbit, u: float) -> float:
    """The true anomaly that belongs to u, from −π to π."""
    x, y = orbit.axes[:2] @ at_eccentric(orbit, u)
    return math.atan2(y, x)


def true_limit(orbit: Orbit) -> float:
    """The greatest true anomaly: π, or the direction of a hyperbola's asymptote."""
    e = orbit.e
    return math.pi if e <= 1 else math.atan2(math.sqrt((e - 1) * (e + 1)), -1)


def tangent_at(orbit: Orbit, position: ArrayLike) -> Array:
    """The unit vector along the motion at a point of the orbit."""
    x, y = orbit.axes[:2] @ np.asarray(position)
    e = orbit.e
    along_p, along_q = -y, (1 - e) * (1 + e) * x + e * orbit.p  # normal to ∇(r² − (p − ex)²)
    return (along_p * orbit.axes[0] + along_q * orbit.axes[1]) / math.hypot(along_p, along_q)


def _in_space(orbit: Orbit, x: Array, y: Array) -> Array:
    return x[..., None] * orbit.axes[0] + y[..., None] * orbit.axes[1]
