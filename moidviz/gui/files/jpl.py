"""The dialog that looks an object up at JPL."""

from functools import partial

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QDialog, QFormLayout, QLineEdit, QPushButton, QWidget

from moidviz.catalog import online
from moidviz.catalog.body import Body
from moidviz.gui import dialogs
from moidviz.gui.task import Task
from moidviz.gui.widgets import Choice, Text, column, row
from moidviz.workspace.preferences import Preferences
from moidviz.workspace.state import Workspace

_SIDES = {"0": "the first orbit", "1": "the second orbit"}


class JplDialog(QDialog):
    """Nothing is sent until the user presses its button."""

    def __init__(
        self, parent: QWidget, workspace: Workspace, preferences: Preferences, side: int, text: str
    ) -> None:
        super().__init__(parent)
        self._workspace, self._preferences = workspace, preferences
        self.setWindowTitle("Look up at JPL")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.query, self.address = QLineEdit(text), QLineEdit(preferences.jpl_address)
        self.address.setPlaceholderText(online.SBDB)
        self.side = Choice("Which orbit it becomes", _SIDES, lambda: None)
        self.side.set_key(str(side))
        self.button, close = QPushButton("&Look up"), QPushButton("Close")
        self.task, self.status = Task(), Text(role="bad").wrapping()
        form = QFormLayout()
        form.addRow("&Name or designation", self.query)
        form.addRow("Open &as", self.side)
        form.addRow("A&ddress", self.address)
        about = Text(
            "Fetches current elements and their covariance from JPL's Small-Body Database.", "muted"
        )
        buttons = row(self.task, None, self.button, close)
        self.setLayout(column(about, form, self.status, buttons, spacing=10, margin=14))
        self.status.hide()
        self.query.selectAll()
        self.button.setDefault(True)
        self.button.clicked.connect(lambda: self._start(self.query.text()))
        close.clicked.connect(self.close)
        self.task.advanced.connect(self._show)
        self.task.refused.connect(lambda error: self.status.set_message(str(error)))
        self.finished.connect(self.task.close_down)

    def _start(self, query: str | online.Match) -> None:
        self._preferences.jpl_address = address = self.address.text().strip() or online.SBDB
        self._preferences.keep()
        self.status.hide()
        self.task.start(partial(online.look_up, query, address))

    def _show(self, found: Body | list[online.Match] | None) -> None:
        if isinstance(found, Body):
            self._workspace.set_pair(self._workspace.pair.with_body(int(self.side.key), found))
            self.close()
        elif found:
            matches = {match.designation: match for match in found}
            names = {key: match.name for key, match in matches.items()}
            text = f"{len(matches)} objects match. Choose one:"
            dialogs.ask_which(
                self, "Several matches", text, names, lambda key: self._start(matches[key])
            )
