"""A slider and a play button for a step's element."""

import time

from PyQt6.QtCore import QTimer
from PyQt6.QtWidgets import QPushButton, QWidget

from moidviz.gui.widgets import Slider, Text, row
from moidviz.workspace.animation import Animation
from moidviz.workspace.pair import Pair
from moidviz.workspace.state import Workspace

_STOPS, _FRAME_MS = 720, 33


class Sweeper(QWidget):
    """Playing is one drag, which any other edit ends."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.animation: Animation | None = None
        self._played: Pair | None = None
        self._started = 0.0
        self.button, self.slider, self._value = QPushButton("▶ Animate"), Slider(), Text()
        self.button.setCheckable(True)
        self.slider.setRange(0, _STOPS)
        self.slider.setSingleStep(4)
        self.slider.setPageStep(60)
        self.slider.setFixedWidth(170)
        self.slider.setAccessibleName("The lesson's element")
        self._value.setMinimumWidth(self.fontMetrics().horizontalAdvance("q′ = 0.0000 au"))
        self.setLayout(row(self._value, self.slider, self.button))
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._advance)
        self.button.toggled.connect(self._play)
        self.slider.sliderPressed.connect(self.stop)
        self.slider.sliderPressed.connect(workspace.begin_drag)
        self.slider.sliderReleased.connect(workspace.end_drag)
        self.slider.valueChanged.connect(lambda position: self._move(position / _STOPS))
        workspace.changed.connect(self._follow)

    @property
    def playing(self) -> bool:
        """Whether the element moves by itself."""
        return bool(self.button.isChecked())

    def set_animation(self, animation: Animation | None) -> None:
        """Stand for another element, or take no room."""
        self.stop()
        self.animation = animation
        self.setVisible(animation is not None)
        self._follow()

    def stop(self) -> None:
        """Stop playing."""
        self.button.setChecked(False)

    def _follow(self) -> None:
        pair = self._workspace.pair
        if self._played and pair != self._played:
            self.stop()
        if self.animation:
            self._value.setText(self.animation.caption(pair))
            self.slider.show_position(round(_STOPS * self.animation.share_of(pair)))

    def _move(self, share: float) -> None:
        if self.animation:
            pair = self.animation.pair_at(self._workspace.pair, share)
            self._played = pair if self.playing else None
            self._workspace.set_pair(pair)

    def _play(self, on: bool) -> None:
        self.button.setText("■ Stop" if on else "▶ Animate")
        self._played, self._started = self._workspace.pair if on else None, time.monotonic()
        if on:
            self._workspace.begin_drag()
            self._timer.start(_FRAME_MS)
        else:
            self._timer.stop()
            self._workspace.end_drag()

    def _advance(self) -> None:
        share = (time.monotonic() - self._started) / self.animation.seconds if self.animation else 1
        self._move(min(share, 1))
        if share >= 1:
            self.stop()
