"""All roots of a polynomial of degree up to 16, each with its uncertainty.

The roots are iterated together by Aberth's method, one in each lane. Unlike deflation, this never
changes the coefficients, so their known error is the only one that the roots inherit.
"""

import math
from typing import Any

import numpy as np

from moidviz.core.kernels.conic import EPSILON
from moidviz.core.kernels.jit import kernel
from moidviz.core.kernels.lanes import (
    WIDTH,
    Lanes,
    any_lane,
    lane_numbers,
    load,
    spread,
    sqrt,
    store,
    where,
)
from moidviz.core.kernels.polynomial import size

MAX_SWEEPS = 60  # ordinary pairs take about 12, a fourfold root about 30
_GOLDEN_TURNS = np.exp(2.399963229728653j * np.arange(1, WIDTH + 1))  # starts with no symmetry


@kernel
def _place_starts(c: Any, roots: Any) -> None:
    """Start on the circles that the upper convex hull of log |cₖ| gives (Bini 1996)."""
    degree = len(c) - 1
    for k in range(degree + 1):
        roots[2 * WIDTH + k] = math.log(size(c[k]) + 1e-300)
    low = 0
    while low < degree:
        high, steepest = low + 1, -np.inf
        for k in range(low + 1, degree + 1):
            slope = (roots[2 * WIDTH + k] - roots[2 * WIDTH + low]) / (k - low)
            if slope >= steepest:
                high, steepest = k, slope
        radius = math.exp(-steepest)
        for k in range(low, high):
            roots[k] = radius * _GOLDEN_TURNS[k].real
            roots[WIDTH + k] = radius * _GOLDEN_TURNS[k].imag
        low = high


@kernel
def _times(x: Lanes, y: Lanes, re: Lanes, im: Lanes) -> tuple[Lanes, Lanes]:
    return x * re - y * im, x * im + y * re


@kernel
def _fold(x: Lanes, y: Lanes) -> tuple[Lanes, Lanes, Any]:
    """z inside the unit circle and 1/z outside it, where the reversed polynomial takes over."""
    square = x * x + y * y
    outside = square > 1.0
    inverse = 1.0 / square
    return where(outside, x * inverse, x), where(outside, -y * inverse, y), outside


@kernel
def _newton_ratio(c: Any, x: Lanes, y: Lanes) -> tuple[Lanes, Lanes, Any]:
    """P′/P at z = x + iy, and the lanes in which P is not yet down to its rounding error."""
    degree = len(c) - 1
    zx, zy, outside = _fold(x, y)
    modulus = sqrt(zx * zx + zy * zy)
    px = py = dx = dy = bulk = spread(0.0)
    for k in range(degree + 1):
        dx, dy = _times(dx, dy, zx, zy)
        dx, dy = dx + px, dy + py
        px, py = _times(px, py, zx, zy)
        px += where(outside, c[k].real, c[degree - k].real)
        py += where(outside, c[k].imag, c[degree - k].imag)
        bulk = bulk * modulus + (abs(px) + abs(py))
    inverse = 1.0 / (px * px + py * py)
    rx, ry = _times(dx, dy, px * inverse, -py * inverse)
    ox, oy = _times(rx, ry, zx, zy)
    ox, oy = _times(degree - ox, -oy, zx, zy)  # P′/P = w (n − w Q′/Q) with w = 1/z
    unsettled = abs(px) + abs(py) > 2 * EPSILON * bulk
    return where(outside, ox, rx), where(outside, oy, ry), unsettled


@kernel
def _uncertainty(c: Any, error: float, x: Lanes, y: Lanes) -> Lanes:
    """The relative change ε of each root at which |P′|ε + |P″|ε²/2 outgrows the error of P."""
    degree = len(c) - 1
    zx, zy, outside = _fold(x, y)
    square = zx * zx + zy * zy
    px = py = dx = dy = hx = hy = powers = spread(0.0)
    for k in range(degree + 1):
        hx, hy = _times(hx, hy, zx, zy)
        hx, hy = hx + dx, hy + dy
        dx, dy = _times(dx, dy, zx, zy)
        dx, dy = dx + px, dy + py
        px, py = _times(px, py, zx, zy)
        px += where(outside, c[k].real, c[degree - k].real)
        py += where(outside, c[k].imag, c[degree - k].imag)
        powers = powers * square + 1.0
    noise = error * sqrt(powers) + sqrt(px * px + py * py)
    slope = dx * dx + dy * dy
    return (
        2 * noise / (sqrt(slope) + sqrt(slope + 4 * noise * sqrt(hx * hx + hy * hy))) / sqrt(square)
    )


@kernel
def uncertainties_of(c: Any, error: float, roots: Any) -> Any:
    """The relative uncertainties of the roots of Σ cₖzᵏ, for this error of cₖ."""
    work = np.ones(2 * WIDTH)
    for k in range(len(roots)):
        work[k], work[WIDTH + k] = roots[k].real, roots[k].imag
    store(work, 0, _uncertainty(c, error, load(work, 0), load(work, WIDTH)))
    return work[: len(roots)]


@kernel
def find_roots(c: Any, error: float) -> tuple[Any, Any]:
    """The roots of Σ cₖzᵏ, and their relative uncertainties for this error of cₖ."""
    degree = len(c) - 1
    work = np.ones(3 * WIDTH + 1)  # real parts, imaginary parts, scratch
    _place_starts(c, work)
    x, y = load(work, 0), load(work, WIDTH)
    for _ in range(MAX_SWEEPS):
        rx, ry, unsettled = _newton_ratio(c, x, y)
        moving = unsettled & (lane_numbers() < degree)
        if not any_lane(moving):
            break
        for other in range(degree):
            gx, gy = x - work[other], y - work[WIDTH + other]
            inverse = 1.0 / (gx * gx + gy * gy + 1e-300)  # a root does not repel itself
            rx, ry = rx - gx * inverse, ry + gy * inverse
        inverse = 1.0 / (rx * rx + ry * ry)
        x, y = where(moving, x - rx * inverse, x), where(moving, y + ry * inverse, y)
        store(work, 0, x)
        store(work, WIDTH, y)
    roots = np.empty(degree, np.complex128)
    for k in range(degree):
        roots[k] = complex(work[k], work[WIDTH + k])
    return roots, uncertainties_of(c, error, roots)
