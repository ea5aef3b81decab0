"""Presentation mode: large type, thick lines and no side panels."""

from PyQt6.QtGui import QFont
from PyQt6.QtWidgets import QApplication, QWidget

from moidviz.gui import theme
from moidviz.gui.widgets import Text
from moidviz.workspace.state import Workspace

_TYPE, _LINES = 1.4, 1.8
_READ_FROM_AFAR = (
    "ChartView",
    "SceneView",
    "Legend",
    "ColourKey",
    "BoundsRuler",
)  # and not controls


def hide_when_presenting(workspace: Workspace, panel: QWidget) -> None:
    """Make a widget a side panel."""
    workspace.presenting_changed.connect(lambda: panel.setHidden(workspace.presenting))
    if workspace.presenting:
        panel.hide()


def magnify(window: QWidget, texts: list[QWidget], on: bool) -> None:
    """Enlarge every picture, and the labels within some widgets; or stop."""
    font = QFont(QApplication.font())
    font.setPointSizeF(font.pointSizeF() * (_TYPE if on else 1))
    for name in _READ_FROM_AFAR:
        QApplication.setFont(font, name)
    for parent in texts:
        for text in parent.findChildren(Text):
            text.magnify(_TYPE if on else 1)
    theme.set_line_weight(_LINES if on else 1)
    for widget in window.findChildren(QWidget):
        widget.update()
