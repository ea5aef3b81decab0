"""Up to four charts or scenes in a grid."""

from dataclasses import replace
from functools import partial

from PyQt6.QtCore import pyqtSignal
from PyQt6.QtWidgets import QGridLayout, QWidget

from moidviz.gui.canvas.furniture import Legend
from moidviz.gui.canvas.picture import ColourKey, Picture
from moidviz.gui.canvas.plot import Plot
from moidviz.gui.layout import column, row
from moidviz.workspace.drawing.camera import Camera
from moidviz.workspace.drawing.chart import Chart
from moidviz.workspace.drawing.scene import Panel, with_shared_keys
from moidviz.workspace.state import Workspace
from moidviz.workspace.table import Table


class Panels(QWidget):
    """Its scenes share one camera. Signals carry the number of the panel first."""

    hovered = pyqtSignal(int, object)
    picked = pyqtSignal(int, object)
    menu_requested = pyqtSignal(int, object, object)
    grabbed = pyqtSignal()
    dragged = pyqtSignal(int, object)
    released = pyqtSignal()

    def __init__(self, use_opengl: bool = True) -> None:
        super().__init__()
        self.shown: list[Plot | Picture] = []
        self.note = ""
        """What stands under them in an exported figure."""
        self.table: Table | None = None
        """Their numbers, if they have a better form than curves."""
        self._given: list[Panel] = []
        self._use_opengl = use_opengl
        self._memory: tuple[Workspace, str] | None = None
        self._plots: dict[int, Plot] = {}
        self._pictures: dict[int, Picture] = {}
        self.legend, self._key = Legend(), ColourKey()
        self._grid = QGridLayout()
        beside = row(self._grid, self._key, spacing=0)
        self.setLayout(column(self.legend, beside, spacing=0))
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(0)

    def remember_in(self, workspace: Workspace, name: str) -> None:
        """Keep there the camera and the windows that the user chooses, and follow what is there."""
        self._memory = workspace, name

    def show_panels(self, panels: list[Panel]) -> None:
        """Draw these, two to a row; charts against time stand one above another."""
        self._given = panels
        panels, legend, scale = with_shared_keys(panels)
        self.legend.set_entries(legend)
        self._key.set_scale(scale, any(isinstance(p, Chart) and p.pale for p in panels))
        shown: list[Plot | Picture] = []
        for number, panel in enumerate(panels):
            if isinstance(panel, Chart):
                shown.append(plot := self._plot(number))
                plot.show_chart(panel)
            else:
                shown.append(picture := self._picture(number))
                picture.show_scene(panel)
        if shown != self.shown:
            self._arrange(shown, all(isinstance(p, Chart) and p.x.dates for p in panels))
        self.recall()

    def recall(self) -> None:
        """Take the camera and the windows from the workspace."""
        if self._memory:
            workspace, name = self._memory
            self._set_camera(workspace.cameras.get(name))
            windows = {plot: workspace.windows.get(key) for key, plot in self._keyed().items()}
            in_step = all(windows.values()) or not self._dated()
            for plot, window in windows.items():
                if window and in_step:
                    plot.look_at(window)
                elif plot.steered:
                    plot.reset()

    def as_seen(self) -> list[Panel]:
        """The panels as they were given, in the windows and through the camera on the screen."""
        seen = (panel for widget in self.shown for panel in widget.as_seen())
        return [
            replace(now, legend=given.legend, colour_bar=True)
            if isinstance(now, Chart)
            else replace(now, legend=given.legend, scale=given.scale)
            for given, now in zip(self._given, seen, strict=True)
        ]

    def _arrange(self, shown: list[Plot | Picture], stacked: bool) -> None:
        self.shown = shown
        for widget in self.findChildren((Plot, Picture)):
            widget.setVisible(widget in shown)
        for number, widget in enumerate(shown):
            self._grid.addWidget(widget, *divmod(number, 1 if stacked else 2))
        for index in (0, 1):
            used = index < len(shown)
            self._grid.setColumnStretch(index, int(used and not (stacked and index)))
            self._grid.setRowStretch(
                index, (3 - index) * used if stacked else int(2 * index < len(shown))
            )

    def _keyed(self) -> dict[str, Plot]:
        """The plots that are shown, by the keys of their windows."""
        name = self._memory[1] if self._memory else ""
        return {
            f"{name} {number + 1}: {plot.view.chart.subject}": plot
            for number, plot in enumerate(self.shown)
            if isinstance(plot, Plot) and plot.view.chart
        }

    def _dated(self) -> list[Plot]:
        return [p for p in self._keyed().values() if p.view.chart and p.view.chart.x.dates]

    def _set_camera(self, camera: Camera | None) -> None:
        """Look at every scene from here, or from where it suggests."""
        for view in (picture.view for picture in self._pictures.values()):
            if view.scene and (camera or view.scene.camera) is not view.camera:
                view.set_camera(camera or view.scene.camera)

    def _plot(self, number: int) -> Plot:
        if number not in self._plots:
            self._plots[number] = plot = Plot(f"Diagram {number + 1}")
            self._add(number, plot)
            plot.view.steered.connect(partial(self._follow_plot, plot))
            plot.view.reset_requested.connect(partial(self._follow_plot, plot))
        return self._plots[number]

    def _picture(self, number: int) -> Picture:
        if number not in self._pictures:
            picture = Picture(f"3D diagram {number + 1}", self._use_opengl)
            self._pictures[number] = picture
            self._add(number, picture)
            picture.view.steered.connect(partial(self._follow_picture, picture, False))
            picture.view.reset_requested.connect(partial(self._follow_picture, picture, True))
        return self._pictures[number]

    def _add(self, number: int, widget: Plot | Picture) -> None:
        widget.setParent(self)
        view = widget.view
        for name in ("hovered", "picked", "menu_requested", "dragged"):
            getattr(view, name).connect(partial(getattr(self, name).emit, number))
        view.grabbed.connect(self.grabbed)
        view.released.connect(self.released)

    def _follow_plot(self, leader: Plot) -> None:
        """Charts against time share their dates."""
        dates = leader.view.visible_window.x
        for plot in self._dated():
            if leader.steered:
                plot.look_at(plot.view.visible_window._replace(x=dates))
            else:
                plot.reset()
        if self._memory:
            workspace, name = self._memory
            others = {k: w for k, w in workspace.windows.items() if not k.startswith(name)}
            own = {k: plot.view.visible_window for k, plot in self._keyed().items() if plot.steered}
            workspace.windows = others | own

    def _follow_picture(self, leader: Picture, home: bool) -> None:
        camera = None if home else leader.view.camera
        self._set_camera(camera)
        if self._memory:
            workspace, name = self._memory
            workspace.cameras.pop(name, None)
            workspace.cameras |= {name: camera} if camera else {}
