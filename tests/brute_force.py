"""Slow answers that share no code with the product."""

import mpmath
import numpy as np


def rotation(orbit):
    def about(axis, degrees):
        c, s = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
        if axis == "z":
            return np.array([[c, -s, 0], [s, c, 0], [0, 0, 1]])
        return np.array([[1, 0, 0], [0, c, -s], [0, s, c]])

    return about("z", orbit.node) @ about("x", orbit.i) @ about("z", orbit.peri)


def position(orbit, f):
    """The point at the true anomaly f, in radians."""
    f = np.asarray(f, dtype=float)
    r = orbit.q * (1 + orbit.e) / (1 + orbit.e * np.cos(f))
    return np.stack([r * np.cos(f), r * np.sin(f), 0 * f], axis=-1) @ rotation(orbit).T


def anomaly_limit(orbit):
    return np.pi if orbit.e < 1 else np.arccos(-1 / orbit.e) * (1 - 1e-4)


def least_distance(first, second, samples=400):
    """The MOID, by zooming in on every local minimum of a grid."""

    def grid(f1, f2):
        return np.linalg.norm(position(first, f1)[:, None] - position(second, f2)[None], axis=-1)

    limits = anomaly_limit(first), anomaly_limit(second)
    f1, f2 = (np.linspace(-limit, limit, samples) for limit in limits)
    d = grid(f1, f2)
    lowest = np.ones_like(d, dtype=bool)
    for shift in ((0, 1), (1, 0), (1, 1), (1, -1), (0, -1), (-1, 0), (-1, -1), (-1, 1)):
        lowest &= d <= np.roll(d, shift, axis=(0, 1))
    best = np.inf
    for row, column in sorted(np.argwhere(lowest), key=lambda at: d[*at])[:8]:
        centre, width = (f1[row], f2[column]), 0.2
        for _ in range(90):
            g1, g2 = (
                np.clip(c + np.linspace(-width, width, 21), -bound, bound)
                for c, bound in zip(centre, (x + (x == np.pi) for x in limits), strict=True)
            )
            near = grid(g1, g2)
            a, b = np.unravel_index(near.argmin(), near.shape)
            centre, width = (g1[a], g2[b]), width * 0.7
        best = min(best, near.min())
    return best


def polished_distance(first, second, f1, f2):
    """The distance at the critical point next to (f1, f2) in degrees, from 50-digit arithmetic."""

    def point(orbit, f):
        q, e = mpmath.mpf(orbit.q), mpmath.mpf(orbit.e)
        i, node, peri = (mpmath.radians(x) for x in (orbit.i, orbit.node, orbit.peri))
        r = q * (1 + e) / (1 + e * mpmath.cos(f))
        x, y = r * mpmath.cos(peri + f), r * mpmath.sin(peri + f)
        flat = mpmath.mpc(x, y * mpmath.cos(i)) * mpmath.mpc(mpmath.cos(node), mpmath.sin(node))
        return mpmath.matrix([flat.real, flat.imag, y * mpmath.sin(i)])

    def squared(a, b):
        return sum(x * x for x in point(first, a) - point(second, b))

    def gradient(a, b):
        return [mpmath.diff(squared, (a, b), order) for order in ((1, 0), (0, 1))]

    with mpmath.workdps(50):
        root = mpmath.findroot(gradient, (mpmath.radians(f1), mpmath.radians(f2)), tol=1e-60)
        return float(mpmath.sqrt(squared(*root)))
