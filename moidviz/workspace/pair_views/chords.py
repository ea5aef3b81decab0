"""How critical points are named and marked, alike in every view."""

from moidviz.workspace.analysis import Analysis
from moidviz.workspace.drawing.shapes import KIND_SHAPES, LegendEntry, Shape
from moidviz.workspace.units import Unit


def style(analysis: Analysis, index: int) -> tuple[Shape, str]:
    """The shape and the colour of a critical point's marker."""
    point = analysis.points[index]
    return ("star", "moid") if point is analysis.closest else (KIND_SHAPES[point.kind], point.kind)


def name(analysis: Analysis, index: int) -> str:
    """MOID, saddle, …"""
    point = analysis.points[index]
    return "MOID" if point is analysis.closest else point.kind


def caption(analysis: Analysis, index: int, unit: Unit) -> str:
    """The name and the distance."""
    point = analysis.points[index]
    doubt = "" if analysis.points.reliable else " (not verified)"
    return f"{name(analysis, index)} {unit.show(point.distance, 4, point.error)}{doubt}"


def legend(analysis: Analysis) -> list[LegendEntry]:
    """An entry for each kind of marker in use."""
    styles = {name(analysis, k): style(analysis, k) for k in range(len(analysis.points))}
    return [LegendEntry(text, colour, shape) for text, (shape, colour) in styles.items()]
