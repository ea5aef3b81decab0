"""The MOIDs of orbits drawn from the covariances, as a check of the linear figure."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from moidviz.core.errors import InputError
from moidviz.core.many import moid_many
from moidviz.core.orbit import Array
from moidviz.core.progress import Progress
from moidviz.studies.uncertainty.linear import LINEAR_WITHIN, Uncertainty

_BATCH = 10_000
_SHOWN = 2500


class Clones(NamedTuple):
    """The clones so far."""

    of: Uncertainty
    moids: Array
    misfit: float
    """The rms difference of their MOIDs from what the linear model gives for each."""
    lost: int
    """How many were no orbit, or have no verified MOID."""
    positions: list[Array | None]
    """For each side, where the first few are at the epoch."""

    @property
    def is_linear(self) -> bool:
        """Whether the linear figure holds."""
        return not self.lost and self.misfit <= LINEAR_WITHIN * self.of.sigma + self.of.noise


def draw_clones(known: Uncertainty, count: int, seed: int) -> Iterator[Progress[Clones]]:
    """The same seed gives the same clones."""
    rng, moids, squares = np.random.default_rng(seed), np.empty(0), 0.0
    for start in range(0, count, _BATCH):
        offsets = rng.standard_normal((min(_BATCH, count - start), 2, 6)).transpose(1, 0, 2)
        sides = list(zip(known.bodies, known.spreads, offsets, strict=True))
        if start == 0:
            positions = [
                s.positions(z[:_SHOWN]) if s and s.is_placed else None for _, s, z in sides
            ]
        tables = [
            s.orbits(z)[0] if s else np.tile(body.orbit.elements, (len(z), 1))
            for body, s, z in sides
        ]
        real = np.flatnonzero(np.isfinite(tables[0][:, 0] + tables[1][:, 0]))
        found = moid_many(tables[0][real], tables[1][real])
        changes = np.einsum("snk,sk->n", offsets, known.slopes)[real]
        squares += ((found.distance - abs(known.moid + changes))[found.reliable] ** 2).sum()
        moids = np.concatenate([moids, found.distance[found.reliable]])
        done = start + offsets.shape[1]
        if len(moids) < 2:
            raise InputError("the covariance is so wide that its clones are no orbits")
        yield Progress(
            done / count,
            Clones(known, moids, (squares / len(moids)) ** 0.5, done - len(moids), positions),
        )
