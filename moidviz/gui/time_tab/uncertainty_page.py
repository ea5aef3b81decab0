"""How well the MOID is known."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PyQt6.QtWidgets import QPushButton

from moidviz.gui.canvas.picture import Picture
from moidviz.gui.canvas.plot import Plot
from moidviz.gui.controls import SettingChoice, control
from moidviz.gui.layout import column, pane, row, split
from moidviz.gui.remarks import Remarks
from moidviz.gui.study import Study
from moidviz.gui.tabs import Tab
from moidviz.gui.time_tab.deviations import Deviations
from moidviz.gui.widgets import Covered, Text
from moidviz.studies.uncertainty.clones import Clones
from moidviz.workspace.analysis import Analysis
from moidviz.workspace.drawing.chart import Chart
from moidviz.workspace.drawing.scene import Scene
from moidviz.workspace.pair import Pair
from moidviz.workspace.state import Workspace
from moidviz.workspace.time_views import options, report
from moidviz.workspace.time_views.uncertainty import clone_histogram, clone_scene, clones_of


class _Shown(NamedTuple):
    clones: Clones
    chart: Chart
    scene: Scene
    words: str


class UncertaintyPage(Tab):
    """The clones' MOIDs beside their places in the scene."""

    def __init__(self, workspace: Workspace, use_opengl: bool) -> None:
        super().__init__()
        self._workspace = workspace
        self.clones: Clones | None = None
        self.study: Study[tuple[Pair, int, int], Clones] = Study(self.needs_update.emit)
        self.deviations, self.remarks = Deviations(workspace), Remarks()
        self.figures, self.note = Text(bold=True).wrapping(), Text(role="muted").wrapping()
        self.histogram = Plot("The clones' MOIDs")
        self.scene = Picture("The clones in 3D", use_opengl)
        self.open_button = QPushButton("Open the pair at the covariance's epoch")
        self.open_button.clicked.connect(self._open)
        controls = (
            control(workspace, options.CLONES),
            control(workspace, options.SEED),
            None,
            self.open_button,
        )
        pictures = split(self.histogram, self.scene, sizes=(1, 1))
        self.results = Covered(
            pane(
                row(self.figures, margin=4),
                self.remarks,
                pictures,
                row(self.note, margin=4),
                grows=pictures,
            )
        )
        top = row(*controls, SettingChoice(workspace, options.LOOK), spacing=10, margin=4)
        self.setLayout(column(top, self.deviations, self.results, spacing=0, grow=(self.results,)))

    def job(self) -> Callable[[Analysis], _Shown | None]:
        choices, unit = self._workspace.settings.now, self._workspace.unit
        key = self._workspace.pair.at_epoch, choices[options.CLONES], choices[options.SEED]
        self.study.want(key, partial(clones_of, *key))
        latest = self.study.latest

        def build(analysis: Analysis) -> _Shown | None:
            if latest is None or latest[0][0].centre != analysis.pair.centre:
                return None
            clones = latest[1]
            scene = clone_scene(clones, unit, choices[options.LOOK])
            return _Shown(
                clones, clone_histogram(clones, unit), scene, report.clones_in_words(clones, unit)
            )

        return build

    def present(self, analysis: Analysis, result: _Shown | None) -> None:
        self.results.cover(None if result else self.study.absence)
        self.clones = clones = result.clones if result else None
        self.open_button.setVisible(
            clones is not None and clones.of.epoch not in (b.epoch for b in analysis.pair.bodies)
        )
        if result and clones:
            self.figures.setText(result.words)
            self.remarks.set_texts(report.clone_warnings(clones, self._workspace.unit))
            self.note.setText(report.ellipsoids_in_words(clones))
            self.caption = " ".join([result.words, *self.remarks.texts, self.note.text()])
            self.histogram.show_chart(result.chart)
            self.scene.show_anew(result.scene)

    def _open(self) -> None:
        if self.clones:
            self._workspace.set_pair(Pair(*self.clones.of.bodies))
