"""Up to four charts or scenes in a grid."""

from functools import partial

from PyQt6.QtCore import pyqtSignal
from PyQt6.QtWidgets import QGridLayout, QWidget

from moidviz.gui.canvas.furniture import Legend
from moidviz.gui.canvas.picture import ColourKey, Picture
from moidviz.gui.canvas.plot import Plot
from moidviz.gui.widgets import column, row
from moidviz.workspace.drawing.chart import Chart
from moidviz.workspace.drawing.scene import Panel, with_shared_keys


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
        """Draw these, two to a row."""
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
            for widget in self.findChildren((Plot, Picture)):
                widget.setVisible(widget in shown)
            for index in (0, 1):
                self._grid.setColumnStretch(index, int(index < len(shown)))
                self._grid.setRowStretch(index, int(2 * index < len(shown)))
            self.shown = shown

    def _plot(self, number: int) -> Plot:
        if number not in self._plots:
            self._plots[number] = Plot(f"Diagram {number + 1}")
            self._add(number, self._plots[number])
        return self._plots[number]

    def _picture(self, number: int) -> Picture:
        if number not in self._pictures:
            picture = Picture(f"3D diagram {number + 1}", self._use_opengl)
            if self._pictures:
                picture.view.camera = next(iter(self._pictures.values())).view.camera
            self._pictures[number] = picture
            self._add(number, picture)
            picture.view.steered.connect(partial(self._follow, picture, False))
            picture.view.reset_requested.connect(partial(self._follow, picture, True))
        return self._pictures[number]

    def _add(self, number: int, widget: Plot | Picture) -> None:
        self._grid.addWidget(widget, *divmod(number, 2))
        view = widget.view
        for name in ("hovered", "picked", "menu_requested", "dragged"):
            getattr(view, name).connect(partial(getattr(self, name).emit, number))
        view.grabbed.connect(self.grabbed)
        view.released.connect(self.released)

    def _follow(self, leader: Picture, home: bool) -> None:
        camera = leader.view.scene.camera if home and leader.view.scene else leader.view.camera
        for picture in self._pictures.values():
            if camera:
                picture.view.set_camera(camera)
