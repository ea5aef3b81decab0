"""The centre and the units of a table: from its headings, the user's word, or else its values."""

import math
from collections.abc import Mapping, Sequence
from statistics import median
from typing import NamedTuple

from moidviz.catalog.centres import AU_KM, DAY_S, EARTH, SUN, Centre, centre_named
from moidviz.catalog.readers.headings import STATE, Heading
from moidviz.catalog.readers.rows import Question
from moidviz.core.errors import InputError

ANGLES = ("i", "node", "peri", "varpi", "M", "f")
_KM = {"au": AU_KM, "km": 1.0, "m": 1e-3}
_KM_A_DAY = {"au/d": AU_KM, "km/s": DAY_S, "m/s": DAY_S / 1000}
_DEGREES = {"deg": 1.0, "rad": math.degrees(1)}
_SURELY_AU = 200.0  # no orbit round a planet or the Moon has a q of fewer kilometres
_ROUND_EARTH_KM, _ROUND_SUN_KM = (6000.0, 5e5), 5e6
_SURELY_AU_A_DAY = 0.2  # 350 km/s
Samples = Mapping[str, Sequence[float]]


class Units(NamedTuple):
    """The centre, and for each column the factor into the centre's unit, days and degrees."""

    centre: Centre
    factors: dict[str, float]


def units_of(
    headings: Mapping[str, Heading], samples: Samples, assumptions: Mapping[str, str], centre: str
) -> Units:
    """Raises Question where they are not clear. ``centre`` is what the table says, if anything."""
    lengths = [kind for kind in ("q", "a", *STATE[:3]) if samples.get(kind)]
    size, unit = _size(samples), _stated(headings, lengths, assumptions, "length", _KM)
    centre = assumptions.get("centre", centre)
    if unit is None and size < _SURELY_AU:
        unit = "au"
    elif unit is None and centre and centre_named(centre) != SUN and size < _ROUND_EARTH_KM[1]:
        unit = "km"
    elif unit is None:
        text = f"its lengths, such as {size:.6g}, have no unit"
        raise Question(
            "length", text, {"km": "kilometres", "m": "metres", "au": "astronomical units"}
        )
    found = centre_named(centre) if centre else _centre(size * _KM[unit], unit)
    factors = {kind: _own(headings[kind], _KM, unit) / found.unit_km for kind in lengths}
    factors["moid"] = factors[lengths[0]] if lengths else 1.0
    if speeds := [kind for kind in STATE[3:] if samples.get(kind)]:
        speed = _stated(headings, speeds, assumptions, "velocity", _KM_A_DAY) or _speed_unit(
            samples, unit
        )
        factors |= {kind: _own(headings[kind], _KM_A_DAY, speed) / found.unit_km for kind in speeds}
    if angles := [kind for kind in ANGLES if samples.get(kind)]:
        angle = _stated(headings, angles, assumptions, "angles", _DEGREES) or _angle_unit(samples)
        factors |= {kind: _own(headings[kind], _DEGREES, angle) for kind in angles}
    return Units(found, factors)


def _size(samples: Samples) -> float:
    """A typical distance from the centre."""
    if not (samples.get("q") or samples.get("a")):
        return math.hypot(*(median(map(abs, samples.get(kind) or [0])) for kind in STATE[:3]))
    size = median(map(abs, samples.get("q") or samples["a"]))
    return size if samples.get("q") else size * abs(1 - median(samples.get("e") or [0]))


def _stated(
    headings: Mapping[str, Heading],
    kinds: list[str],
    assumptions: Mapping[str, str],
    key: str,
    known: Mapping[str, float],
) -> str | None:
    """The unit for columns that name none: the user's word, or that of a column like them."""
    units = [assumptions[key]] if key in assumptions else [headings[kind].unit for kind in kinds]
    for unit in filter(None, units):
        if unit not in known and key in assumptions:
            raise InputError(f"{key} can be {', '.join(known)} (got {unit!r})")
        if unit not in known:
            raise Question(key, f"its unit {unit!r} is not known", {name: name for name in known})
    return next(filter(None, units), None)


def _own(heading: Heading, known: Mapping[str, float], otherwise: str) -> float:
    return known.get(heading.unit, known[otherwise])


def _centre(size_km: float, unit: str) -> Centre:
    if unit == "au" or size_km > _ROUND_SUN_KM:
        return SUN
    if _ROUND_EARTH_KM[0] < size_km < _ROUND_EARTH_KM[1]:
        return EARTH
    text = f"it does not say what its orbits, at about {size_km:.6g} km, go round"
    raise Question("centre", text, {"earth": "the Earth", "sun": "the Sun", "moon": "the Moon"})


def _speed_unit(samples: Samples, length: str) -> str:
    speed = math.hypot(*(median(map(abs, samples.get(kind) or [0])) for kind in STATE[3:]))
    if (speed < _SURELY_AU_A_DAY) if length == "au" else (speed < 100) == (length == "km"):
        return "au/d" if length == "au" else f"{length}/s"
    raise Question(
        "velocity", f"its speeds, such as {speed:.4g}, have no unit", {u: u for u in _KM_A_DAY}
    )


def _angle_unit(samples: Samples) -> str:
    angles = [abs(value) for kind in ANGLES for value in samples.get(kind, ())]
    if (
        max(angles) > 2 * math.pi
        or max(samples.get("i") or [0]) > math.pi
        or all(x % 1 == 0 for x in angles)
    ):
        return "deg"
    text = "its angles have no unit, and are all small enough to be radians"
    raise Question("angles", text, {"deg": "degrees", "rad": "radians"})
