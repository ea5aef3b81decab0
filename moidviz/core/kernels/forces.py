"""Equations of motion, for an integrator to call. A state is a position and a velocity."""

import math
from typing import Any

import numpy as np

from moidviz.core.kernels.jit import entry, kernel


@entry
def oblate_rates(state: Any, mu: float, j2_r2: float) -> Any:
    """About a body whose pole is the z axis. ``j2_r2`` is J₂ times its radius squared."""
    square = state[0] ** 2 + state[1] ** 2 + state[2] ** 2
    pull, flat = -mu / (square * math.sqrt(square)), 1.5 * j2_r2 / square
    rates, level = np.empty(6), 1 + flat * (1 - 5 * state[2] ** 2 / square)
    for k in range(3):
        rates[k], rates[3 + k] = state[3 + k], pull * state[k] * (level + 2 * flat * (k == 2))
    return rates


@kernel
def _place(table: Any, body: int, at: float, k: int) -> float:
    """One coordinate, by the cubic through two nodes' positions and velocities."""
    node = min(int(at), len(table) - 2)
    x, before, after = at - node, table[node, body], table[node + 1, body]
    step = after[k] - before[k]
    bow = (1 - x) * (before[3 + k] - step) - x * (after[3 + k] - step)
    return before[k] + x * (step + (1 - x) * bow)


@entry
def planetary_rates(
    state: Any, mu: float, light: float, masses: Any, table: Any, at: float, distances: Any
) -> Any:
    """About the Sun, with its relativistic term, under bodies whose μ are ``masses``.

    ``table`` has their states by node and body, with the time between nodes as the unit of time,
    and ``at`` counts nodes. ``distances`` receives how far each is, and last how far the Sun is.
    """
    square = state[0] ** 2 + state[1] ** 2 + state[2] ** 2
    r, speed2 = math.sqrt(square), state[3] ** 2 + state[4] ** 2 + state[5] ** 2
    outward = state[0] * state[3] + state[1] * state[4] + state[2] * state[5]
    rates, pull = np.empty(6), mu / (square * r)
    for k in range(3):
        relativity = ((4 * mu / r - speed2) * state[k] + 4 * outward * state[3 + k]) / light**2
        rates[k], rates[3 + k] = state[3 + k], pull * (relativity - state[k])
    for body in range(len(masses)):
        place = _place(table, body, at, 0), _place(table, body, at, 1), _place(table, body, at, 2)
        gap = place[0] - state[0], place[1] - state[1], place[2] - state[2]
        distances[body] = math.sqrt(gap[0] ** 2 + gap[1] ** 2 + gap[2] ** 2)
        from_sun = math.sqrt(place[0] ** 2 + place[1] ** 2 + place[2] ** 2)
        for k in range(3):
            rates[3 + k] += masses[body] * (gap[k] / distances[body] ** 3 - place[k] / from_sun**3)
    distances[len(masses)] = r
    return rates
