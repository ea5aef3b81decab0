"""A box that completes names, numbers and designations."""

import re

from PyQt6.QtCore import QMimeData, QStringListModel, Qt, QTimer, pyqtSignal
from PyQt6.QtGui import QFocusEvent, QKeyEvent, QKeySequence
from PyQt6.QtWidgets import QApplication, QCompleter

from moidviz.catalog.lookup import suggest
from moidviz.gui.entry import Entry
from moidviz.workspace.state import Workspace

_SUGGESTIONS = 40


class SearchBox(Entry):
    """Announces the text that the user settles on."""

    chosen = pyqtSignal(str)

    pasted = pyqtSignal(QMimeData)
    """The clipboard holds more than a name."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.setPlaceholderText("Name, number or designation")
        self.setToolTip("An asteroid, comet or planet, such as Eros, 433, 2024 YR4, 1P or Mars")
        self._names = QStringListModel(self)
        self.suggestions = QCompleter(self._names, self)
        self.suggestions.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.suggestions.setMaxVisibleItems(12)
        self.suggestions.setWidget(self)
        self.suggestions.activated.connect(self._choose)
        self.textEdited.connect(self._suggest)
        self.returnPressed.connect(self._on_return)

    def start_typing(self) -> None:
        """Take the keyboard, with the old name ready to be replaced."""
        self.setFocus()
        self.selectAll()

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        if event.reason() == Qt.FocusReason.MouseFocusReason:
            QTimer.singleShot(0, self.selectAll)  # so that typing replaces the old name

    def keyPressEvent(self, event: QKeyEvent) -> None:
        data = (
            QApplication.clipboard().mimeData()
            if event.matches(QKeySequence.StandardKey.Paste)
            else None
        )
        if data and (data.hasUrls() or re.search(r"\n|  ", data.text().strip())):
            self.pasted.emit(data)
        else:
            super().keyPressEvent(event)

    def _suggest(self, text: str) -> None:
        names = [] if "=" in text else suggest(text, _SUGGESTIONS, self._workspace.catalogues)
        self._names.setStringList(names)
        if names:
            self.suggestions.complete()
        else:
            self._close_popup()

    def _on_return(self) -> None:
        popup = self.suggestions.popup()
        highlighted = popup.selectionModel().selectedIndexes() if popup.isVisible() else []
        if highlighted:
            self._choose(highlighted[0].data())
        elif self.isModified():
            self._choose(self.text())

    def _choose(self, text: str) -> None:
        self._close_popup()
        self.setModified(False)
        self.chosen.emit(text)

    def _close_popup(self) -> None:
        self.suggestions.popup().clearSelection()
        self.suggestions.popup().hide()
