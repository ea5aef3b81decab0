"""Strokes and markers by QPainter, for drawings in pixels."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from PyQt6.QtCore import QPointF, QRectF, Qt
from PyQt6.QtGui import QColor, QPainter, QPainterPath, QPen, QPolygonF
from pyqtgraph import functions

from moidviz.core.orbit import Array
from moidviz.gui.canvas.colours import is_vector, mesh_colours
from moidviz.gui.theme import Theme, line_weight
from moidviz.workspace.drawing.projection import cropped, pieces
from moidviz.workspace.drawing.shapes import Fill, Line, Marker, Mesh, Shape, Stroke

DASH_SHARE = 0.6  # of a dash and its gap
_ANTIALIASING = QPainter.RenderHint.Antialiasing


def polygon(points: Array) -> QPolygonF:
    """Points as Qt wants them, copied in one go."""
    result: QPolygonF = functions.create_qpolygonf(len(points))
    functions.ndarray_from_qpolygonf(result)[:] = points
    return result


def weighted(strokes: Sequence[Stroke]) -> Sequence[Stroke]:
    """With lines as thick as they are to be drawn."""
    if (weight := line_weight()) == 1:
        return strokes
    return [
        replace(s, width=s.width * weight, dash=s.dash * weight) if isinstance(s, Line) else s
        for s in strokes
    ]


def paint_strokes(
    painter: QPainter, strokes: Sequence[Stroke], theme: Theme, area: QRectF | None = None
) -> None:
    """Lines and fills, in their order, within an area at the origin."""
    if area and is_vector(painter):  # which may not clip
        strokes = cropped(strokes, area.width(), area.height(), 0)
    for stroke in weighted(strokes):
        if isinstance(stroke, Mesh):
            _paint_mesh(painter, stroke, theme)
            continue
        colour = theme.colour(stroke.colour, stroke.opacity)
        # Smoothing the edges of fills would leave seams between neighbours.
        painter.setRenderHint(_ANTIALIASING, isinstance(stroke, Line))
        if isinstance(stroke, Fill):
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colour)
            painter.drawPolygon(polygon(stroke.points))
            continue
        pen = QPen(colour, stroke.width, cap=Qt.PenCapStyle.FlatCap)
        if stroke.dash:
            period = stroke.dash / stroke.width
            pen.setDashPattern([period * DASH_SHARE, period * (1 - DASH_SHARE)])
        painter.setPen(pen)
        for piece in pieces(stroke.points):
            painter.drawPolyline(polygon(piece))


def _paint_mesh(painter: QPainter, mesh: Mesh, theme: Theme) -> None:
    painter.setRenderHint(_ANTIALIASING, False)
    painter.setPen(Qt.PenStyle.NoPen)
    corners, has_seams = polygon(mesh.points.reshape(-1, 2)), is_vector(painter)
    for cell, colour in enumerate(mesh_colours(mesh, theme).mean(axis=1).tolist()):
        painter.setBrush(fill := QColor.fromRgbF(*colour))
        if has_seams:  # a viewer smooths each cell's edge on its own
            painter.setPen(QPen(fill, 0.4) if colour[3] == 1 else Qt.PenStyle.NoPen)
        painter.drawPolygon(corners.mid(4 * cell, 4))


def paint_markers(painter: QPainter, markers: list[Marker], theme: Theme) -> None:
    """Symbols with a rim that sets them off from whatever is behind."""
    painter.setRenderHint(_ANTIALIASING)
    for marker in markers:
        painter.save()
        painter.translate(*marker.point.tolist())
        if marker.direction is not None:
            painter.rotate(math.degrees(math.atan2(marker.direction[1], marker.direction[0])))
        paint_symbol(
            painter, marker.shape, marker.colour, marker.size * line_weight() ** 0.5, theme
        )
        painter.restore()


def paint_symbol(painter: QPainter, shape: Shape, role: str, size: float, theme: Theme) -> None:
    """One symbol at the painter's origin."""
    path, colour = _outline(shape, size), theme.colour(role)
    if shape == "ring":
        painter.strokePath(path, QPen(theme.colour("moid"), 3.6))
        painter.strokePath(path, QPen(colour, 1.6))
        return
    if shape == "halo":
        painter.strokePath(path, QPen(theme.colour("background"), 5.0))
        painter.strokePath(path, QPen(colour, 2.6))
        return
    if shape != "arrow":
        rim = theme.colour({"sun": "warning", "body": "text"}.get(shape, "background"))
        width = 1.2 if shape in ("sun", "dot", "square") else 2.6
        painter.strokePath(path, QPen(rim, width, join=Qt.PenJoinStyle.RoundJoin))
    painter.fillPath(path, colour)


@cache
def _outline(shape: Shape, size: float) -> QPainterPath:
    path, radius = QPainterPath(), size / 2
    rings = {  # the angle of the first corner, and the radii of corners evenly spaced from there
        "down": (90, [1.15] * 3),
        "up": (-90, [1.15] * 3),
        "diamond": (0, [1.1] * 4),
        "square": (45, [1.3] * 4),
        "star": (-90, [1.05, 0.45] * 5),
        "cross": (0, [0.4, 1.1, 1.1] * 4),
    }
    if shape == "arrow":
        corners = [
            (radius, 0),
            (-radius, 0.75 * radius),
            (-0.5 * radius, 0),
            (-radius, -0.75 * radius),
        ]
    elif shape in rings:
        start, radii = rings[shape]
        angles = (math.radians(start + 360 * k / len(radii)) for k in range(len(radii)))
        corners = [
            (radius * r * math.cos(a), radius * r * math.sin(a))
            for r, a in zip(radii, angles, strict=True)
        ]
    else:
        path.addEllipse(QPointF(), radius, radius)
        return path
    path.addPolygon(QPolygonF([QPointF(*corner) for corner in corners]))
    path.closeSubpath()
    return path
