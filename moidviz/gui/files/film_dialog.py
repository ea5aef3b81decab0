"""Exporting the sweep of an element as an animation."""

from functools import partial
from pathlib import Path

from PyQt6.QtWidgets import QFormLayout, QLineEdit, QPushButton, QWidget

from moidviz.catalog.elements_text import parse_number
from moidviz.core.errors import InputError
from moidviz.gui import dialogs
from moidviz.gui.files.keeper import file_stem
from moidviz.gui.film import Film
from moidviz.gui.layout import row
from moidviz.gui.widgets import Choice, Text, number_box
from moidviz.gui.worker import Worker
from moidviz.workspace.animation import ELEMENTS, FRAME_RANGE, Animation, film
from moidviz.workspace.figures import FILM_FORMATS, SIDE_RANGE, Figure
from moidviz.workspace.state import SCENE, Workspace

_VIEWS = {
    "pair": "The scene and the map",
    "scene": "The scene",
    "map": "The map",
    "regions": "The linking regions",
}


class FilmDialog(dialogs.JobDialog):
    """The frames look as the views do now."""

    def __init__(
        self, parent: QWidget, workspace: Workspace, suggestion: Animation | None = None
    ) -> None:
        super().__init__(parent, "Export an animation")
        self._workspace, self._worker = workspace, Worker(self)
        titles = {
            key: f"{field.symbol}: {field.meaning.partition(':')[0].lower()}"
            for key, field in ELEMENTS.items()
        }
        self.element = Choice("Element", titles, lambda: self._suggest(self.element.key))
        self.view = Choice("View", _VIEWS, lambda: None)
        self.ends = QLineEdit(), QLineEdit()
        for field, name in zip(self.ends, ("From", "To"), strict=True):
            field.setAccessibleName(name)
        self.count = number_box("Frames", 90, FRAME_RANGE)
        self.seconds = number_box("Seconds", 6, (1, 120))
        self.sides = number_box("Width", 1100, SIDE_RANGE), number_box("Height", 560, SIDE_RANGE)
        self.format = Choice(
            "Format", {".gif": "GIF", ".webp": "WebP", ".png": "Animated PNG"}, lambda: None
        )
        self.save_button, self.progress = QPushButton("&Save…"), Text(role="muted")
        form = QFormLayout()
        form.addRow("&Element", self.element)
        form.addRow("From", row(self.ends[0], Text("to"), self.ends[1]))
        form.addRow("&View", self.view)
        form.addRow("Frames", row(self.count, Text("in"), self.seconds, Text("seconds"), None))
        form.addRow("Pixels", row(self.sides[0], Text("×"), self.sides[1], None))
        form.addRow("&Format", self.format)
        self.lay_out([form, self.progress], [self.save_button])
        self.save_button.clicked.connect(self._ask)
        self.task.ended.connect(lambda complete: self.close() if complete else self._stop(""))
        self.task.refused.connect(lambda: self.save_button.setEnabled(True))
        self.finished.connect(self._worker.close)
        self._suggest(suggestion or "peri")

    def save_to(self, path: Path) -> None:
        """Paint the frames one at a time, so that the window stays alive, and write them."""
        workspace, count = self._workspace, self.count.value()
        path = dialogs.with_ending(path, FILM_FORMATS, self.format.key)
        try:
            animation = Animation(
                self.element.key, *(parse_number(end.text()) for end in self.ends)
            )
            reel = Film((self.sides[0].value(), self.sides[1].value()), count, self.seconds.value())
        except InputError as error:
            self._stop(str(error))
            return
        frames = film(
            workspace.pair,
            animation,
            count,
            self.view.key,
            workspace.settings.now,
            workspace.cameras.get(SCENE),
        )

        def compute() -> Figure | InputError | None:
            try:
                return next(frames, None)
            except InputError as error:
                return error

        def paint(figure: Figure | InputError | None) -> None:
            if isinstance(figure, InputError):
                self._stop(str(figure))
            elif figure is None:
                self.task.start(partial(reel.save, path))
            else:
                reel.add(figure)
                self.progress.setText(f"Frame {len(reel.frames)} of {count}. Close stops it.")
                self._worker.submit(compute, paint)

        self.status.hide()
        self.save_button.setEnabled(False)
        self._worker.submit(compute, paint)

    def _stop(self, reason: str) -> None:
        self.status.set_message(reason)
        self.progress.clear()
        self.save_button.setEnabled(True)

    def _suggest(self, given: Animation | str) -> None:
        usual = Animation.usual(given, self._workspace.pair) if isinstance(given, str) else given
        self.element.set_key(usual.element)
        for field, value in zip(self.ends, (usual.start, usual.end), strict=True):
            field.setText(f"{value:g}")

    def _ask(self) -> None:
        name = f"{file_stem(self._workspace)}-{self.element.key}{self.format.key}"
        dialogs.ask_to_save(self, "Export an animation", Path(name), self.save_to)
