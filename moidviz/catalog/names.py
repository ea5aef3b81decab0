"""Finding objects by name, number or designation.

The index is one string with a line for each object, such as ``|=99942|=2004mn4|+apophis|``. Each
key follows a mark that says how strong a claim it is. Searching that string is instant even for a
million objects, and it needs no building at start-up.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator

import numpy as np

# The marks, strongest first
DESIGNATION = "="  # a number or designation, which one object alone has
COMET_NAME = "*"  # of a numbered comet: Halley is the comet before it is asteroid 2688
NAME = "+"
DISCOVERER = "~"  # the name in brackets after a comet's designation
_MARKS = (DESIGNATION, COMET_NAME, NAME, DISCOVERER)

_COMET = re.compile(r"(?P<number>\d+[PDI])/(?P<name>.*?)(?: ?\((?P<designation>.+)\))?")
_NEW_COMET = re.compile(r"(?P<designation>[CPDAX]/(?P<bare>[^()]+?))(?: \((?P<name>.+)\))?")
_ASTEROID = re.compile(r"(?P<number>\d+) ?(?P<name>[^()]*?) ?\((?P<designation>.+)\)")


def normalise(text: str) -> str:
    """Lower-case letters and digits alone, so that spacing, accents and brackets do not matter."""
    letters = unicodedata.normalize("NFKD", text).casefold()
    return "".join(c for c in letters if c.isalnum() and unicodedata.category(c) != "Lm")


def index_line(label: str, aliases: Iterable[str] = ()) -> str:
    """The index's line for an object labelled in the style of JPL's full names."""
    keys = [(DESIGNATION, text) for text in (label, *aliases)]
    if match := _COMET.fullmatch(label):
        keys += [(DESIGNATION, f"{match['number']}{match['name']}")]
        keys += [(DESIGNATION, match["designation"]), (COMET_NAME, match["name"])]
        fragment = re.search(r"-([A-Z]{1,2})$", match["name"])
        keys += [(DESIGNATION, match["number"] + (fragment[1] if fragment else ""))]
    elif match := _NEW_COMET.fullmatch(label):
        keys += [(DESIGNATION, match["designation"]), (DISCOVERER, match["bare"])]
        keys += [(DISCOVERER, match["name"])]
    elif match := _ASTEROID.fullmatch(label):
        keys += [(DESIGNATION, match["number"]), (DESIGNATION, match["designation"])]
        keys += [(NAME, match["name"]), (DESIGNATION, match["number"] + match["name"])]
    unique = dict.fromkeys(mark + normalise(text) for mark, text in keys if text)
    return "|" + "|".join(unique) + "|\n"


class NameIndex:
    """Rows of a catalogue by their keys."""

    def __init__(self, lines: str) -> None:
        self._text = lines.encode()
        self._line_ends = np.flatnonzero(np.frombuffer(self._text, np.uint8) == ord("\n"))

    def exact(self, query: str) -> list[list[int]]:
        """The rows that have this very key, grouped by the strength of their claim."""
        key = normalise(query)
        groups = (list(self._rows(f"|{mark}{key}|")) for mark in _MARKS if key)
        return [group for group in groups if group]

    def complete(self, query: str, limit: int) -> list[int]:
        """Rows with this key, then those with a key that starts with it, then that holds it."""
        key = normalise(query)
        patterns = [f"|{mark}{key}|" for mark in _MARKS]
        patterns += [f"|{mark}{key}" for mark in (COMET_NAME, NAME, DESIGNATION, DISCOVERER)]
        found: dict[int, None] = {}
        for pattern in [*patterns, key] if key else []:
            for row in self._rows(pattern):
                if len(found) == limit:
                    return list(found)
                found[row] = None
        return list(found)

    def _rows(self, pattern: str) -> Iterator[int]:
        needle, start = pattern.encode(), 0
        while (at := self._text.find(needle, start)) >= 0:
            row = int(np.searchsorted(self._line_ends, at))
            yield row
            start = int(self._line_ends[row])
