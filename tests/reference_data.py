"""The exact reference answers in tests/reference, and how close a solver must come to them."""

import csv
import math
from collections import defaultdict
from functools import cache
from pathlib import Path
from typing import NamedTuple

from moidviz import Orbit

FOLDER = Path(__file__).parent / "reference"
MOID_TOLERANCE = 1e-12  # of the larger of the chord's two distances from the focus
OTHER_TOLERANCE = 1e-9


class Case(NamedTuple):
    name: str
    family: str
    first: Orbit
    second: Orbit
    moid: float
    points: list  # (kind, distance)


def rows(name):
    with (FOLDER / name).open() as file:
        return list(csv.DictReader(file))


def orbits_of(row):
    names = ("q", "e", "i", "node", "peri")
    return [Orbit(*(float(row[name + side]) for name in names)) for side in "12"]


@cache
def cases():
    points = defaultdict(list)
    for row in rows("critical_points.csv"):
        points[row["id"]].append((row["kind"], float(row["distance"])))
    return [
        Case(row["id"], row["family"], *orbits_of(row), float(row["moid"]), points[row["id"]])
        for row in rows("pairs.csv")
    ]


def radius(point):
    return max(math.hypot(*point.position1), math.hypot(*point.position2))


def mismatch(found, expected):
    """How critical points differ from a list of (kind, distance); None if they agree."""
    found = sorted(found, key=lambda point: (point.kind, point.distance))
    expected = sorted(expected)
    if [point.kind for point in found] != [kind for kind, _ in expected]:
        return f"kinds {[point.kind for point in found]}, expected {expected}"
    lowest = min(distance for _, distance in expected)
    for point, (kind, distance) in zip(found, expected, strict=True):
        tolerance = MOID_TOLERANCE if distance == lowest else OTHER_TOLERANCE
        if not abs(point.distance - distance) <= tolerance * radius(point):
            return f"{kind} at {point.distance!r}, expected {distance!r}"
    return None
