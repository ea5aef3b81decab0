"""The table of critical points."""

from typing import Any

from PyQt6.QtCore import QAbstractTableModel, QModelIndex, Qt
from PyQt6.QtGui import QKeyEvent, QKeySequence, QPainter, QPixmap
from PyQt6.QtWidgets import QApplication, QHeaderView, QTableView

from moidviz.gui import theme as themes
from moidviz.gui.canvas.painter import paint_symbol
from moidviz.workspace.analysis import Analysis
from moidviz.workspace.drawing.shapes import Shape
from moidviz.workspace.pair_views import chords
from moidviz.workspace.pair_views.point_table import PointTable
from moidviz.workspace.state import Workspace

_NO_PARENT = QModelIndex()
_Role = Qt.ItemDataRole


class _Model(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.table: PointTable | None = None

    def set_table(self, table: PointTable) -> None:
        self.beginResetModel()
        self.table = table
        self.endResetModel()

    def rowCount(self, parent: QModelIndex = _NO_PARENT) -> int:
        return len(self.table.rows) if self.table and not parent.isValid() else 0

    def columnCount(self, parent: QModelIndex = _NO_PARENT) -> int:
        return len(self.table.headings) if self.table and not parent.isValid() else 0

    def data(self, index: QModelIndex, role: int = _Role.DisplayRole) -> Any:
        if self.table is None:
            return None
        if role == _Role.DisplayRole:
            return self.table.rows[index.row()][index.column()]
        if role == _Role.DecorationRole and index.column() == 0:
            return _icon(*chords.style(self.table.analysis, index.row()))
        if role == _Role.TextAlignmentRole and index.column() > 0:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if self.table is None or orientation != Qt.Orientation.Horizontal:
            return None
        heading = self.table.headings[section]
        side = Qt.AlignmentFlag.AlignRight if section else Qt.AlignmentFlag.AlignLeft
        answers: dict[int, Any] = {
            _Role.DisplayRole: heading.text,
            _Role.ToolTipRole: heading.meaning,
            _Role.TextAlignmentRole: side | Qt.AlignmentFlag.AlignVCenter,
        }
        return answers.get(role)


class CriticalPointView(QTableView):
    """A row for each critical point; the selected row is the workspace's selection."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._model = _Model()
        self.setModel(self._model)
        self.setAccessibleName("Critical points")
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setFrameShape(QTableView.Shape.NoFrame)
        rows, columns = self.verticalHeader(), self.horizontalHeader()
        rows.hide()
        rows.setMinimumSectionSize(1)
        rows.setDefaultSectionSize(self.fontMetrics().height() + 5)
        columns.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        columns.setHighlightSections(False)
        self.selectionModel().selectionChanged.connect(self._announce)
        workspace.selection_changed.connect(self._follow)

    def present(self, analysis: Analysis) -> None:
        """List a pair's critical points."""
        self._model.set_table(PointTable(analysis, self._workspace.unit))
        self._follow()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        table = self._model.table
        if event.matches(QKeySequence.StandardKey.Copy) and table:
            QApplication.clipboard().setText(table.as_text())
        else:
            super().keyPressEvent(event)

    def _announce(self) -> None:
        chosen = self.selectedIndexes()
        self._workspace.select(chosen[0].row() if chosen else None)

    def _follow(self) -> None:
        if self._workspace.selection is None:
            self.clearSelection()
        else:
            self.selectRow(self._workspace.selection)


def _icon(shape: Shape, role: str) -> QPixmap:
    icon = QPixmap(32, 32)
    icon.setDevicePixelRatio(2)
    icon.fill(Qt.GlobalColor.transparent)
    with QPainter(icon) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(8, 8)
        paint_symbol(painter, shape, role, 13 if shape == "star" else 10, themes.current())
    return icon
