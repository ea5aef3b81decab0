"""A table of pairs with the MOIDs that someone's code gave for them."""

import math
import re
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from moidviz.catalog.sheet import Numbers, Row, find_sheet, refuse_summary
from moidviz.catalog.source import Source, opened
from moidviz.core.errors import InputError
from moidviz.core.orbit import Orbit, pericentre_from_axis

COLUMNS = (*(name + side for side in "12" for name in ("q", "e", "i", "node", "peri")), "moid")
_NO_ANSWER = re.compile(r"[+-]?(nan|inf(inity)?|none|null|n/?a|\*+|-)?", re.IGNORECASE)


class Claim(NamedTuple):
    """One row."""

    name: str
    first: Orbit
    second: Orbit
    moid: float
    """NaN where the code gave no answer."""
    rounding: float
    """How much of the value is in doubt because it was printed short."""


class Claims(NamedTuple):
    """The rows that could be read, and what is wrong with each of the others or with the file."""

    claims: list[Claim]
    problems: list[str]


def read_claims(path: Path) -> Claims:
    """Read a table with COLUMNS. It may have ``id`` too, and ``a1`` and ``a2`` for the two q."""
    with opened(path) as source:
        return _read(source)


def _key(title: str) -> str:
    return re.sub(r"[(\[].*|[\W_]", "", title).lower()


def _read(source: Source) -> Claims:
    sheet = find_sheet(source, lambda cells: len({*map(_key, cells)} & {*COLUMNS}))
    keys = [_key(title) for title in sheet.header] if sheet else []
    wanted = [
        "a" + name[1] if name[0] == "q" and name not in keys and "a" + name[1] in keys else name
        for name in COLUMNS
    ]
    if sheet is None or (missing := [name for name in wanted if name not in keys]):
        lacks = f"no column {', '.join(missing)}" if sheet else "no header"
        raise InputError(f"it has {lacks}; the columns are {', '.join(COLUMNS)}")
    for name in wanted:
        if keys.count(name) > 1:
            raise InputError(f"it has two columns called {name}")
    places, rows = {name: keys.index(name) for name in wanted}, list(sheet.rows)
    numbers = Numbers.of(r.cells[k] for r in rows for k in places.values() if k < len(r.cells))
    claims, printed, problems = [], [], []
    for row in rows:
        name = row.cells[keys.index("id")] if "id" in keys[: len(row.cells)] else ""
        try:
            refuse_summary(name)
            first, second, moid = _parse(row, places, numbers, len(keys))
        except InputError as error:
            problems.append(f"line {row.line}: {error}")
            continue
        claims.append(Claim(name or f"line {row.line}", first, second, float(moid), 0.0))
        printed.append(moid)
    if not claims:
        raise InputError(problems[0] if problems else "it has no rows under its header")
    problems += source.warnings
    roundings = zip(claims, _roundings(printed), strict=True)
    return Claims([claim._replace(rounding=r) for claim, r in roundings], problems)


def _parse(
    row: Row, places: dict[str, int], numbers: Numbers, width: int
) -> tuple[Orbit, Orbit, Decimal]:
    if len(row.cells) <= max(places.values()) or any(row.cells[width:]):
        raise InputError(f"it has {len(row.cells)} cells, and the header has {width}")
    values = {}
    for name, place in places.items():
        cell = row.cells[place]
        try:
            no_answer = name == "moid" and _NO_ANSWER.fullmatch(cell)
            values[name] = math.nan if no_answer else numbers.parse(cell)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
    orbits = []
    for side in "12":
        e, angles = values["e" + side], (values[name + side] for name in ("i", "node", "peri"))
        q = (
            values["q" + side]
            if "q" + side in values
            else pericentre_from_axis(values["a" + side], e)
        )
        orbits.append(Orbit(q, e, *angles))
    if not math.isfinite(values["moid"]):
        return orbits[0], orbits[1], Decimal("nan")
    digits = re.sub(r"\s", "", numbers.plain(row.cells[places["moid"]])).replace("−", "-")
    return orbits[0], orbits[1], Decimal(digits)


def _roundings(printed: list[Decimal]) -> list[float]:
    """Half a unit of each value's last digit, allowing for zeros that were trimmed off its end."""
    known = [value.as_tuple() for value in printed if value.is_finite() and value]
    finest = min((int(value.exponent) for value in known), default=-300)
    longest = max((len(value.digits) for value in known), default=17)
    places = (
        max(finest, v.adjusted() - longest + 1) if v.is_finite() and v else finest for v in printed
    )
    return [0.5 * 10.0 ** min(place, 300) for place in places]
