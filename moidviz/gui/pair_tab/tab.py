"""The three views of one pair, side by side."""

from collections.abc import Callable
from functools import partial

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QSplitter, QWidget

from moidviz.gui.pair_tab.map_pane import MapPane
from moidviz.gui.pair_tab.scene_pane import ScenePane
from moidviz.gui.pair_tab.table import CriticalPointView
from moidviz.gui.widgets import Text, column, row
from moidviz.workspace import summary
from moidviz.workspace.analysis import Analysis
from moidviz.workspace.pair_views.distance_map import DistanceMap, build_map
from moidviz.workspace.state import Workspace


class PairTab(QSplitter):
    """The scene, the map, and the table under them."""

    def __init__(self, workspace: Workspace, use_opengl: bool) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self.scene = ScenePane(workspace, use_opengl)
        self.map = MapPane(workspace)
        self.table = CriticalPointView(workspace)
        self.morse = Text().yielding()
        self.needs_update = self.map.needs_update
        self.map.probed.connect(self.scene.set_probe)
        pictures = QSplitter()
        pictures.addWidget(self.scene)
        pictures.addWidget(self.map)
        pictures.setSizes([1000, 1000])
        pictures.setChildrenCollapsible(False)
        below = QWidget()
        below.setLayout(column(row(self.morse, self.map.readout, margin=3), self.table, spacing=0))
        self.addWidget(pictures)
        self.addWidget(below)
        self.setStretchFactor(0, 1)
        self.setCollapsible(0, False)
        self.setSizes([400, 7 * (self.fontMetrics().height() + 5) + 28])

    def job(self) -> Callable[[Analysis], DistanceMap]:
        """Sample the map."""
        return partial(build_map, options=self.map.options())

    def present(self, analysis: Analysis, result: DistanceMap) -> None:
        """Show a pair in all three views."""
        self.scene.present(analysis)
        self.map.present(result)
        self.table.present(analysis)
        self.morse.set_fact(summary.morse(analysis))
