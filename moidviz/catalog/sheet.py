"""Tables as people and spreadsheets write them."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from moidviz.catalog.elements_text import parse_number
from moidviz.core.errors import InputError

_SEPARATORS = (",", ";", "\t", "|", " ")
_HEADER_WITHIN = 200  # lines
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+(?!\d)") for mark in ".,"}


class Row(NamedTuple):
    """Cells, with the number of the line that they end on."""

    line: int
    cells: list[str]


class Sheet(NamedTuple):
    """A header, and the rows under it that are not empty."""

    header: list[str]
    rows: Iterator[Row]


def find_sheet(text: str, score: Callable[[list[str]], int]) -> Sheet | None:
    """The table under the line that ``score`` likes best as a header, with any separator."""
    best: tuple[int, str, Row] | None = None
    for separator in _SEPARATORS:
        for row in _rows(text[:200_000], separator):
            if row.line > _HEADER_WITHIN:
                break
            if (points := score(row.cells)) > (best[0] if best else 0):
                best = points, separator, row
    if best is None:
        return None
    _, separator, header = best
    rows = (row for row in _rows(text, separator) if row.line > header.line)
    comments = ("#", "%", "//")
    wanted = (r for r in rows if r.cells != header.cells and not r.cells[0].startswith(comments))
    return Sheet(header.cells, wanted)


def _rows(text: str, separator: str) -> Iterator[Row]:
    lines: Iterable[str] = io.StringIO(text.replace("\0", "").rstrip("\x1a"), newline=None)
    if separator == " ":
        lines = (line.strip() for line in lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    while True:
        try:
            cells = [cell.strip(" \t\n\u00a0\u200b\ufeff") for cell in next(reader)]
        except StopIteration:
            return
        except csv.Error:  # a quotation mark that is never closed swallows the lines after it
            cells = ["an unclosed quotation mark"]
        if any(cells):
            yield Row(reader.line_num, cells)


class Numbers(NamedTuple):
    """How one table writes its numbers."""

    decimal: str
    """The decimal mark; empty if the table does not tell."""

    @classmethod
    def of(cls, cells: Iterable[str]) -> "Numbers":
        """The mark that these cells use, wherever it cannot be one between thousands."""
        votes = {".": 0, ",": 0}
        seen = set()
        for cell in cells:
            marks = [c for c in cell if c in votes]
            seen.update(marks)
            if marks and not _GROUPED[marks[-1]].fullmatch(cell):
                votes[marks[-1]] += 1
        if votes[","] > votes["."]:
            return cls(",")
        return cls("." if votes["."] or "," not in seen else "")

    def plain(self, cell: str) -> str:
        """A cell's number as Python writes it."""
        cell = re.sub(r"(?<=\d)[dD](?=[+-]?\d+$)", "e", cell.removeprefix("'").rstrip("°"))
        if not self.decimal and _GROUPED[","].fullmatch(cell):
            raise InputError(f"{cell!r} could be a fraction or thousands; use a decimal point")
        between = "." if self.decimal == "," else ","
        if _GROUPED[between].match(cell):
            cell = cell.replace(between, "")
        return re.sub(r"(?<=\d)['’](?=\d{3})", "", cell).replace(",", ".")

    def parse(self, cell: str) -> float:
        """A cell's number."""
        return parse_number(self.plain(cell))
