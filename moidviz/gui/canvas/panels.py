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
from moidviz.workspace.table import Table


class Panels(QWidget):
    """Its scenes share one camera. Signals carry the number of the panel first."""

    hovered = pyqtSignal(int, object)
    picked = pyqtSignal(int, object)
    menu_requested = pyqtSignal(int, object, object)
    grabbed = pyqtSignal()
    dragged = pyqtSignal(int, object)
    released = pyqtSignal()
    turned = pyqtSignal(object)
    """The user moved the camera to here, or reset it."""

    def __init__(self, use_opengl: bool = True) -> None:
        super().__init__()
        self.shown: list[Plot | Picture] = []
        self.note = ""
        """What stands under them in an exported figure."""
        self.table: Table | None = None
        """Their numbers, if they have a better form than curves."""
        self._given: list[Panel] = []
        self._use_opengl = use_opengl
        self._plots: dict[int, Plot] = {}
        self._pictures: dict[int, Picture] = {}
        self.legend, self._key = Legend(), ColourKey()
        self._grid = QGridLayout()
        beside = row(self._grid, self._key, spacing=0)
        self.setLayout(column(self.legend, beside, spacing=0))
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(0)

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
        plots = [
            widget
            for widget in shown
            if isinstance(widget, Plot) and widget.view.chart and widget.view.chart.x.dates
        ]
        for plot in plots if len({plot.steered for plot in plots}) > 1 else ():
            plot.reset()
        if shown != self.shown:
            for widget in self.findChildren((Plot, Picture)):
                widget.setVisible(widget in shown)
            stacked = all(isinstance(panel, Chart) and panel.x.dates for panel in panels)
            for number, widget in enumerate(shown):
                self._grid.addWidget(widget, *divmod(number, 1 if stacked else 2))
            for index in (0, 1):
                rows = 3 - index if stacked else int(2 * index < len(shown))
                self._grid.setColumnStretch(
                    index, int(index < len(shown) and not (stacked and index))
                )
                self._grid.setRowStretch(index, rows * (index < len(shown)))
            self.shown = shown

    def as_seen(self) -> list[Panel]:
        """The panels as they were given, in the windows and through the camera on the screen."""
        seen = (panel for widget in self.shown for panel in widget.as_seen())
        return [
            replace(now, legend=given.legend, colour_bar=True)
            if isinstance(now, Chart)
            else replace(now, legend=given.legend, scale=given.scale)
            for given, now in zip(self._given, seen, strict=True)
        ]

    def set_camera(self, camera: Camera | None) -> None:
        """Look at every scene from here, or from where it suggests."""
        for view in (picture.view for picture in self._pictures.values()):
            if view.scene and (camera or view.scene.camera) is not view.camera:
                view.set_camera(camera or view.scene.camera)

    def _plot(self, number: int) -> Plot:
        if number not in self._plots:
            self._plots[number] = Plot(f"Diagram {number + 1}")
            self._add(number, self._plots[number])
            self._plots[number].view.steered.connect(partial(self._share_dates, number, False))
            self._plots[number].view.reset_requested.connect(
                partial(self._share_dates, number, True)
            )
        return self._plots[number]

    def _picture(self, number: int) -> Picture:
        if number not in self._pictures:
            picture = Picture(f"3D diagram {number + 1}", self._use_opengl)
            self._pictures[number] = picture
            self._add(number, picture)
            picture.view.steered.connect(partial(self._follow, picture, False))
            picture.view.reset_requested.connect(partial(self._follow, picture, True))
        return self._pictures[number]

    def _add(self, number: int, widget: Plot | Picture) -> None:
        widget.setParent(self)
        view = widget.view
        for name in ("hovered", "picked", "menu_requested", "dragged"):
            getattr(view, name).connect(partial(getattr(self, name).emit, number))
        view.grabbed.connect(self.grabbed)
        view.released.connect(self.released)

    def _share_dates(self, number: int, home: bool) -> None:
        leader = self._plots[number].view
        for plot in self._plots.values():
            if plot.view is not leader and plot.view.chart and plot.view.chart.x.dates:
                plot.reset() if home else plot.look_at(
                    plot.view.visible_window._replace(x=leader.visible_window.x)
                )

    def _follow(self, leader: Picture, home: bool) -> None:
        camera = None if home else leader.view.camera
        self.set_camera(camera)
        self.turned.emit(camera)
