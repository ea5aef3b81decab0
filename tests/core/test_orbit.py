import math

import numpy as np
import pytest

import moidviz
from moidviz import Orbit
from moidviz.core import anomaly
from tests import brute_force


@pytest.mark.parametrize(
    ("elements", "cause"),
    [
        ((0, 0.1), "q"),
        ((-1, 0.1), "q"),
        ((1e40, 0.1), "q"),
        ((1, -0.1), "e cannot be negative"),
        ((1, math.nan), "e must be finite"),
        ((1, 0.1, 181), "inclination"),
        ((1, 0.1, 0, math.inf), "node must be finite"),
        ((1, 0.1, 0, 0, "north"), "peri must be a number"),
    ],
)
def test_impossible_elements_are_refused(elements, cause):
    with pytest.raises(ValueError, match=cause):
        Orbit(*elements)


def test_calls_say_what_to_pass():
    with pytest.raises(TypeError, match="Orbit"):
        moidviz.moid((1, 0, 0, 0, 0), Orbit(1, 0))
    with pytest.raises(ValueError, match="auto"):
        moidviz.moid(Orbit(2, 0), Orbit(1, 0), method="guess")


def test_axes_are_the_euler_rotation():
    orbit = Orbit(1, 0.2, 123, -410, 271)
    assert pytest.approx(brute_force.rotation(orbit), abs=1e-14) == orbit.axes.T


@pytest.mark.parametrize("e", [0, 0.6, 1 - 1e-12, 1, 1 + 1e-12, 4])
def test_anomalies_agree_on_every_conic(e):
    orbit = Orbit(0.7, e, 20, 30, 40)
    for f in (-1.5, 0.0, 0.3, 1.7):
        expected = brute_force.position(orbit, f)
        u = anomaly.eccentric_of(orbit, expected)
        assert anomaly.at_true(orbit, f) == pytest.approx(expected, abs=1e-13)
        assert anomaly.at_eccentric(orbit, u) == pytest.approx(expected, abs=1e-13)
        ahead = brute_force.position(orbit, f + 1e-6) - brute_force.position(orbit, f - 1e-6)
        assert anomaly.tangent_at(orbit, expected) == pytest.approx(
            ahead / np.linalg.norm(ahead), abs=1e-8
        )
        if e and f:
            assert anomaly.eccentric_at_radius(orbit, np.linalg.norm(expected)) == pytest.approx(
                abs(u)
            )
