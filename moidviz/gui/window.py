"""The main window."""

from PyQt6.QtCore import QTimer
from PyQt6.QtGui import QCloseEvent
from PyQt6.QtWidgets import QMainWindow, QStatusBar, QTabWidget, QWidget

from moidviz.gui.editor.panel import EditorPanel
from moidviz.gui.kernel_loader import KernelLoader
from moidviz.gui.menus import add_menus
from moidviz.gui.pair_tab.tab import PairTab
from moidviz.gui.presenter import Presenter
from moidviz.gui.result_strip import ResultStrip
from moidviz.gui.widgets import column, row
from moidviz.workspace.analysis import Analysis
from moidviz.workspace.state import Workspace

_LOAD_DELAY_MS = 100  # lets the first result reach the screen before the kernels load


class MainWindow(QMainWindow):
    """The editor, the result strip and the tabs, all on one workspace."""

    def __init__(self, workspace: Workspace, use_opengl: bool = True) -> None:
        super().__init__()
        self.workspace = workspace
        self.editor = EditorPanel(workspace)
        self.strip = ResultStrip(workspace)
        self.pair_tab = PairTab(workspace, use_opengl)
        self.tabs = QTabWidget()
        self.tabs.setDocumentMode(True)
        self.tabs.setTabBarAutoHide(True)
        self.tabs.addTab(self.pair_tab, "Pair")
        centre = QWidget()
        centre.setLayout(row(self.editor, column(self.strip, self.tabs, spacing=0), spacing=0))
        self.setCentralWidget(centre)
        self.kernels = KernelLoader()
        status = QStatusBar()
        status.addPermanentWidget(self.kernels)
        self.kernels.hide()
        self.setStatusBar(status)
        self.presenter = Presenter(workspace, self.pair_tab, self)
        self.presenter.presented.connect(self._on_result)
        self.presenter.outdated.connect(self.strip.mark_outdated)
        self.pair_tab.needs_update.connect(self.presenter.refresh)
        self.kernels.loaded.connect(self.presenter.use_kernels)
        add_menus(self)
        self.setWindowTitle("moidviz")
        self.pair_tab.scene.view.setFocus()
        self.presenter.refresh()

    @property
    def idle(self) -> bool:
        """Whether all that is shown is final."""
        return self.presenter.worker.idle and self.pair_tab.map.at_rest

    def closeEvent(self, event: QCloseEvent) -> None:
        self.kernels.stop()
        self.presenter.worker.close()
        super().closeEvent(event)

    def _on_result(self, analysis: Analysis) -> None:
        self.strip.present(analysis)
        self.setWindowTitle("{} and {} – moidviz".format(*analysis.pair.names))
        if not self.kernels.ready:
            QTimer.singleShot(_LOAD_DELAY_MS, self.kernels.start)
