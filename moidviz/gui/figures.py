"""Figures for files, drawn by the window's own widgets with no screen."""

from pathlib import Path

from PyQt6.QtCore import QCoreApplication, QEvent, QPoint, QSaveFile, Qt
from PyQt6.QtGui import QImage, QPainter, QPalette
from PyQt6.QtWidgets import QWidget

from moidviz.core.errors import InputError
from moidviz.gui import theme
from moidviz.gui.canvas.panels import Panels
from moidviz.gui.widgets import Text, column
from moidviz.workspace.figures import Figure

# A figure is laid out at most this large and then magnified, so text keeps its share of the page.
_LAYOUT_SIZE = (800, 600)


def render(figure: Figure, size: tuple[int, int]) -> QImage:
    """A picture of this many pixels."""
    page, panels = QWidget(), Panels(use_opengl=False)
    page.setBackgroundRole(QPalette.ColorRole.Base)
    page.setAutoFillBackground(True)
    remark = Text(role="muted").wrapping()
    page.setLayout(layout := column(panels, remark, spacing=0, margin=4))
    layout.setStretch(0, 1)
    panels.show_panels(figure.panels)
    remark.set_message(figure.note)
    return _paint(page, size)


def save(image: QImage, target: Path) -> None:
    """Write a PNG. A file that is there already stays whole if that fails."""
    file = QSaveFile(str(target))
    if not (
        file.open(QSaveFile.OpenModeFlag.WriteOnly) and image.save(file, "PNG") and file.commit()
    ):
        raise InputError(f"cannot write {target}: {file.errorString()}")


def _paint(page: QWidget, size: tuple[int, int]) -> QImage:
    zoom = max(1.0, min(size[0] / _LAYOUT_SIZE[0], size[1] / _LAYOUT_SIZE[1]))
    page.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    page.setFixedSize(round(size[0] / zoom), round(size[1] / zoom))
    page.show()
    image = QImage(*size, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(zoom)
    for _ in range(2):  # an axis learns how wide its numbers are by painting them
        QCoreApplication.processEvents()
        image.fill(theme.current().colour("background"))
        with QPainter(image) as painter:
            page.render(painter, QPoint())
    page.close()
    page.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    image.setDevicePixelRatio(1)
    return image
