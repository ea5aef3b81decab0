"""What must hold for every pair."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import moidviz
from moidviz import Orbit
from moidviz.core.hsets import h_sets, tau_segment
from moidviz.core.mutual import mutual_elements, pair_from_mutual
from moidviz.core.orbit import orbit_from_axes
from tests import brute_force
from tests.reference_data import radius

angles = st.floats(0, 360) | st.sampled_from([0, 90, 180, 270])
tilts = st.floats(0, 180) | st.sampled_from([0, 90, 180])
closed_e = st.floats(0, 0.99)
any_e = closed_e | st.floats(0.999999, 1.000001) | st.just(1) | st.floats(1, 8)
closed_orbits = st.builds(Orbit, st.floats(0.05, 30), closed_e, tilts, angles, angles)
orbits = st.builds(Orbit, st.floats(0.05, 30), any_e, tilts, angles, angles)


def size(first, second):
    points = moidviz.critical_points(first, second)
    return radius(points[0]) if points else max(first.q, second.q)


@given(orbits, orbits)
def test_swapping_changes_nothing(first, second):
    one, other = moidviz.moid(first, second), moidviz.moid(second, first)
    assert one.reliable and other.reliable
    assert abs(one.distance - other.distance) <= one.error + other.error


@given(closed_orbits, orbits, closed_orbits)
def test_rotating_changes_nothing(first, second, frame):
    turn = brute_force.rotation(frame)
    turned = [
        orbit_from_axes(o.q, o.e, turn @ o.axes[0], turn @ o.axes[2]) for o in (first, second)
    ]
    expected = moidviz.moid(first, second).distance
    assert moidviz.moid(*turned).distance == pytest.approx(
        expected, abs=1e-12 * size(first, second)
    )


@given(orbits, orbits, st.integers(-60, 60))
def test_scaling_scales_the_answer(first, second, power):
    scaled = [replace(orbit, q=orbit.q * 2.0**power) for orbit in (first, second)]
    expected = [(p.kind, p.distance * 2.0**power) for p in moidviz.critical_points(first, second)]
    assert [(p.kind, p.distance) for p in moidviz.critical_points(*scaled)] == expected


@given(closed_orbits, orbits, st.floats(1e-3, 1e9))
def test_the_unit_does_not_matter(first, second, factor):
    scaled = [replace(orbit, q=orbit.q * factor) for orbit in (first, second)]
    expected, tolerance = moidviz.moid(first, second).distance, 1e-12 * size(first, second)
    assert moidviz.moid(*scaled).distance / factor == pytest.approx(expected, abs=tolerance)


@given(orbits, orbits)
def test_the_bounds_hold(first, second):
    distance, limits = moidviz.moid(first, second).distance, moidviz.bounds(first, second)
    slack = 1e-12 * size(first, second)
    for lower in (limits.zeta, limits.tau):
        assert lower is None or lower <= distance + slack
    for upper in (limits.sigma, limits.nodal_distance):
        assert upper is None or distance <= upper + slack


@given(closed_orbits, closed_orbits)
def test_each_orbit_lies_in_its_h_set(first, second):
    sets = h_sets(first, second)
    assume(sets)
    for orbit, h_set in zip((first, second), sets, strict=True):
        points = brute_force.position(orbit, np.linspace(0, 2 * math.pi, 500))
        x, y = points @ h_set.along, points @ h_set.across
        assert np.hypot(x, y) == pytest.approx(np.linalg.norm(points, axis=1))
        assert (abs(y) >= h_set.edge(x) - 1e-12 * orbit.apocentre).all()


@given(closed_orbits, closed_orbits)
def test_the_tau_segment_joins_the_h_sets_and_is_tau_long(first, second):
    sets = h_sets(first, second)
    assume(sets and 0.01 < mutual_elements(first, second).inclination < 179.99)
    ends, slack = tau_segment(*sets), 1e-11 * max(first.apocentre, second.apocentre)
    assert math.dist(*ends) == pytest.approx(moidviz.bounds(first, second).tau, abs=slack)
    for end, h_set in zip(ends, sets, strict=True):
        assert abs(end @ h_set.across) >= h_set.edge(end @ h_set.along) - slack


@given(closed_orbits, orbits)
def test_mutual_elements_rebuild_the_pair(first, second):
    rebuilt, same = pair_from_mutual(mutual_elements(first, second), second)
    assert same == second
    assert rebuilt.axes == pytest.approx(first.axes, abs=1e-12)
