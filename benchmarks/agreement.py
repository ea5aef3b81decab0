"""moid_many against the full solver, on a million pairs drawn over all the families."""

import math
import sys
from concurrent.futures import ProcessPoolExecutor

from benchmarks.report import Report
from moidviz import moid_many
from moidviz.core.solve import solve
from moidviz.studies.families import FAMILIES, draw
from tests.reference_data import MOID_TOLERANCE, radius

PAIRS = int(float(sys.argv[1])) if len(sys.argv) > 1 else 1_000_000


def compare(family):
    """Each difference over the radius of the MOID's ends, and how many answers are flagged."""
    pairs = draw(family, math.ceil(PAIRS / len(FAMILIES)), seed=1)
    batch = moid_many(*zip(*pairs, strict=True), threads=1)
    differences, flagged = [], int((~batch.reliable).sum())
    for pair, distance in zip(pairs, batch.distance, strict=True):
        full = solve(*pair)
        scale = radius(full.points[0]) if full.points else max(orbit.q for orbit in pair)
        differences.append(abs(distance - full.moid.distance) / scale)
        flagged += not full.moid.reliable
    return differences, flagged


def main():
    report = Report()
    with ProcessPoolExecutor() as pool:
        for family, (differences, flagged) in zip(
            FAMILIES, pool.map(compare, FAMILIES), strict=True
        ):
            differ = sum(not difference <= MOID_TOLERANCE for difference in differences)
            detail = f"of {len(differences)}; at most {max(differences):.0e}; {flagged} flagged"
            report.at_most(f"{family}: answers that differ", differ, 0, detail)
    return report.status


if __name__ == "__main__":
    sys.exit(main())
