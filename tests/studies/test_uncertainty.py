import math
from dataclasses import replace

import numpy as np
import pytest

import moidviz
from moidviz.catalog.lookup import find, find_pair
from moidviz.studies.uncertainty.clones import draw_clones
from moidviz.studies.uncertainty.linear import uncertainty_of
from moidviz.studies.uncertainty.spread import spread_of
from tests.samples import outside_file


def with_earth(name):
    return uncertainty_of(find_pair(moidviz.read(outside_file(f"samples/{name}"))[0], "Earth"))


def clones(known, count=40_000, seed=0):
    *_, last = draw_clones(known, count, seed)
    return last.result


@pytest.mark.parametrize(("name", "sigma"), [("2024YR4", 6.3e-9), ("433", 1.36e-8)])
def test_the_linear_figure_is_that_of_the_clones(name, sigma):
    known = with_earth(f"oef/neocc_{name}.ke1")
    drawn = clones(known)
    assert (known.sigma, drawn.moids.std()) == pytest.approx((sigma, sigma), rel=0.02)
    assert known.is_linear and drawn.is_linear


def test_a_wide_covariance_is_not_linear():
    known = with_earth("oef/neocc_2001VB.ke1")
    drawn = clones(known)
    assert [round(x, 3) for x in (known.moid, drawn.moids.mean(), drawn.moids.std())] == [
        0.016,
        0.045,
        0.030,
    ]
    assert not known.is_linear and not drawn.is_linear


def test_the_kind_of_elements_does_not_matter():
    one, other = (with_earth(f"oef/neocc2021_99942.{kind}") for kind in ("ke1", "eq1"))
    assert one.sigma == pytest.approx(other.sigma, rel=1e-3)
    lengths = [np.linalg.norm(known.spreads[0].semi_axes, axis=1) for known in (one, other)]
    assert lengths[0] == pytest.approx(lengths[1], rel=1e-3)


def test_jpl_s_covariance_is_used_at_its_own_epoch():
    known = with_earth("sbdb_object_json/99942_phys.json")
    assert known.bodies[0].epoch == known.bodies[1].epoch == 2459215.5


@pytest.mark.parametrize("q", [1.0, 1.2])
def test_variances_of_two_radii_add(q):
    known = uncertainty_of(
        find_pair(f"q={q},e=2,i=90,sigma_q=3e-4,sigma_tp=9", "q=1,e=0,sigma_q=4e-4,sigma_i=1e-5")
    )
    assert known.sigma == pytest.approx(5e-4) and known.is_linear
    drawn = clones(known, 2000, 5)
    assert drawn.is_linear and (drawn.moids == clones(known, 2000, 5).moids).all()


def test_the_ellipsoid_of_a_circle():
    """At its node, q moves the body outwards and ω along; 90° on, i moves it out of the plane."""
    spread = spread_of(
        find("q=2,e=0,epoch=2026-01-01,f=0,peri=90,sigma_q=1e-6,sigma_i=0.001,sigma_peri=0.01")
    )
    expected = [[2 * math.radians(0.01), 0, 0], [0, 0, 2 * math.radians(0.001)], [0, 1e-6, 0]]
    assert abs(spread.semi_axes) == pytest.approx(np.array(expected), abs=1e-10)


def test_a_deviation_of_e_may_reach_below_zero():
    spread = spread_of(find("q=1,e=0,epoch=2026-01-01,f=40,sigma_e=1e-4"))
    points = spread.positions(np.random.default_rng(0).standard_normal((4000, 6)))
    assert np.linalg.norm(points.std(axis=0)) == pytest.approx(
        np.linalg.norm(spread.semi_axes[0]), rel=0.05
    )


@pytest.mark.parametrize(
    ("entries", "cause"),
    [
        ({(0, 1): 2, (1, 0): 2}, "semi-definite"),
        ({(2, 2): -1}, "semi-definite"),
        ({(0, 1): 0.5}, "symmetric"),
    ],
)
def test_what_is_no_covariance_is_refused(entries, cause):
    body, matrix = find("q=1,e=0.1,sigma_q=1"), np.eye(6)
    for place, value in entries.items():
        matrix[place] = value
    covariance = spread_of(body).covariance._replace(matrix=1e-12 * matrix)
    with pytest.raises(ValueError, match=cause):
        spread_of(replace(body, deviations=None, covariance=covariance))
