"""A remark above the tabs."""

from PyQt6.QtGui import QPalette
from PyQt6.QtWidgets import QToolButton, QWidget

from moidviz.gui.layout import row
from moidviz.gui.widgets import Text
from moidviz.workspace.pair import Pair
from moidviz.workspace.state import Workspace


class Banner(QWidget):
    """Stays until it is closed, or until the objects that it speaks of are gone."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._about: Pair | None = None
        self.title, self.text = Text(bold=True), Text().wrapping()
        close = QToolButton()
        close.setText("✕")
        close.setAutoRaise(True)
        close.setAccessibleName("Close the remark")
        close.clicked.connect(self.hide)
        self.setLayout(row(self.title, self.text, close, spacing=12, margin=6, grow=(self.text,)))
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        workspace.changed.connect(self._check)
        self.hide()

    def tell(self, title: str, text: str, role: str = "accent") -> None:
        """Say something of the current pair."""
        self._about = self._workspace.pair
        self.title.set_role(role)
        self.title.setText(title)
        self.text.setText(text)
        self.show()

    def _check(self) -> None:
        if self._about and not self._workspace.pair.has_objects_of(self._about):
            self.hide()
