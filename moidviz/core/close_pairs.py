"""The pairs of a block that come within a distance: safe filters first, then the solvers."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from moidviz.core.kernels.batch.sieve import sift
from moidviz.core.many import Rows, exact_moid, quick_moids
from moidviz.core.orbit import Array


class Funnel(NamedTuple):
    """How many pairs are left at each stage."""

    pairs: int = 0
    after_zeta: int = 0
    after_tau: int = 0
    after_windows: int = 0
    close: int = 0
    after_tau_alone: int = 0

    def plus(self, other: "Funnel") -> "Funnel":
        """Both together."""
        return Funnel(*map(sum, zip(self, other, strict=True)))


class Block(NamedTuple):
    """Two runs of a table's rows, with all that it takes to work on them anywhere."""

    firsts: Array
    seconds: Array
    starts: tuple[int, int]
    below: float
    paired: bool = False
    """Whether each first goes with its own second. Else it goes with every later row."""


class Found(NamedTuple):
    """Pairs, by their rows in the whole table."""

    first: Rows
    second: Rows
    moid: Array
    funnel: Funnel
    doubts: tuple[tuple[int, int, float], ...] = ()
    """The pairs whose MOID is not verified, whether it seems close or not."""


def sifted(block: Block) -> tuple[Rows, Funnel]:
    """The rows in the block of the pairs that no filter rules out, in shape (2, n)."""
    firsts, seconds, starts, below, paired = block
    kept = np.empty((2, len(seconds) * (1 if paired else len(firsts))), np.intp)
    lead = 0 if paired else starts[0] - starts[1] + 1
    *stages, alone = sift(firsts, seconds, paired, lead, float(below), kept)
    return kept[:, : stages[-1]], Funnel(*stages)._replace(after_tau_alone=alone)


def begin(block: Block) -> Found:
    """The compiled part of the work. A MOID that is left for ``finish`` is NaN."""
    (first, second), funnel = sifted(block)
    moid = quick_moids(block.firsts, first, block.seconds, second)
    near = ~(moid > block.below)
    return Found(first[near] + block.starts[0], second[near] + block.starts[1], moid[near], funnel)


def finish(block: Block, begun: Found) -> Generator[None, None, Found]:
    """Settle the rest in exact arithmetic. That takes milliseconds a pair, so it yields at each."""
    first, second, moid, funnel, _ = begun
    doubts = []
    for place in np.flatnonzero(np.isnan(moid)):
        i, j = int(first[place]), int(second[place])
        exact = exact_moid(block.firsts[i - block.starts[0]], block.seconds[j - block.starts[1]])
        moid[place] = exact.distance
        doubts += [] if exact.reliable else [(i, j, exact.distance)]
        yield
    near = moid <= block.below
    funnel = funnel._replace(close=int(near.sum()))
    return Found(first[near], second[near], moid[near], funnel, tuple(doubts))


def close_pairs(block: Block) -> Found:
    """All of the work at one go."""
    steps = finish(block, begin(block))
    try:
        while True:
            next(steps)
    except StopIteration as end:
        found: Found = end.value
        return found
