"""From what a user typed to a body."""

from collections.abc import Sequence

from moidviz.catalog.body import Body
from moidviz.catalog.bundle import bundled
from moidviz.catalog.catalogue import Catalogue
from moidviz.catalog.centres import SUN
from moidviz.catalog.elements_text import EXAMPLE, parse_body
from moidviz.catalog.names import NameIndex, index_line
from moidviz.catalog.pairing import GEOSTATIONARY, aligned
from moidviz.catalog.planets import PLANETS, planet_at
from moidviz.core.errors import InputError

_BUILT_IN = {name: planet.aliases for name, planet in PLANETS.items()} | {
    GEOSTATIONARY.name: ("GEO",)
}
_BUILT_IN_NAMES = list(_BUILT_IN)
_BUILT_IN_INDEX = NameIndex("".join(index_line(*entry) for entry in _BUILT_IN.items()).encode())


def find(text: str, partner: Body | None = None, loaded: Sequence[Catalogue] = ()) -> Body:
    """The body that a name, number, designation or list of elements stands for.

    Elements that name no centre take the partner's. Loaded catalogues come before the bundled one.
    """
    if "=" in text:
        return parse_body(text, *((partner.centre, partner.frame) if partner else (SUN, SUN.frame)))
    if rows := _BUILT_IN_INDEX.exact(text):
        name = _BUILT_IN_NAMES[rows[0][0]]
        return planet_at(name, None) if name in PLANETS else GEOSTATIONARY
    knowing = [catalogue for catalogue in (*loaded, bundled()) if catalogue.index.exact(text)]
    if not knowing:
        near = suggest(text, 3, loaded)
        hint = f"did you mean {' or '.join(near)}?" if near else f"or give elements as {EXAMPLE}"
        raise InputError(f"no object in the catalogue is called {text!r}; {hint}")
    centre = partner.centre if partner else SUN  # 433 is an asteroid or a satellite
    return min(knowing, key=lambda catalogue: catalogue.centre != centre).named(text)


def find_pair(
    first: str | Body, second: str | Body, instant: float | None = None
) -> tuple[Body, Body]:
    """Two bodies, ready to be compared."""
    alone = [find(item) if isinstance(item, str) else item for item in (first, second)]
    a, b = (
        find(item, partner) if isinstance(item, str) and "=" in item else body
        for item, body, partner in zip((first, second), alone, alone[::-1], strict=True)
    )
    return aligned(a, b, instant)


def suggest(text: str, limit: int, loaded: Sequence[Catalogue] = ()) -> list[str]:
    """Names that complete what is typed so far, best first. ``find`` takes each as it stands."""
    built_in = [_BUILT_IN_NAMES[row] for row in _BUILT_IN_INDEX.complete(text, limit)]
    starting = [name for name in built_in if name.lower().startswith(text.lower().strip()[:2])]
    share = max(limit // (1 + len(loaded)), 3)
    others = [c.names[row] for c in (*loaded, bundled()) for row in c.index.complete(text, share)]
    return list(dict.fromkeys(starting + others + built_in))[:limit]
