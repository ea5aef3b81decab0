"""The pieces of a chart, as pyqtgraph items."""

import html
from typing import Any

import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import QPointF, QRectF, Qt
from PyQt6.QtGui import QFontMetricsF, QImage, QLinearGradient, QPainter

from moidviz.gui import theme as themes
from moidviz.gui.canvas.labels import Placed, paint_labels, place_labels
from moidviz.gui.canvas.painter import paint_markers, paint_strokes
from moidviz.workspace.drawing.chart import Axis, Chart, ColourScale, Raster, Window
from moidviz.workspace.drawing.projection import Projection
from moidviz.workspace.drawing.shapes import Drawing
from moidviz.workspace.units import brief


class RoundAxis(pg.AxisItem):
    """An axis whose ticks and title come from a chart's ``Axis``."""

    def __init__(self, orientation: str) -> None:
        self._axis, self._texts = Axis(""), {0.0: "0"}
        super().__init__(orientation, maxTickLength=4)
        self.enableAutoSIPrefix(False)
        self.setStyle(hideOverlappingLabels=False, autoReduceTextSpace=True, tickAlpha=255)

    def set_axis(self, axis: Axis) -> None:
        """Follow this axis."""
        if axis != self._axis:
            self._axis = axis
            self.restyle()

    def restyle(self) -> None:
        """Take the theme's colours, and fit the title to the axis's length."""
        theme, size = themes.current(), self.size()
        self.setPen(theme.colour("muted"))
        self.setTextPen(theme.colour("text"))
        room = (size.height() if self.orientation == "left" else size.width()) + 30
        title = QFontMetricsF(self.font()).elidedText(
            self._axis.title, Qt.TextElideMode.ElideRight, room
        )
        self.setLabel(html.escape(title), color=theme.colour(self._axis.colour).name())

    def boundingRect(self) -> QRectF:
        wide = 30 * (self.orientation == "bottom")  # or the numbers at the two ends are dropped
        return super().boundingRect().adjusted(-wide, 0, wide, 0)

    def tickValues(self, low: float, high: float, pixels: float) -> list[tuple[float, list[float]]]:
        ticks = self._axis.ticks((low, high), int(pixels / 36))
        if self.orientation == "bottom" and ticks:
            metrics = QFontMetricsF(self.font())
            widest = max(metrics.horizontalAdvance(text) for _, text in ticks)
            ticks = self._axis.ticks((low, high), int(pixels / max(42, widest + 16)))
        self._texts = dict(ticks)
        return [(1.0, list(self._texts))]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [self._texts.get(value, "") for value in values]


class ColourBar(pg.GraphicsWidget):
    """A chart's colour scale, with its ticks and title."""

    _BAR = 12

    def __init__(self) -> None:
        super().__init__()
        self._scale: ColourScale | None = None
        self._ticks: list[tuple[float, str]] = []
        self.setFixedWidth(8)

    def set_scale(self, scale: ColourScale | None) -> None:
        """Show a scale, or none."""
        if scale is None:
            self._ticks, width = [], 8.0
        else:
            levels = scale.levels(max(int(self.size().height() / 36), 3))
            shares = scale.share(np.array(levels)).tolist()
            self._ticks = list(zip(shares, (brief(level, 12) for level in levels), strict=True))
            metrics = QFontMetricsF(self.font())
            widest = max(
                map(metrics.horizontalAdvance, ["0.005", *(text for _, text in self._ticks)])
            )
            width = self._BAR + 18 + widest + metrics.height()
        self._scale = scale
        self.setFixedWidth(width)
        self.update()

    def boundingRect(self) -> QRectF:
        return QRectF(self.rect()).adjusted(0, -10, 0, 10)

    def paint(self, painter: QPainter, *_: Any) -> None:
        if self._scale is None:
            return
        area, text = self.rect(), themes.current().colour("text")
        bar = QRectF(10, 0, self._BAR, area.height())
        gradient = QLinearGradient(bar.bottomLeft(), bar.topLeft())
        for step in (*range(0, 254, 16), 254):
            gradient.setColorAt(step / 254, themes.map_colours()[step])
        painter.fillRect(bar, gradient)
        painter.setPen(text)
        painter.setFont(self.font())
        for share, label in self._ticks:
            y = bar.bottom() - share * bar.height()
            painter.drawLine(QPointF(bar.right(), y), QPointF(bar.right() + 3, y))
            painter.drawText(
                QRectF(bar.right() + 6, y - 10, 200, 20), Qt.AlignmentFlag.AlignVCenter, label
            )
        painter.translate(area.right(), area.bottom())
        painter.rotate(-90)
        flags = Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom
        painter.drawText(QRectF(0, -30, area.height(), 30), flags, self._scale.title)


class ChartItem(pg.GraphicsWidget):
    """Paints a chart's raster and drawing over a view box, in the box's pixels."""

    def __init__(self, box: pg.ViewBox) -> None:
        super().__init__(box)
        self._box = box
        self._chart: Chart | None = None
        self._extra = Drawing()
        self._image = QImage()
        self._layout: tuple[Drawing, list[Placed]] | None = None
        self.setAcceptedMouseButtons(Qt.MouseButton.NoButton)
        box.sigRangeChanged.connect(self._invalidate)
        box.sigResized.connect(self._invalidate)

    @property
    def flat(self) -> Drawing:
        """What is seen now, in pixels."""
        return self._laid_out()[0]

    def set_chart(self, chart: Chart) -> None:
        """Paint another chart."""
        self._chart = chart
        self._image = _image_of(chart.raster) if chart.raster else QImage()
        self._invalidate()

    def set_extra(self, drawing: Drawing) -> None:
        """Paint this above the chart."""
        self._extra = drawing
        self._invalidate()

    def projection(self) -> Projection:
        """From the chart's coordinates to the box's pixels."""
        spans, size = np.array(self._box.viewRange()), self._box.size()
        scales = np.array([size.width(), -size.height()]) / (spans[:, 1] - spans[:, 0])
        return Projection(spans.mean(axis=1), np.diag(scales), size.width(), size.height())

    def paint(self, painter: QPainter, *_: Any) -> None:
        theme, (flat, labels) = themes.current(), self._laid_out()
        painter.save()
        painter.setClipRect(self.rect(), Qt.ClipOperation.IntersectClip)
        if self._chart and self._chart.raster:
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawImage(self._rect_of(self._chart.raster.window), self._image)
        paint_strokes(painter, flat.strokes, theme)
        painter.restore()
        paint_markers(painter, flat.markers, theme)
        paint_labels(painter, labels, self.font(), theme)

    def boundingRect(self) -> QRectF:
        return QRectF(self.rect()).adjusted(-16, -16, 16, 16)  # markers may overhang the frame

    def _rect_of(self, window: Window) -> QRectF:
        (left, bottom), (right, top) = self.projection()(np.array(window).T).tolist()
        return QRectF(left, top, right - left, bottom - top)

    def _laid_out(self) -> tuple[Drawing, list[Placed]]:
        if self._layout is None:
            drawing = self._chart.drawing + self._extra if self._chart else Drawing()
            drawing.labels.sort(key=lambda label: not label.strong)
            flat = self.projection().flatten(drawing)
            self._layout = flat, place_labels(flat, self.rect(), [], self.font())
        return self._layout

    def _invalidate(self) -> None:
        self._layout = None
        self.setGeometry(QRectF(QPointF(), self._box.size()))
        self.update()


def _image_of(raster: Raster) -> QImage:
    rows, columns = raster.shades.shape
    pixels = np.ascontiguousarray(raster.shades[::-1]).tobytes()
    image = QImage(pixels, columns, rows, columns, QImage.Format.Format_Indexed8)
    image.setColorTable([colour.rgba() for colour in themes.map_colours()] + [0])
    return image.convertToFormat(QImage.Format.Format_ARGB32_Premultiplied)
