"""The scene with its legend, as both the tab and ``render`` show it."""

from functools import partial

from PyQt6.QtWidgets import QWidget

from moidviz.gui.canvas.furniture import Legend
from moidviz.gui.canvas.scene_view import Content, SceneView
from moidviz.gui.widgets import column
from moidviz.workspace.analysis import Analysis
from moidviz.workspace.pair_views.scene import SceneOptions, absences, build_scene, scene_legend


class ScenePicture(QWidget):
    """A 3D view under its legend."""

    def __init__(self, use_opengl: bool = True) -> None:
        super().__init__()
        self.legend, self.view = Legend(), SceneView(use_opengl)
        self.setLayout(column(self.legend, self.view, spacing=0))

    def show_pair(self, analysis: Analysis, options: SceneOptions) -> None:
        """Draw a pair's scene."""
        build = partial(build_scene, analysis, options=options)
        self.view.show_content(Content(build, absences(analysis, options.layers), options.unit))
        self.legend.set_entries(scene_legend(analysis, options.layers))
