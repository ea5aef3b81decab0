"""Getting the compiled kernels ready without holding up the window."""

import sys

from PyQt6.QtCore import QProcess, pyqtSignal
from PyQt6.QtWidgets import QProgressBar, QWidget

from moidviz.core import warm
from moidviz.gui.widgets import Text, row
from moidviz.gui.worker import Worker


class KernelLoader(QWidget):
    """Shows progress while a subprocess compiles; a thread would stall the window as it did so."""

    loaded = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.ready = False
        self._started = False
        self._bar = QProgressBar()
        self._bar.setRange(0, 0)
        self._bar.setFixedSize(120, 12)
        note = (
            "Compiling the kernels, on this first start only. Exact arithmetic answers meanwhile."
        )
        self.setLayout(row(Text(note, "muted"), self._bar))
        self.hide()
        self._worker = Worker(self)
        self._process = QProcess(self)
        self._process.finished.connect(self._load)
        self._process.errorOccurred.connect(self._load)

    def start(self) -> None:
        """Compile if need be, then load. Later calls do nothing."""
        if self._started:
            return
        self._started = True
        if warm.needs_compiling():
            self.show()
            self._process.start(sys.executable, ["-m", warm.__name__])
        else:
            self._load()

    def stop(self) -> None:
        """Give up, because the window is closing."""
        self._started = True
        self._process.blockSignals(True)
        self._process.kill()
        self._process.waitForFinished()
        self._worker.close()

    def _load(self) -> None:
        self._worker.submit(warm.load, self._finish)

    def _finish(self, _: None) -> None:
        self.ready = True
        self.hide()
        self.loaded.emit()
