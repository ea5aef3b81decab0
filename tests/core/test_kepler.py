import math

import mpmath
import numpy as np
import pytest

from moidviz import Orbit
from moidviz.core import kepler
from tests import brute_force

CONICS = [0.01, 0.3, 1 - 1e-10, 1, 1 + 1e-10, 2]


@pytest.mark.parametrize("e", CONICS)
def test_states_and_elements(e):
    orbit, f, mu = Orbit(0.7, e, 120, 200, 300), 0.8, 3.0
    velocity = math.sqrt(mu / orbit.p) * np.array([-math.sin(f), e + math.cos(f), 0])
    state = np.array([[*brute_force.position(orbit, f), *brute_force.rotation(orbit) @ velocity]])
    table, anomaly = kepler.elements_of(state, mu)
    assert (*table[0], *anomaly) == pytest.approx((*orbit.elements, math.degrees(f)))
    assert kepler.states_of(table, anomaly, mu) == pytest.approx(state)


@pytest.mark.parametrize("f", [-110, 0.001, 75])
@pytest.mark.parametrize("e", CONICS)
def test_time_is_the_area_swept(e, f):
    p, mu = 0.7 * (1 + e), 3.0
    swept = mpmath.quad(lambda x: (p / (1 + e * mpmath.cos(x))) ** 2, [0, math.radians(f)])
    time = float(swept) / math.sqrt(mu * p)
    assert kepler.time_since_pericentre(0.7, e, f, mu) == pytest.approx(time, rel=1e-12)
    assert kepler.true_after(0.7, e, time, mu) == pytest.approx(f, rel=1e-12)
