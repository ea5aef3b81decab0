"""Nodal distances, linking and the bounds, on pairs that can be worked by hand."""

import math

import pytest

from moidviz import Orbit, bounds
from moidviz.core.mutual import mutual_elements

CIRCLE = Orbit(1, 0)


def test_perpendicular_circles():
    result = bounds(Orbit(3, 0, 90), CIRCLE)  # Mikryukov & Baluev (2019), Section 7
    assert (result.zeta, result.sigma, result.nodal_distance) == (2, 2, 2)
    assert result.tau == pytest.approx(2 / math.sqrt(3))


@pytest.mark.parametrize(
    ("first", "linking", "ascending", "descending"),
    [
        (Orbit(0.2, 0.5, 30), "internal", 0.8, 0.4),
        (Orbit(2, 0.5, 30), "external", -1, -5),
        (Orbit(0.5, 0.5, 30), "linked", 0.5, -0.5),
        (Orbit(0.5, 0.5, 30, 0, 180), "linked", -0.5, 0.5),
        (Orbit(1, 0.5, 30, 77), "crossing", 0, -2),
    ],
)
def test_signed_nodal_distances_and_linking(first, linking, ascending, descending):
    result = bounds(first, CIRCLE)
    assert result.linking == linking
    assert (result.ascending, result.descending) == pytest.approx((ascending, descending))
    assert result.linking_coefficient == pytest.approx(ascending * descending)


def test_sigma_may_join_opposite_nodes():
    result = bounds(Orbit(0.1, 0.9, 90), Orbit(0.1, 0.9, 0, 0, 180))  # Figure 2 of the same paper
    assert (result.sigma, result.nodal_distance) == pytest.approx((0.2, 1.8))


def test_coplanar_orbits_have_no_nodes():
    result = bounds(Orbit(2, 0.1, 33, 44, 55), Orbit(1, 0, 147, 224, 0))
    assert result.zeta == 1
    assert result.tau is result.sigma is result.nodal_distance is result.linking is None


@pytest.mark.parametrize("e", [1, 3])
def test_an_open_orbit_may_lack_a_node(e):
    result = bounds(Orbit(0.25, e, 40, 10), CIRCLE)
    assert (result.nodal_distance, result.linking) == (pytest.approx(0.75), "linked")
    assert result.tau is result.descending is result.linking_coefficient is None


def test_open_orbits_on_opposite_rays_have_sigma_but_no_nodal_distance():
    result = bounds(Orbit(1, 2, 40), Orbit(2, 2, 0, 0, 180))
    assert result.zeta is result.nodal_distance is None
    assert result.sigma == pytest.approx(3)


def test_mutual_elements_in_the_mutual_frame():
    elements = mutual_elements(Orbit(1, 0.2, 30, 50, 70), Orbit(2, 0.1, 0, 0, 65))
    assert elements == pytest.approx((1, 0.2, 2, 0.1, 30, 70, 15))
