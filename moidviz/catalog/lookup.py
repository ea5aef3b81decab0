"""From what a user typed to a body."""

from dataclasses import replace

from moidviz.catalog.body import Body
from moidviz.catalog.bundle import bundled
from moidviz.catalog.elements_text import EXAMPLE, parse_elements
from moidviz.catalog.names import NameIndex, index_line
from moidviz.catalog.planets import PLANETS, at_common_epoch, planet_at
from moidviz.core.errors import InputError

TYPED = "typed elements"
_PLANET_NAMES = list(PLANETS)
_PLANET_INDEX = NameIndex("".join(index_line(name, p.aliases) for name, p in PLANETS.items()))


def find(text: str) -> Body:
    """The body that a name, number, designation or list of elements stands for."""
    if "=" in text:
        return Body("", parse_elements(text), TYPED)
    if planets := _PLANET_INDEX.exact(text):
        return planet_at(_PLANET_NAMES[planets[0][0]], None)
    catalogue = bundled()
    groups = catalogue.index.exact(text)
    if not groups:
        near = suggest(text, 3)
        hint = f"did you mean {' or '.join(near)}?" if near else f"or give elements as {EXAMPLE}"
        raise InputError(f"no object in the catalogue is called {text!r}; {hint}")
    names = list(dict.fromkeys(catalogue.names[row] for group in groups for row in group))
    if len(groups[0]) > 1:
        raise InputError(f"{text!r} names {len(names)} objects; choose one: {_some(names)}")
    body = catalogue[groups[0][0]]
    if len(names) == 1:
        return body
    return replace(body, warning=f"{text!r} is taken as {body.name}, not {_some(names[1:])}")


def find_pair(first: str, second: str) -> tuple[Body, Body]:
    """Two bodies, with a planet at the epoch of its partner."""
    return at_common_epoch(find(first), find(second))


def suggest(text: str, limit: int) -> list[str]:
    """Names that complete what is typed so far, best first. ``find`` takes each as it stands."""
    catalogue = bundled()
    planets = [_PLANET_NAMES[row] for row in _PLANET_INDEX.complete(text, limit)]
    starting = [name for name in planets if name.lower().startswith(text.lower().strip()[:2])]
    others = [catalogue.names[row] for row in catalogue.index.complete(text, limit)]
    return list(dict.fromkeys(starting + others + planets))[:limit]


def _some(names: list[str]) -> str:
    return ", ".join(names[:3]) + (f" or {len(names) - 3} more" if len(names) > 3 else "")
