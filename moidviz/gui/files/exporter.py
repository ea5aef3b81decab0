"""Exporting whatever the tab in front shows."""

import re
from functools import partial
from pathlib import Path

from PyQt6.QtWidgets import QApplication, QCheckBox, QFormLayout, QPushButton, QWidget

from moidviz.core.errors import InputError
from moidviz.gui import dialogs, figures
from moidviz.gui.canvas.panels import Panels
from moidviz.gui.canvas.picture import Picture
from moidviz.gui.canvas.plot import Plot
from moidviz.gui.layout import row
from moidviz.gui.table import TableView, copy_table
from moidviz.gui.widgets import Choice, Covered, Text, number_box
from moidviz.workspace.exporting import has_numbers, numbers_of, write_table
from moidviz.workspace.figures import FORMATS, NOTE, SIDE_RANGE, Figure
from moidviz.workspace.table import Table

_FORMATS = {
    ".png": "PNG picture",
    ".pdf": "PDF, vector",
    ".svg": "SVG, vector",
    ".csv": "CSV, the numbers",
}


def exportable(tab: QWidget, note: str) -> dict[str, Figure | Table]:
    """The pictures and tables that are on the screen, as they are now; the largest first."""
    found: dict[str, Figure | Table] = {}
    covers = [pane for pane in tab.findChildren(Covered) if pane.text.isVisible()]
    hidden = [widget for pane in covers for widget in pane.findChildren(QWidget)]
    widgets = tab.findChildren((Panels, Plot, Picture, TableView))
    for widget in sorted(widgets, key=lambda widget: -widget.width() * widget.height()):
        if not widget.isVisible() or widget in hidden or isinstance(widget.parent(), Panels):
            continue
        if isinstance(widget, TableView):
            if widget.table.length:
                found[widget.accessibleName()] = widget.table
        elif isinstance(widget, Panels):
            found[widget.accessibleName()] = Figure(widget.as_seen(), widget.note, widget.table)
        elif panels := widget.as_seen():
            found[widget.view.accessibleName()] = Figure(panels, note)
    return found


class Exporter(dialogs.JobDialog):
    """Asks what, in which format and how large."""

    def __init__(self, parent: QWidget, items: dict[str, Figure | Table], stem: str) -> None:
        super().__init__(parent, "Export")
        self._items, self._stem = items, stem
        self.what = Choice("What to export", {name: name for name in items}, self._adapt)
        self.format = Choice("Format", _FORMATS, self._adapt)
        self.sides = number_box("Width", 1600, SIDE_RANGE), number_box("Height", 1200, SIDE_RANGE)
        self.save_button, self.copy_button = QPushButton("&Save…"), QPushButton("&Copy")
        form = QFormLayout()
        form.addRow("&View", self.what)
        form.addRow("&Format", self.format)
        form.addRow("Pixels", row(self.sides[0], Text("×"), self.sides[1], None))
        self.note = QCheckBox(NOTE.title)
        self.note.setChecked(True)
        self.lay_out([form, self.note], [self.save_button, self.copy_button])
        self.save_button.clicked.connect(self._ask)
        self.copy_button.clicked.connect(self._copy)
        self.task.ended.connect(lambda complete: complete and self.close())
        self._adapt()

    def save_to(self, path: Path) -> None:
        """Write the chosen view, in the format that the name's ending says if that is one."""
        item = self._items[self.what.key]
        if self.format.key == ".csv":
            self.task.start(partial(write_table, self._table(), path))
            return
        assert isinstance(item, Figure)
        path = dialogs.with_ending(path, FORMATS, self.format.key)
        try:
            figures.save(self._figure(item), self._size, path)
        except InputError as error:
            self.status.set_message(str(error))
        else:
            self.close()

    @property
    def _size(self) -> tuple[int, int]:
        return self.sides[0].value(), self.sides[1].value()

    def _figure(self, figure: Figure) -> Figure:
        return figure if self.note.isChecked() else figure._replace(note="")

    def _table(self) -> Table:
        item = self._items[self.what.key]
        return item if isinstance(item, Table) else numbers_of(item)

    def _adapt(self) -> None:
        item = self._items[self.what.key]
        possible = (
            [".csv"] if isinstance(item, Table) else [*FORMATS, *[".csv"] * has_numbers(item)]
        )
        for index, key in enumerate(_FORMATS):
            self.format.model().item(index).setEnabled(key in possible)
        if self.format.key not in possible:
            self.format.set_key(possible[0])
        for box in self.sides:
            box.setEnabled(self.format.key != ".csv")
        self.note.setEnabled(
            self.format.key != ".csv" and isinstance(item, Figure) and bool(item.note)
        )

    def _ask(self) -> None:
        view = re.sub(r"\W+", "-", self.what.key.lower())
        dialogs.ask_to_save(
            self, "Export", Path(f"{self._stem}-{view}{self.format.key}"), self.save_to
        )

    def _copy(self) -> None:
        item = self._items[self.what.key]
        if isinstance(item, Figure) and self.format.key != ".csv":
            QApplication.clipboard().setImage(figures.render(self._figure(item), self._size))
        elif refusal := copy_table(self._table()):
            self.status.set_message(refusal)
            return
        self.close()
