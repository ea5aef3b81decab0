"""The 3D scene with its controls."""

from PyQt6.QtGui import QAction
from PyQt6.QtWidgets import QMenu, QPushButton, QWidget

from moidviz.core.orbit import Array
from moidviz.gui.canvas.picture import Picture
from moidviz.gui.widgets import Choice, column, row
from moidviz.workspace.analysis import Analysis
from moidviz.workspace.pair_views.framing import VIEWPOINTS, viewpoint
from moidviz.workspace.pair_views.scene import DEFAULT_LAYERS, LAYERS, SceneOptions, pair_scene
from moidviz.workspace.state import Workspace

_HINT = "Drag to turn, right-drag or Shift-drag to pan, scroll to zoom, double-click to reset"


class ScenePane(QWidget):
    """A named viewpoint follows the pair until the user takes the camera."""

    def __init__(self, workspace: Workspace, use_opengl: bool) -> None:
        super().__init__()
        self._workspace = workspace
        self._analysis: Analysis | None = None
        self._probe: Array | None = None
        self._viewpoint: str | None = "overview"
        self.picture = Picture("3D scene", use_opengl)
        self.view = self.picture.view
        self.view.setStatusTip(_HINT)
        self.viewpoints = Choice("Viewpoint", VIEWPOINTS, lambda: self.look(self.viewpoints.key))
        self.viewpoints.setPlaceholderText("Free view")
        self.zoom_button = QPushButton(VIEWPOINTS["moid"])
        self.zoom_button.setCheckable(True)
        self.zoom_button.clicked.connect(lambda on: self.look("moid" if on else "overview"))
        self.layer_menu = QMenu("&Layers", self)
        self.layers = {name: self._layer_action(name) for name in LAYERS}
        layer_button = QPushButton("Layers")
        layer_button.setMenu(self.layer_menu)
        controls = row(self.viewpoints, self.zoom_button, layer_button, None, margin=4)
        self.setLayout(column(controls, self.picture, spacing=0))
        self.view.steered.connect(lambda: self._name_viewpoint(None))
        self.view.reset_requested.connect(lambda: self.look("overview"))
        self.view.picked.connect(workspace.select)
        workspace.selection_changed.connect(self._redraw)

    def present(self, analysis: Analysis) -> None:
        """Show a pair. Other objects than before get a fresh view."""
        before, self._analysis = self._analysis, analysis
        if self._viewpoint is None and before and not analysis.pair.has_objects_of(before.pair):
            self._name_viewpoint("overview")
        self.zoom_button.setEnabled(analysis.closest is not None)
        holds_still = self._viewpoint == "overview" and self._workspace.dragging and before
        if self._viewpoint and not holds_still:
            self.view.set_camera(viewpoint(analysis, self._viewpoint))
        self._redraw()

    def look(self, name: str) -> None:
        """Go to one of VIEWPOINTS."""
        self._name_viewpoint(name)
        if self._analysis:
            self.view.set_camera(viewpoint(self._analysis, name))

    def set_probe(self, ends: Array | None) -> None:
        """Draw the chord between two points, or stop."""
        if ends is not None or self._probe is not None:
            self._probe = ends
            self._redraw()

    def _name_viewpoint(self, name: str | None) -> None:
        self._viewpoint = name
        self.viewpoints.set_key(name or "")
        self.zoom_button.setChecked(name == "moid")

    def _layer_action(self, name: str) -> QAction:
        action = QAction(LAYERS[name], self)
        action.setCheckable(True)
        action.setChecked(name in DEFAULT_LAYERS)
        action.toggled.connect(self._redraw)
        self.layer_menu.addAction(action)
        return action

    def _redraw(self) -> None:
        if self._analysis:
            layers = frozenset(name for name, action in self.layers.items() if action.isChecked())
            options = SceneOptions(
                layers, self._workspace.unit, self._workspace.selection, self._probe
            )
            self.picture.show_scene(pair_scene(self._analysis, options))
