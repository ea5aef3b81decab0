"""What the user has open: the pair with its history, the selection, and the settings."""

from collections import deque

from moidviz.workspace.event import Event
from moidviz.workspace.pair import Pair
from moidviz.workspace.settings import Settings
from moidviz.workspace.units import AU, Unit

UNDO_DEPTH = 500


class Workspace:
    """The one state that all views share."""

    def __init__(self, pair: Pair) -> None:
        self.pair = pair
        self.unit = AU
        self.settings = Settings()
        self.selection: int | None = None
        """The selected critical point, by its rank in distance."""
        self.drag_start: Pair | None = None
        """The pair as it was when the current drag began, if one is under way."""
        self.changed = Event()
        """The pair, the unit, or whether a drag is under way."""
        self.selection_changed = Event()
        self._past: deque[Pair] = deque(maxlen=UNDO_DEPTH)
        self._future: list[Pair] = []

    @property
    def dragging(self) -> bool:
        """Whether more edits of the same gesture are coming."""
        return self.drag_start is not None

    @property
    def can_undo(self) -> bool:
        """Whether there is a change to take back."""
        return bool(self._past) and not self.dragging

    @property
    def can_redo(self) -> bool:
        """Whether there is a change to make again."""
        return bool(self._future) and not self.dragging

    def set_pair(self, pair: Pair) -> None:
        """Show another pair, as one step of the history unless it is part of a drag."""
        if pair != self.pair:
            if not self.dragging:
                self._remember(self.pair)
            self._show(pair)

    def begin_drag(self) -> None:
        """From now until ``end_drag``, all edits are one step of the history."""
        self.drag_start = self.drag_start or self.pair

    def end_drag(self) -> None:
        """End the gesture."""
        start, self.drag_start = self.drag_start, None
        if start and start != self.pair:
            self._remember(start)
        self.changed.emit()

    def undo(self) -> None:
        """Take the last change back."""
        if self.can_undo:
            self._future.append(self.pair)
            self._show(self._past.pop())

    def redo(self) -> None:
        """Make the last undone change again."""
        if self.can_redo:
            self._past.append(self.pair)
            self._show(self._future.pop())

    def set_unit(self, unit: Unit) -> None:
        """Show lengths in this unit."""
        self.unit = unit
        self.changed.emit()

    def select(self, index: int | None) -> None:
        """Select a critical point, or none."""
        if index != self.selection:
            self.selection = index
            self.selection_changed.emit()

    def _remember(self, pair: Pair) -> None:
        self._past.append(pair)
        self._future.clear()

    def _show(self, pair: Pair) -> None:
        self.pair = pair
        self.changed.emit()
