"""Pack the source catalogues into resources/data/catalogue.npz.

    .venv/bin/python resources/pack_catalogue.py FOLDER

FOLDER holds the three files named in SOURCES; data/CREDITS.md says where newer ones are had.
The archive has the objects' names and search keys as text, and one block of ``bundle.PACKED``
for each source. A column with few decimals is multiplied up to whole numbers, and a block
is stored byte plane by byte plane, because both compress far better. No digit is lost.
"""

import gzip
import json
import math
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from moidviz.catalog.bundle import PACKED
from moidviz.catalog.names import index_line

TARGET = Path(__file__).parent / "data" / "catalogue.npz"
MJD_ZERO = 2400000.5
RENAMED = {"C/2019 Q4 (Borisov)": "2I/Borisov (C/2019 Q4)"}


class Row(NamedTuple):
    name: str
    values: tuple[float, ...]  # as in bundle.PACKED; those left off the end are unknown
    aliases: tuple[str, ...] = ()


def _passing(date: float) -> tuple[float, ...]:
    """H, M and tp of a comet with this time of perihelion."""
    return math.nan, math.nan, date


# Objects that the files lack, with the Minor Planet Center's elements
EXTRA = [
    Row(
        "1I/ʻOumuamua (A/2017 U1)",
        (0.255240, 1.199252, 122.6778, 24.5997, 241.6845, 2458000.5, *_passing(2458005.9886)),
    ),
    Row(
        "3I/ATLAS (C/2025 N1)",
        (1.356487, 6.139686, 175.1129, 322.1547, 128.0071, 2461000.5, *_passing(2460977.9827)),
    ),
    Row(
        "5335 Damocles (1991 DA)", (1.575798, 0.8667544, 61.81097, 314.10963, 191.27205, 2458200.5)
    ),
]


def read_mpc(path: Path) -> Iterator[Row]:
    """The Minor Planet Center's extended JSON."""
    for item in json.loads(gzip.decompress(path.read_bytes())):
        name = item["Principal_desig"]
        if "Number" in item:
            name = " ".join(
                filter(None, (item["Number"].strip("()"), item.get("Name"), f"({name})"))
            )
        q = round(item["a"] * (1 - item["e"]), 14)  # exact: both have seven decimals
        values = (q, *(item[key] for key in ("e", "i", "Node", "Peri", "Epoch")))
        values += (item.get("H", math.nan), item["M"])
        yield Row(name, values, tuple(item.get("Other_desigs", ())))


def read_jpl(path: Path) -> Iterator[Row]:
    """A reply of JPL's SBDB query API."""
    reply = json.loads(path.read_text())
    for record in reply["data"]:
        item = dict(zip((f.replace(".", "_") for f in reply["fields"]), record, strict=True))
        name = re.sub(r"^\((.*)\)$", r"\1", item["full_name"].strip())
        values = [float(item[key]) for key in ("q", "e", "i", "om", "w")]
        aliases = (name,) if name in RENAMED else ()
        values.append(float(item["epoch_mjd"]) + MJD_ZERO)
        values += [float(item.get(key) or "nan") for key in ("H", "ma", "tp", "moid")]
        yield Row(RENAMED.get(name, name), tuple(values), aliases)


SOURCES = [  # an object in two files keeps the orbit of the earlier one
    ("Minor Planet Center, 2026-02", read_mpc, "nea_extended_2026-02.json.gz"),
    ("JPL Small-Body Database, 2022", read_jpl, "asteroids_2022.json"),
    ("JPL Small-Body Database, 2022", read_jpl, "comets_2022.json"),
]


def identity(row: Row) -> str:
    """An asteroid's number, or else the whole name."""
    return row.name.split()[0] if re.match(r"\d+ .*\(", row.name) else row.name


def whole_number_scale(column: np.ndarray) -> float:
    """The least power of ten that makes every value a whole number without loss, or else 1."""
    for scale in 10.0 ** np.arange(15):
        if np.array_equal(np.round(column * scale) / scale, column, equal_nan=True):
            return scale
    return 1.0


def as_bytes(lines: list[str]) -> np.ndarray:
    return np.frombuffer("".join(lines).encode(), np.uint8)


def pack(folder: Path, target: Path) -> None:
    blocks = [(title, list(read(folder / name))) for title, read, name in SOURCES]
    blocks.append(("Minor Planet Center", EXTRA))
    arrays = {"sources": as_bytes([title + "\n" for title, _ in blocks])}
    kept: dict[str, Row] = {}
    for number, (_, rows) in enumerate(blocks):
        fresh = {identity(row): row for row in rows if identity(row) not in kept}
        kept |= fresh
        values = np.array([(r.values + (math.nan,) * 4)[: len(PACKED)] for r in fresh.values()])
        scale = np.array([whole_number_scale(column) for column in values.T])
        scaled = np.where(scale > 1, np.round(values * scale), values).astype("<f8")
        arrays[f"block{number}"] = np.ascontiguousarray(scaled[..., None].view(np.uint8).T)
        arrays[f"scale{number}"] = scale
    arrays["names"] = as_bytes([row.name + "\n" for row in kept.values()])
    arrays["keys"] = as_bytes([index_line(row.name, row.aliases) for row in kept.values()])
    np.savez_compressed(target, **arrays)
    print(f"{len(kept)} objects, {target.stat().st_size} bytes")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    pack(Path(sys.argv[1]), TARGET)
