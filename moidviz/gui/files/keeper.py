"""Saving the workspace: to the user's file, and as it goes for the next start."""

import re
from collections.abc import Callable
from pathlib import Path

from PyQt6.QtCore import QObject, QTimer, pyqtSignal
from PyQt6.QtWidgets import QMainWindow

from moidviz.core.errors import InputError
from moidviz.gui import dialogs
from moidviz.gui.worker import Worker
from moidviz.workspace import saving
from moidviz.workspace.preferences import Preferences, last_state_path
from moidviz.workspace.snapshot import Snapshot
from moidviz.workspace.state import Workspace

_EVERY_MS = 1500


def file_stem(workspace: Workspace) -> str:
    """A name for files about the current pair."""
    return "-".join(
        re.sub(r"\W+", "_", name.partition(" (")[0])[:40].strip("_")
        for name in workspace.pair.names
    )


class Keeper(QObject):
    """Knows the workspace's file, if it has one. During a lesson it saves the user's own work."""

    opening = pyqtSignal()

    def __init__(self, window: QMainWindow, workspace: Workspace, preferences: Preferences) -> None:
        super().__init__(window)
        self.path: Path | None = None
        self._window, self._workspace, self._preferences = window, workspace, preferences
        self._saved_notes = ""
        self._kept: Snapshot | None = None
        self._worker = Worker(self)
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._keep_soon)
        self._timer.start(_EVERY_MS)

    def open(self, path: Path) -> None:
        """Open a workspace, but first ask about unsaved notes. Undo brings the pair back."""
        try:
            snapshot = saving.load(path)
        except InputError as error:
            dialogs.message(self._window, "Cannot open", str(error))
            return

        def restore() -> None:
            self.opening.emit()
            self._workspace.restore(snapshot)
            self._belong_to(path, snapshot)

        if self._workspace.notes.strip() in ("", self._saved_notes.strip(), snapshot.notes.strip()):
            restore()
            return
        options = {"save": "Save them first", "drop": "Discard them"}
        dialogs.ask_which(
            self._window,
            "Unsaved notes",
            f"Opening {path.name} replaces your notes, which are not saved.",
            options,
            lambda choice: self.save(restore) if choice == "save" else restore(),
        )

    def save(self, then: Callable[[], None] = lambda: None) -> None:
        """Save to the workspace's file, or ask for one."""
        if self.path:
            self.save_to(self.path, then)
        else:
            self.save_as(then)

    def save_as(self, then: Callable[[], None] = lambda: None) -> None:
        """Ask for a file and save to it."""
        suggestion = self.path or Path(file_stem(self._workspace) + saving.SUFFIX)
        dialogs.ask_to_save(
            self._window, "Save the workspace", suggestion, lambda path: self.save_to(path, then)
        )

    def save_to(self, path: Path, then: Callable[[], None] = lambda: None) -> None:
        """Save to this file."""
        snapshot = self._workspace.own_work()
        try:
            saving.save(snapshot, path)
        except InputError as error:
            dialogs.message(self._window, "Cannot save", str(error))
        else:
            self._belong_to(path, snapshot)
            self._window.statusBar().showMessage(f"Saved your own work as {path.name}", 4000)
            then()

    def close_down(self) -> None:
        """Keep the last state for good, because the window is closing."""
        self._timer.stop()
        self._worker.close()
        _keep(self._workspace.own_work())

    def _belong_to(self, path: Path, snapshot: Snapshot) -> None:
        self.path, self._saved_notes = path, snapshot.notes
        self._preferences.remember(path)

    def _keep_soon(self) -> None:
        snapshot = self._workspace.own_work()
        if snapshot != self._kept and not self._workspace.dragging:
            self._kept = snapshot
            self._worker.submit(lambda: _keep(snapshot), self._tell)

    def _tell(self, failure: str) -> None:
        if failure:
            self._window.statusBar().showMessage(
                f"This state will not return at the next start: {failure}", 8000
            )


def _keep(snapshot: Snapshot) -> str:
    try:
        saving.save(snapshot, last_state_path(), make_folder=True)
    except InputError as error:
        return str(error)
    return ""
