"""The scanned orbit, seen from the target.

Lengths are in units of the target's semi-latus rectum. A point is held in homogeneous coordinates,
as in ``kernels.conic``, so the far end of an open orbit is a point like any other.
"""

import math
from typing import Any, NamedTuple

from moidviz.core.kernels.conic import dot, orbit_axes
from moidviz.core.kernels.jit import kernel
from moidviz.core.kernels.lanes import (
    WIDTH,
    Lanes,
    larger,
    load,
    rounded,
    smaller,
    spread,
    sqrt,
    where,
)

RADIAN = math.pi / 180
# Taylor series, highest power first, exact to rounding within 45°
_SINE = tuple((-1) ** k / math.factorial(2 * k + 1) for k in range(8, -1, -1))
_COSINE = tuple((-1) ** k / math.factorial(2 * k) for k in range(8, -1, -1))


class Target(NamedTuple):
    """The conic g = kx² + y² + 2ex − 1 = 0 in the plane z = 0."""

    e: Lanes
    k: Lanes  # 1 − e²


class Scan(NamedTuple):
    """An orbit by the angle χ, where tan(f/2) = stretch · tan χ and |χ| ≤ 90° · reach.

    The stretch spreads χ evenly over the part of the orbit that is about as far out as the target.
    """

    lam: Lanes
    stretch: Lanes
    reach: Lanes
    axis_p: tuple[Lanes, Lanes, Lanes]  # times q
    axis_q: tuple[Lanes, Lanes, Lanes]


class Point(NamedTuple):
    """The point (x, y, z)/w."""

    x: Lanes
    y: Lanes
    z: Lanes
    w: Lanes


@kernel
def sines(degrees: Lanes) -> tuple[Lanes, Lanes]:
    """Sine and cosine, exact at multiples of 90°."""
    quarters = rounded(degrees * (1 / 90))
    rest = (degrees - 90 * quarters) * RADIAN
    square = rest * rest
    sin = cos = spread(0.0)
    for k in range(len(_SINE)):
        sin, cos = sin * square + _SINE[k], cos * square + _COSINE[k]
    sin *= rest
    quadrant = quarters - 4 * rounded(quarters * 0.25)  # from −2 to 2
    odd = abs(quadrant) == 1
    sign = 1 - abs(quadrant)
    return where(odd, quadrant * cos, sign * sin), where(odd, -quadrant * sin, sign * cos)


@kernel
def axes_in(columns: Any, start: int) -> Any:
    """P, Q and Z of the five columns of elements from ``start`` on."""
    tilt, node = sines(load(columns, start + 2 * WIDTH)), sines(load(columns, start + 3 * WIDTH))
    return orbit_axes(tilt, node, sines(load(columns, start + 4 * WIDTH)))


@kernel
def _seen_from(axes: Any, vector: Any, scale: Lanes) -> tuple[Lanes, Lanes, Lanes]:
    return scale * dot(vector, axes[0]), scale * dot(vector, axes[1]), scale * dot(vector, axes[2])


@kernel
def _arctan_share(x: Lanes) -> Lanes:
    """arctan(x)/90° within 1%, for x ≥ 0."""
    return x * (x + 0.64) / (x * (x + 1.28) + 1)


@kernel
def set_up(columns: Any) -> tuple[Scan, Target, Lanes]:
    """The two orbits and the unit of length, from ten columns of elements, the target's last."""
    e, target_e = load(columns, WIDTH), load(columns, 6 * WIDTH)
    unit = load(columns, 5 * WIDTH) * (1 + target_e)
    q, lam = load(columns, 0) / unit, (1 - e) / (1 + e)
    stretch = 1 / sqrt(larger(abs(lam), smaller(q, 1.0)))
    reach = where(lam < 0, 1 - _arctan_share(stretch * sqrt(abs(lam))), 1.0)
    own, frame = axes_in(columns, 0), axes_in(columns, 5 * WIDTH)
    scan = Scan(lam, stretch, reach, _seen_from(frame, own[0], q), _seen_from(frame, own[1], q))
    return scan, Target(target_e, (1 - target_e) * (1 + target_e)), unit


@kernel
def half_anomaly(scan: Scan, angle: Lanes) -> tuple[Lanes, Lanes]:
    """A multiple of (cos f/2, sin f/2) at χ = angle."""
    sin, cos = sines(angle)
    return cos, scan.stretch * sin


@kernel
def polar(scan: Scan, a: tuple[Lanes, Lanes], b: tuple[Lanes, Lanes]) -> Point:
    """The symmetric bilinear form of two half anomalies that is the orbit's point where a = b."""
    cc, ss, cs = a[0] * b[0], a[1] * b[1], a[0] * b[1] + a[1] * b[0]
    p, q, along = scan.axis_p, scan.axis_q, cc - ss
    return Point(
        along * p[0] + cs * q[0],
        along * p[1] + cs * q[1],
        along * p[2] + cs * q[2],
        cc + scan.lam * ss,
    )
