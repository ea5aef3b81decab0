"""Keeping the views in step with the workspace."""

from collections.abc import Callable
from typing import Any, Protocol

from PyQt6.QtCore import QObject, QTimer, pyqtSignal

from moidviz.gui.worker import Worker
from moidviz.workspace.analysis import Analysis, analyse
from moidviz.workspace.state import Workspace

_PATIENCE_MS = 150  # how long an old result may stand before it is marked as old


class View(Protocol):
    """Something that shows the current pair."""

    def job(self) -> Callable[[Analysis], Any]:
        """The computing that the view needs, as a function that is safe on another thread."""

    def present(self, analysis: Analysis, result: Any) -> None:
        """Show a pair, with the result of the job."""


class Presenter(QObject):
    """Solves the pair and runs the view's job off the GUI thread, then shows both at once."""

    presented = pyqtSignal(Analysis)
    outdated = pyqtSignal(str)
    """What is on the screen no longer belongs to the pair; the text says why."""

    def __init__(self, workspace: Workspace, view: View, parent: QObject) -> None:
        super().__init__(parent)
        self.analysis: Analysis | None = None
        self.compiled = False
        self.worker = Worker(self)
        self._workspace, self._view = workspace, view
        self._patience = QTimer(self)
        self._patience.setSingleShot(True)
        self._patience.timeout.connect(lambda: self.outdated.emit("updating…"))
        self.worker.failed.connect(self._fail)
        workspace.changed.connect(self.refresh)

    def refresh(self) -> None:
        """Ask for everything that is shown to be computed anew."""
        pair, compiled, job = self._workspace.pair, self.compiled, self._view.job()
        if not self._is_current() and not self._patience.isActive():
            self._patience.start(_PATIENCE_MS)

        def compute() -> tuple[Analysis, Any]:
            analysis = analyse(pair, compiled)
            return analysis, job(analysis)

        self.worker.submit(compute, self._present)

    def use_kernels(self) -> None:
        """The kernels are loaded: stop answering by exact arithmetic alone."""
        self.compiled = True
        self.refresh()

    def _is_current(self) -> bool:
        return self.analysis is not None and self.analysis.pair == self._workspace.pair

    def _present(self, results: tuple[Analysis, Any]) -> None:
        before, self.analysis = self.analysis, results[0]
        if before and _kinds(before) != _kinds(self.analysis):
            self._workspace.select(None)
        self._view.present(*results)
        self.presented.emit(self.analysis)
        if self._is_current():
            self._patience.stop()
        else:
            self._patience.start(_PATIENCE_MS)

    def _fail(self, error: Exception) -> None:
        self._patience.stop()
        self.outdated.emit(f"⚠ not updated: {type(error).__name__}")
        raise error


def _kinds(analysis: Analysis) -> list[str]:
    return [point.kind for point in analysis.points]
