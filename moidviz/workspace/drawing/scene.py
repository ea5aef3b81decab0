"""A three-dimensional picture as plain data."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from moidviz.workspace.drawing.camera import Camera
from moidviz.workspace.drawing.chart import Chart, ColourScale, Grid
from moidviz.workspace.drawing.projection import Projection
from moidviz.workspace.drawing.shapes import Drawing, LegendEntry
from moidviz.workspace.units import Unit

Place = tuple[float, float]


@dataclass(frozen=True, eq=False)
class Scene:
    """What is drawn depends on the projection, which decides sampling and what is in front."""

    build: Callable[[Projection], Drawing]
    camera: Camera
    """Where to look from until the user decides."""
    legend: list[LegendEntry] = field(default_factory=list)
    note: str = ""
    unit: Unit | None = None
    """That of the scale bar, if lengths are alike in all directions."""
    scale: ColourScale | None = None
    place_under: Callable[[Projection, Place], Place | None] | None = None
    """For a plot, the (x, y) under a pixel."""
    place_of_handle: Callable[[Projection, Place], Place] | None = None
    """The (x, y) that the handle has if it is dragged to a pixel."""
    grid: Grid | None = None


Panel = Chart | Scene


def with_shared_keys(
    panels: list[Panel],
) -> tuple[list[Panel], list[LegendEntry], ColourScale | None]:
    """Panels with titles are parts of one diagram, so they get one legend and one colour bar."""
    if len(panels) < 2 or not all(p.legend and p.legend[0].shape == "title" for p in panels):
        return panels, [], None
    legend = list(dict.fromkeys(entry for panel in panels for entry in panel.legend[1:]))
    scales = list(dict.fromkeys(panel.scale for panel in panels if panel.scale))
    if len(scales) > 1:
        scales[0] = replace(scales[0], title=" and ".join(scale.title for scale in scales))
    bare: list[Panel] = [
        replace(panel, legend=panel.legend[:1], colour_bar=False)
        if isinstance(panel, Chart)
        else replace(panel, legend=panel.legend[:1], scale=None)
        for panel in panels
    ]
    return bare, legend, scales[0] if scales else None
