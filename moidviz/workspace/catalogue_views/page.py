"""All that the tab shows of a screen."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from moidviz.core.errors import InputError
from moidviz.core.many import Rows
from moidviz.studies.screening.collection import Collection
from moidviz.workspace.analysis import analyse
from moidviz.workspace.catalogue_views import charts, listing
from moidviz.workspace.catalogue_views.request import Request
from moidviz.workspace.drawing.chart import Chart
from moidviz.workspace.drawing.scene import Scene
from moidviz.workspace.pair_views.scene import SceneOptions, pair_scene
from moidviz.workspace.settings import Choices, Setting
from moidviz.workspace.state import unit_of
from moidviz.workspace.table import Table
from moidviz.workspace.units import Unit

_PREVIEW_LAYERS = frozenset({"orbits", "focus", "moid"})
_HEEDED: tuple[Setting[Any], ...] = (listing.SORT, listing.DESCENDING, listing.FILTER, charts.CHART)


@dataclass(frozen=True, eq=False)
class Page:
    """The part that stays as the selection moves."""

    request: Request
    found: Collection
    unit: Unit
    settings: tuple[object, ...]
    order: Rows
    table: Table
    funnel: Chart
    chart: Chart
    complaint: str


@dataclass(frozen=True, eq=False)
class Preview:
    """The selected pair."""

    row: int
    scene: Scene
    chart: Chart


def build_page(request: Request, found: Collection, choices: Choices, before: Page | None) -> Page:
    """A new page, unless the one before still holds."""
    unit, settings = unit_of(request.catalogue.centre, choices), tuple(choices[s] for s in _HEEDED)
    if before and (before.found, before.unit, before.settings) == (found, unit, settings):
        return before
    sorting, complaint = (choices[listing.SORT], choices[listing.DESCENDING]), ""
    try:
        order = listing.arranged(found, unit, *sorting, choices[listing.FILTER])
    except InputError as error:
        order, complaint = listing.arranged(found, unit, *sorting, ""), str(error)
    draw = charts.scatter if choices[charts.CHART] == "scatter" else charts.moid_histogram
    views = (
        listing.pair_table(found, order, unit),
        charts.funnel_chart(found.funnel),
        draw(found, order, unit),
    )
    return Page(request, found, unit, settings, order, *views, complaint)


def build_preview(page: Page, wanted: tuple[int, int] | None) -> Preview | None:
    """Of the pair of these two catalogue rows if the table has it, or else of its first row."""
    if not len(page.order):
        return None
    pairs, row = page.found.pairs, 0
    if wanted:
        first, second = np.searchsorted(page.found.screen.rows, wanted)
        same = np.flatnonzero((pairs["first"] == first) & (pairs["second"] == second))
        row = int((page.order == same[0]).argmax()) if len(same) else 0
    number = int(page.order[row])
    scene = pair_scene(
        analyse(page.request.pair(page.found, number)), SceneOptions(_PREVIEW_LAYERS, page.unit)
    )
    chart = charts.with_selection(page.chart, pairs[number], page.unit)
    return Preview(row, replace(scene, legend=scene.legend[:2]), chart)


def catalogue_rows(page: Page, number: int) -> tuple[int, int]:
    """What tells a pair from one screen to the next."""
    first, second = page.found.screen.rows[list(page.found.pairs[number].item()[:2])].tolist()
    return first, second
