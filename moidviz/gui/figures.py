"""Figures for files, drawn by the window's own widgets with no screen."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PyQt6.QtCore import QBuffer, QCoreApplication, QEvent, QMarginsF, QPoint, QSizeF, Qt
from PyQt6.QtGui import QImage, QPageSize, QPaintDevice, QPainter, QPalette, QPdfWriter
from PyQt6.QtSvg import QSvgGenerator
from PyQt6.QtWidgets import QWidget

from moidviz.catalog.storage import replacing
from moidviz.gui import theme
from moidviz.gui.canvas.panels import Panels
from moidviz.gui.layout import column
from moidviz.gui.widgets import Text
from moidviz.workspace.figures import Figure

# A figure is laid out at most this large and then magnified, so text keeps its share of the page.
_LAYOUT_SIZE = (800, 600)


def render(figure: Figure, size: tuple[int, int]) -> QImage:
    """A picture of this many pixels."""
    image = QImage(*size, QImage.Format.Format_RGB32)
    image.fill(theme.current().colour("background"))
    image.setDevicePixelRatio(_zoom(size))
    with _page(figure, size) as page:
        _paint(page, image)
    image.setDevicePixelRatio(1)
    return image


def save(figure: Figure, size: tuple[int, int], target: Path) -> None:
    """Write a PNG, PDF or SVG, by the name's ending. ``size`` gives a vector figure its shape."""
    buffer, kind = QBuffer(), target.suffix.lower()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    if kind == ".png":
        render(figure, size).save(buffer, "PNG")
    else:
        with _page(figure, size) as page:
            _paint(page, _pdf(buffer, page) if kind == ".pdf" else _svg(buffer, page))
    with replacing(target) as file:
        file.write(buffer.data().data())


def _zoom(size: tuple[int, int]) -> float:
    return max(1.0, min(size[0] / _LAYOUT_SIZE[0], size[1] / _LAYOUT_SIZE[1]))


@contextmanager
def _page(figure: Figure, size: tuple[int, int]) -> Iterator[QWidget]:
    page, panels = QWidget(), Panels(use_opengl=False)
    page.setBackgroundRole(QPalette.ColorRole.Base)
    page.setAutoFillBackground(True)
    remark = Text(role="muted").wrapping()
    page.setLayout(column(panels, remark, spacing=0, margin=4, grow=(panels,)))
    panels.show_panels(figure.panels)
    remark.set_message(figure.note)
    page.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    page.setFixedSize(round(size[0] / _zoom(size)), round(size[1] / _zoom(size)))
    page.show()
    for _ in range(2):  # an axis learns how wide its numbers are by painting them
        for kind in (QEvent.Type.LayoutRequest, QEvent.Type.MetaCall):
            QCoreApplication.sendPostedEvents(None, kind)
        page.grab()
    try:
        yield page
    finally:
        page.close()
        page.deleteLater()
        QCoreApplication.sendPostedEvents(page, QEvent.Type.DeferredDelete)


def _paint(page: QWidget, device: QPaintDevice) -> None:
    with QPainter(device) as painter:
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        page.render(painter, QPoint())


def _pdf(buffer: QBuffer, page: QWidget) -> QPdfWriter:
    writer, inches = QPdfWriter(buffer), QSizeF(page.size()) / page.logicalDpiX()
    writer.setCreator("moidviz")
    writer.setResolution(page.logicalDpiX())
    writer.setPageSize(
        QPageSize(inches, QPageSize.Unit.Inch, "", QPageSize.SizeMatchPolicy.ExactMatch)
    )
    writer.setPageMargins(QMarginsF())
    return writer


def _svg(buffer: QBuffer, page: QWidget) -> QSvgGenerator:
    generator = QSvgGenerator()  # SVG Tiny, as Qt gets the clipping of SVG 1.1 wrong
    generator.setOutputDevice(buffer)
    generator.setResolution(page.logicalDpiX())
    generator.setSize(page.size())
    generator.setViewBox(page.rect())
    generator.setTitle("moidviz")
    generator.setDescription("")
    return generator
