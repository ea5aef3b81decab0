"""A week of two satellites, and 100,000 clones, beside the solver's own time for as many pairs."""

import sys

import numpy as np

from benchmarks.report import Report, best_time
from moidviz import critical_points, moid_many
from moidviz.catalog.lookup import find_pair
from moidviz.catalog.readers.registry import reading
from moidviz.studies.time.track import follow_pair
from moidviz.studies.uncertainty.clones import draw_clones
from moidviz.studies.uncertainty.linear import uncertainty_of
from tests.catalog.formats import tle

_TYPED = "a={},e=0.002,i={},node={},centre=earth,epoch=2025-11-21T12:00,M=0"


def main():
    report, week = Report(), 2461001.0 + np.arange(7 * 1440 + 1) / 1440
    *_, read = reading(tle() + tle("00002", 170.0, 86.0, motion=15.09), {})
    pairs = {"SGP4": read.result, "J₂": (_TYPED.format(7100, 98, 0), _TYPED.format(7105, 53, 70))}
    for name, given in pairs.items():
        bodies = find_pair(*given)
        ours = best_time(lambda bodies=bodies: list(follow_pair(bodies, week)))
        orbits = [body.orbit for body in bodies]
        bare = best_time(lambda orbits=orbits: [critical_points(*orbits) for _ in week], 1)
        report.at_most(
            f"a week by {name}, over critical_points at each step", ours / bare, 2, f"{ours:.2f} s"
        )
    known = uncertainty_of(find_pair("q=0.9,e=0.5,i=8,peri=44,sigma_q=1e-4,sigma_e=1e-4", "Earth"))
    ours = best_time(lambda: list(draw_clones(known, 100_000, 0)))
    tables = [np.tile(body.orbit.elements, (100_000, 1)) for body in known.bodies]
    bare = best_time(lambda: moid_many(*tables, threads=1))
    report.at_most("100,000 clones, over moid_many on one core", ours / bare, 4, f"{ours:.2f} s")
    return report.status


if __name__ == "__main__":
    sys.exit(main())
