"""Placing labels so that none covers another, a marker or the edge."""

import math
from typing import NamedTuple

import numpy as np
from PyQt6.QtCore import QPointF, QRectF, Qt
from PyQt6.QtGui import QFont, QFontMetricsF, QPainter, QPen

from moidviz.core.orbit import Array
from moidviz.gui.theme import Theme, line_weight
from moidviz.workspace.drawing.shapes import Drawing, Label, Line

_SIDES = np.array([(1, -1), (1, 0), (-1, -1), (-1, 0), (0, -1), (0, 1), (1, 1), (-1, 1)])
_GAPS = (7.0, 14.0, 30.0, 50.0)  # pixels from the anchor; beyond the second a leader is drawn
_LINE_STEP = 5.0  # pixels between the points at which lines repel labels


class Placed(NamedTuple):
    """A label with its place."""

    label: Label
    box: Array
    """left, top, right, bottom."""
    angle: float = 0.0
    leader_from: Array | None = None


def label_font(label: Label, base: QFont) -> QFont:
    """Bold for a strong label, small for one that lies along a line."""
    font = QFont(base)
    font.setBold(label.strong)
    if label.directions is not None:
        font.setPointSizeF(base.pointSizeF() * 0.85)
    return font


def place_labels(
    drawing: Drawing, area: QRectF, reserved: list[QRectF], font: QFont
) -> list[Placed]:
    """Places for as many labels of a drawing in pixels as have room."""
    if not drawing.labels:
        return []
    taken = [rect.getCoords() for rect in reserved]
    for marker in drawing.markers:
        (x, y), radius = marker.point.tolist(), marker.size / 2 * line_weight() ** 0.5
        taken.append((x - radius, y - radius, x + radius, y + radius))
    boxes, on_lines, placed = np.array(taken).reshape(-1, 4), _line_points(drawing), []
    for label in drawing.labels:
        half = np.array(_size(label, font)) / 2
        options, angles, costs = _candidates(label, half)
        free = _inside(options, area) & ~_overlaps(options, boxes)
        if not free.any():
            continue
        if label.directions is None:
            costs = costs + _overlap_counts(options, on_lines)
        best = int(np.where(free, costs, np.inf).argmin())
        far = label.directions is None and best % (len(_GAPS) * len(_SIDES)) >= 2 * len(_SIDES)
        anchor = label.anchors[best // (len(_GAPS) * len(_SIDES))] if far else None
        placed.append(Placed(label, options[best], float(angles[best]), anchor))
        boxes = np.vstack([boxes, options[best] + (-2, -1, 2, 1)])
    return placed


def paint_labels(painter: QPainter, placed: list[Placed], font: QFont, theme: Theme) -> None:
    """Each label on a patch of the background colour."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for label, box, angle, leader_from in placed:
        colour, (width, height) = theme.colour(label.colour), _size(label, font)
        if leader_from is not None:
            painter.setPen(QPen(colour, 0.8))
            painter.drawLine(
                QPointF(*leader_from), QPointF(*np.clip(leader_from, box[:2], box[2:]))
            )
        patch = QRectF(-width / 2, -height / 2, width, height)
        painter.save()
        painter.translate(*((box[:2] + box[2:]) / 2).tolist())
        painter.rotate(angle)
        if label.strong or label.directions is not None:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(theme.colour("background", 0.88 if label.strong else 0.75))
            painter.drawRoundedRect(patch, 3, 3)
        painter.setPen(colour)
        painter.setFont(label_font(label, font))
        painter.drawText(patch, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, label.text)
        painter.restore()


def _size(label: Label, font: QFont) -> tuple[float, float]:
    metrics = QFontMetricsF(label_font(label, font))
    padding = 8 if label.strong else 4
    return metrics.horizontalAdvance(label.text) + padding, metrics.height() + padding / 2 - 3


def _candidates(label: Label, half: Array) -> tuple[Array, Array, Array]:
    """Boxes that the label could take, with the angle and the cost of each."""
    if label.directions is not None:
        angles = (np.arctan2(*label.directions.T[::-1]) + math.pi / 2) % math.pi - math.pi / 2
        cos, sin = abs(np.cos(angles)), abs(np.sin(angles))
        reach = np.column_stack([half[0] * cos + half[1] * sin, half[0] * sin + half[1] * cos])
        boxes = np.hstack([label.anchors - reach, label.anchors + reach])
        return boxes, np.degrees(angles), np.arange(len(boxes), dtype=float)
    directions = _SIDES / np.hypot(*_SIDES.T)[:, None]
    offsets = np.concatenate([gap * directions + _SIDES * half for gap in _GAPS])
    centres = (label.anchors[:, None] + offsets).reshape(-1, 2)
    costs = np.arange(len(centres), dtype=np.float64) * 0.15
    costs += 1000 * label.beside * (centres[:, 1] != np.repeat(label.anchors[:, 1], len(offsets)))
    return np.hstack([centres - half, centres + half]), np.zeros(len(centres)), costs


def _inside(boxes: Array, area: QRectF) -> np.ndarray:
    low, high = (area.left() + 1, area.top() + 1), (area.right() - 1, area.bottom() - 1)
    return np.asarray(((boxes[:, :2] >= low) & (boxes[:, 2:] <= high)).all(axis=1))


def _overlap_counts(boxes: Array, others: Array) -> np.ndarray:
    left, top, right, bottom = boxes.T[..., None]
    across = (left < others[:, 2]) & (right > others[:, 0])
    return (across & (top < others[:, 3]) & (bottom > others[:, 1])).sum(axis=1)


def _overlaps(boxes: Array, others: Array) -> np.ndarray:
    return _overlap_counts(boxes, others) > 0


def _line_points(drawing: Drawing) -> Array:
    """Empty boxes at even steps along every line that is heavier than a hairline."""
    points = [np.empty((0, 2))]
    for line in drawing.strokes:
        if isinstance(line, Line) and line.width > 1:
            steps = np.nan_to_num(np.hypot(*np.diff(line.points, axis=0).T))
            run = np.concatenate([[0], np.cumsum(steps)])
            at = np.arange(0, run[-1], _LINE_STEP)
            points.append(np.column_stack([np.interp(at, run, axis) for axis in line.points.T]))
    return np.tile(np.concatenate(points), 2)
