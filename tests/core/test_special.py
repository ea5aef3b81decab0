"""Continua, tangencies and parallel asymptotes, with answers from plane geometry."""

import math

import numpy as np
import pytest

import moidviz
from moidviz import Orbit
from tests import brute_force


@pytest.mark.parametrize("e", [0, 0.3, 1 - 1e-9, 1, 2.5])
def test_identical_orbits(e):
    orbit = Orbit(1.2, e, 20, 30, 40)
    backwards = Orbit(1.2, e, 160, 210, 140)
    for other in (orbit, backwards):
        result, points = moidviz.moid(orbit, other), moidviz.critical_points(orbit, other)
        assert (result.distance, result.reliable, result.special) == (0, True, "identical")
        assert points.continuum and points[0].kind == "degenerate"


def test_identical_ellipses_keep_their_axes_as_critical_chords():
    orbit = Orbit(0.4, 0.6, 20, 30, 40)  # a = 1, b = 0.8
    points = moidviz.critical_points(orbit, orbit)
    assert [p.kind for p in points] == ["degenerate", "saddle", "saddle", "maximum", "maximum"]
    assert [p.distance for p in points] == pytest.approx([0, 1.6, 1.6, 2, 2], abs=1e-14)


@pytest.mark.parametrize("other", [Orbit(1.5, 0, 25, 70, 5), Orbit(1.5, 0, 155, 250, 77)])
def test_coplanar_circles(other):
    circle = Orbit(1, 0, 25, 70, 100)
    points = moidviz.critical_points(circle, other)
    assert points.continuum and points.reliable
    assert [p.distance for p in points] == pytest.approx([0.5, 2.5], abs=1e-15)
    assert moidviz.moid(circle, other).special == "coplanar circles"


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (Orbit(1, 0), Orbit(1, 0.5, peri=33)),
        (Orbit(1, 0), Orbit(0.6, 0.25, peri=10)),  # Q = 1 in decimals, but not in binary
        (Orbit(1, 0), Orbit(0.5, 1 / 3)),
        (Orbit(1, 0.2), Orbit(1, 1)),
        (Orbit(1, 0.2, 10, 20, 30), Orbit(1, 3, 10, 20, 30)),
        (Orbit(1, 0.2, peri=90), Orbit(1, 0.7, 180, 0, 270)),
        (Orbit(1, 1), Orbit(1, 2)),
    ],
)
def test_tangent_orbits(first, second):
    for pair in ((first, second), (second, first)):
        result, points = moidviz.moid(*pair), moidviz.critical_points(*pair)
        assert (result.reliable, result.special) == (True, "tangent")
        assert result.distance <= 1e-15
        assert [p.kind for p in points if p.distance < 1e-9] == ["degenerate"]


@pytest.mark.parametrize(("gap", "kinds"), [(1e-12, 1), (-1e-12, 3)])
def test_a_near_tangency_is_still_resolved(gap, kinds):
    points = moidviz.critical_points(Orbit(1, 0), Orbit(1 + gap, 0.5))
    near = [p for p in points if p.distance < 1e-9]
    assert [p.kind for p in near] == ["minimum", "minimum", "saddle"][:kinds]
    assert near[-1].distance == pytest.approx(1e-12, rel=1e-3)


def test_a_chord_from_a_centre_of_curvature_is_degenerate():
    # The circle passes through x = −1, the centre of curvature of the parabola's vertex at x = 1.
    points = moidviz.critical_points(Orbit(1, 0, 90), Orbit(1, 1))
    assert points.reliable
    assert ("degenerate", pytest.approx(2)) in [(p.kind, p.distance) for p in points]


def test_parallel_asymptotes_give_an_infimum_at_infinity():
    # Both leave along +y, passing the focus at b = q √((e + 1)/(e − 1)).
    first, apart = Orbit(2, 2, peri=-30), Orbit(1.4, math.sqrt(2), peri=-45)
    expected = 2 * math.sqrt(3) - 1.4 * (1 + math.sqrt(2))
    result = moidviz.moid(first, apart)
    assert (result.special, result.reliable) == ("at infinity", True)
    assert result.distance == pytest.approx(expected, abs=1e-14)
    assert (result.f1, result.f2) == pytest.approx((120, 135))
    gaps = []  # between the two outbound arms, which are nearly upright, at equal heights
    for height in (1e2, 1e3, 1e4):
        arms = [
            brute_force.position(o, np.radians(f - np.geomspace(1e-3, 9, 9999)))
            for o, f in ((first, 120), (apart, 135))
        ]
        x1, x2 = (np.interp(height, arm[::-1, 1], arm[::-1, 0]) for arm in arms)
        gaps.append(abs(x1 - x2))
    assert gaps[0] > gaps[1] > gaps[2] > expected > gaps[2] - 1e-3


def test_a_finite_minimum_beats_parallel_asymptotes_that_are_farther_apart():
    result = moidviz.moid(Orbit(1, 2), Orbit(1.1, 2))  # the asymptotes are 0.1 √3 apart
    assert result.reliable and result.special is None
    assert result.distance == pytest.approx(0.1, abs=1e-15)


def test_coaxial_parabolas_never_meet():
    for inclination in (0, 40, 180):
        first, second = Orbit(1, 1, 0, 30, 0), Orbit(2, 1, inclination, 30, 0)
        result = moidviz.moid(first, second)
        assert result.reliable and result.special is None
        assert result.distance == pytest.approx(brute_force.least_distance(first, second))
