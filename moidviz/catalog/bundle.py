"""The catalogue that ships with the app, as ``resources/pack_catalogue.py`` writes it."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from moidviz.catalog.body import Body
from moidviz.catalog.names import NameIndex
from moidviz.core.orbit import Array, Orbit

# A body's place is given by M, the mean anomaly, or by tp, the time of pericentre. moid is the
# source's own MOID with Earth.
COLUMNS = ("q", "e", "i", "node", "peri", "epoch", "H", "M", "tp", "moid")
NEAR_EARTH = slice(40_874)
"""The rows of the bundled near-Earth asteroids."""


@dataclass(frozen=True, eq=False)
class Catalogue:
    """Many objects, a column for each property."""

    names: list[str]
    elements: Array
    """q, e, i, node and peri, shape (n, 5)."""
    epochs: Array
    magnitudes: Array
    """H, or NaN."""
    sources: list[str]
    index: NameIndex

    def __len__(self) -> int:
        return len(self.names)

    def __getitem__(self, row: int) -> Body:
        orbit = Orbit(*self.elements[row])
        return Body(self.names[row], orbit, self.sources[row], float(self.epochs[row]))


def resource(name: str) -> Path:
    """A file of ``resources/data``: inside the package once installed, beside it in a checkout."""
    package = Path(__file__).parents[1]
    installed = package / "data"
    return (installed if installed.is_dir() else package.parent / "resources" / "data") / name


@cache
def bundled() -> Catalogue:
    """Near-Earth asteroids, bright asteroids and distant objects, and comets."""
    with np.load(resource("catalogue.npz")) as packed:
        names, keys, titles = (
            packed[part].tobytes().decode() for part in ("names", "keys", "sources")
        )
        blocks, sources = [], []
        for block, title in enumerate(titles.splitlines()):
            planes = packed[f"block{block}"]
            values = np.ascontiguousarray(planes.T).view("<f8")[..., 0]
            blocks.append(values / packed[f"scale{block}"])
            sources += [title] * len(values)
    table = np.concatenate(blocks)
    return Catalogue(
        names.splitlines(), table[:, :5], table[:, 5], table[:, 6], sources, NameIndex(keys)
    )
