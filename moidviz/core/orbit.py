"""A Keplerian orbit of any eccentricity, and its place in space."""

import math
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from moidviz.core.errors import InputError
from moidviz.core.kernels.conic import E_MAX, Q_RANGE, Elements, orbit_axes, sin_cos
from moidviz.core.kernels.jit import plain

Array = NDArray[np.float64]
Span = tuple[float, float]


@dataclass(frozen=True)
class Orbit:
    """A conic about a focus.

    ``q`` is the pericentre distance, in any unit that both orbits of a pair share, and ``e`` the
    eccentricity. The inclination ``i``, the longitude of the ascending ``node`` and the argument
    of pericentre ``peri`` are in degrees. An impossible value raises ``ValueError``.
    """

    q: float
    e: float
    i: float = 0.0
    node: float = 0.0
    peri: float = 0.0

    def __post_init__(self) -> None:
        for field in fields(self):
            object.__setattr__(self, field.name, _finite(field.name, getattr(self, field.name)))
        if self.e < 0:
            raise InputError(f"e cannot be negative (got {self.e:g}); a circle has e = 0")
        if self.e > E_MAX:
            raise InputError(f"e cannot exceed {E_MAX:g} (got {self.e:g})")
        if self.q <= 0:
            raise InputError(f"q is the pericentre distance and must be positive (got {self.q:g})")
        if not Q_RANGE[0] <= self.q <= Q_RANGE[1]:
            raise InputError(f"q must be from {Q_RANGE[0]:g} to {Q_RANGE[1]:g} (got {self.q:g})")
        if not 0 <= self.i <= 180:
            raise InputError(f"the inclination must be from 0 to 180 degrees (got {self.i:g})")

    @property
    def elements(self) -> Elements:
        """(q, e, i, node, peri)."""
        return self.q, self.e, self.i, self.node, self.peri

    @property
    def closed(self) -> bool:
        """Whether the orbit is a circle or an ellipse."""
        return self.e < 1

    @property
    def p(self) -> float:
        """The semi-latus rectum."""
        return self.q * (1 + self.e)

    @property
    def a(self) -> float:
        """The semi-major axis: negative for a hyperbola, infinite for a parabola."""
        return math.inf if self.e == 1 else self.q / (1 - self.e)

    @property
    def apocentre(self) -> float:
        """The greatest distance from the focus; infinite for an open orbit."""
        return self.p / (1 - self.e) if self.closed else math.inf

    @cached_property
    def axes(self) -> Array:
        """Rows P (to the pericentre), Q (90° further on) and Z (along the angular momentum)."""
        angles = map(plain(sin_cos), (self.i, self.node, self.peri))
        axes = np.array(plain(orbit_axes)(*angles))
        axes.flags.writeable = False
        return axes


def cross(a: Array, b: Array) -> Array:
    """a × b for two 3-vectors, at a tenth of the cost of ``np.cross``."""
    (ax, ay, az), (bx, by, bz) = a.tolist(), b.tolist()
    return np.array([ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx])


def norm(vector: ArrayLike) -> float:
    """The length of a vector."""
    return math.hypot(*np.asarray(vector).tolist())


def pericentre_from_axis(a: float, e: float) -> float:
    """q = a(1 − e), with the reason when no conic has this a and e."""
    a, e = _finite("a", a), _finite("e", e)
    if e == 1:
        raise InputError("a parabola (e = 1) has no finite a; give q instead")
    if e < 1 and a <= 0:
        raise InputError(f"a must be positive when e < 1 (got {a:g})")
    if e > 1 and a >= 0:
        raise InputError(f"a must be negative when e > 1 (got {a:g}); or give q instead")
    return a * (1 - e)


def orbit_from_axes(q: float, e: float, to_pericentre: Array, pole: Array) -> Orbit:
    """The orbit with these unit vectors P and Z. One in the reference plane gets node = 0."""
    tilt = math.hypot(pole[0], pole[1])
    to_node = np.array([-pole[1], pole[0], 0.0]) / tilt if tilt else np.array([1.0, 0.0, 0.0])
    i = math.degrees(math.atan2(tilt, pole[2]))
    node = math.degrees(math.atan2(to_node[1], to_node[0])) % 360
    return Orbit(q, e, i, node, angle_about(pole, to_node, to_pericentre))


def angle_about(pole: Array, start: Array, end: Array) -> float:
    """The angle from ``start`` to ``end``, counted about ``pole``, in degrees from 0 to 360."""
    angle = math.degrees(math.atan2(cross(start, end) @ pole, start @ end)) % 360
    return 0.0 if angle == 360 else angle


def require_orbits(*orbits: object) -> None:
    """Refuse what is not an Orbit, and say what to pass instead."""
    for orbit in orbits:
        if not isinstance(orbit, Orbit):
            kind = type(orbit).__name__
            raise TypeError(f"expected moidviz.Orbit(q, e, i, node, peri), got {kind}")


def _finite(name: str, value: float) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be a number (got {value!r})") from None
    if not math.isfinite(number):
        raise InputError(f"{name} must be finite (got {number})")
    return number
