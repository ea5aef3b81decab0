"""The H-sets of Mikryukov & Baluev (2019): plane sets with straight edges that hold the orbits."""

import math
from typing import NamedTuple

import numpy as np

from moidviz.core.mutual import ascending_node, nodal_radii
from moidviz.core.orbit import Array, Orbit, cross


class HSet(NamedTuple):
    """The points x·along + y·across with |y| ≥ slope · min |x − vertex|."""

    along: Array
    across: Array
    vertices: tuple[float, float]
    """x of the descending and of the ascending node."""
    slope: float
    """tan η, with η = arccos(e)/2 (eq. 12)."""

    def edge(self, x: Array) -> Array:
        """The least |y| of the set at each x."""
        return self.slope * np.minimum(abs(x - self.vertices[0]), abs(x - self.vertices[1]))


def h_sets(first: Orbit, second: Orbit) -> tuple[HSet, HSet] | None:
    """Both H-sets, or None unless the orbits are closed and in different planes."""
    node = ascending_node(first, second)
    if node is None or not (first.closed and second.closed):
        return None
    return _h_set(first, node), _h_set(second, node)


def tau_segment(first: HSet, second: HSet) -> tuple[Array, Array]:
    """The shortest segment between two H-sets; its length is τ.

    It is the common perpendicular of the two edges that lean towards each other from the nearest
    two vertices, in the acute angle between the planes (Section 3).
    """
    x1, x2 = min(
        ((x1, x2) for x1 in first.vertices for x2 in second.vertices),
        key=lambda xs: abs(xs[0] - xs[1]),
    )
    lean = math.copysign(1.0, x2 - x1) * first.along
    acute = math.copysign(1.0, first.across @ second.across)
    edge1 = lean + first.slope * first.across
    edge2 = -lean + acute * second.slope * second.across
    normal = cross(edge1, edge2)
    gap = (x2 - x1) * first.along
    run1, run2 = (cross(gap, edge) @ normal / (normal @ normal) for edge in (edge2, edge1))
    return x1 * first.along + run1 * edge1, x2 * first.along + run2 * edge2


def _h_set(orbit: Orbit, node: Array) -> HSet:
    up, down = nodal_radii(orbit, node)
    slope = math.sqrt((1 - orbit.e) / (1 + orbit.e))
    return HSet(node, cross(orbit.axes[2], node), (-down, up), slope)
