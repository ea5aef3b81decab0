"""Numbers and elements as people type them."""

import re

from moidviz.core.errors import InputError
from moidviz.core.orbit import Orbit, pericentre_from_axis

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_ASSIGNMENT = re.compile(r"(?:^|[,;\s])\s*([^\W\d]\w*)\s*=")
_ELEMENTS = ("q", "a", "e", "i", "node", "peri")
_SYNONYMS = {"om": "node", "Ω": "node", "w": "peri", "ω": "peri", "inc": "i"}
EXAMPLE = "q=1,e=0.2,i=10,node=0,peri=30"


def parse_number(text: str) -> float:
    """A decimal number, with a point or a comma, and spaces between its digits if need be."""
    plain = re.sub(r"(?<=\d)\s+(?=\d{3})", "", text.strip()).replace("−", "-").replace(",", ".")
    if not _NUMBER.fullmatch(plain):
        raise InputError(f"{text.strip()!r} is not a number" if plain else "a number is needed")
    return float(plain)


def parse_elements(text: str) -> Orbit:
    """An orbit from ``q=1,e=0.2,i=10,node=0,peri=30``, or with ``a=``. Angles left out are 0."""
    start, *parts = _ASSIGNMENT.split(text)
    if start.strip() or not parts:
        raise InputError(f"cannot read the elements {text!r}; write them as {EXAMPLE}")
    values: dict[str, float] = {}
    for typed, value in zip(parts[::2], parts[1::2], strict=True):
        name = _SYNONYMS.get(typed, typed if typed == "Q" else typed.lower())  # Q is the apocentre
        if name not in _ELEMENTS:
            raise InputError(f"unknown element {typed!r}; use q or a, e, i, node and peri")
        if name in values:
            raise InputError(f"{name} is given twice in {text!r}")
        try:
            values[name] = parse_number(value.rstrip(",; "))
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
    if ("q" in values) == ("a" in values) or "e" not in values:
        raise InputError(f"elements need e and one of q and a, as in {EXAMPLE}; got {text!r}")
    if "a" in values:
        values["q"] = pericentre_from_axis(values.pop("a"), values["e"])
    return Orbit(**values)


def format_elements(orbit: Orbit) -> str:
    """The text from which ``parse_elements`` makes this very orbit."""
    names = ("q", "e", "i", "node", "peri")
    return ",".join(f"{name}={x!r}" for name, x in zip(names, orbit.elements, strict=True))
