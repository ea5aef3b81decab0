"""Colours by role, in a light and a dark theme. The hues stay apart for colour-blind readers."""

from dataclasses import dataclass
from functools import cache

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QColor, QPalette
from PyQt6.QtWidgets import QApplication
from pyqtgraph import colormap

_ROLES = {  # light, dark
    "background": ("#ffffff", "#16181d"),
    "panel": ("#f1f2f5", "#23262d"),
    "button": ("#fafafc", "#31353f"),
    "text": ("#1b1e24", "#e8eaee"),
    "muted": ("#5f6673", "#a0a7b4"),
    "faint": ("#c3c7cf", "#4a505c"),
    "accent": ("#2f6fd0", "#4f8ae8"),
    "good": ("#12733c", "#5fd38d"),
    "bad": ("#b3261e", "#ff8a80"),
    "warning": ("#8a5a00", "#f2c14e"),
    "first": ("#c85a00", "#ffa040"),
    "second": ("#0068b0", "#56b4e9"),
    "focus": ("#f5b800", "#ffd84d"),
    "moid": ("#d1106f", "#ff5fa8"),
    "tau": ("#00805e", "#35d0a0"),
    "ascending": ("#9a7400", "#e6c84f"),
    "descending": ("#4a4fc4", "#9aa0ff"),
    "minimum": ("#00805e", "#35d0a0"),
    "saddle": ("#59616f", "#b9c0cc"),
    "maximum": ("#7a3fc0", "#c39bff"),
    "degenerate": ("#8a5a00", "#f2c14e"),
    "internal": ("#74a9e0", "#3a6ea8"),
    "internal_linked": ("#b9dcf0", "#2f6f7c"),
    "any_linking": ("#ece7f2", "#55506a"),
    "linked": ("#7cc9a8", "#2f8a68"),
    "linked_external": ("#fbe3b0", "#7c6a2f"),
    "external": ("#f2a765", "#a8602a"),
    "crossing": ("#cfd3da", "#565c68"),
    "faint_dots": ("#3b4250", "#d5d9e0"),
    "bright_dots": ("#d62d00", "#ff7043"),
    "curve": ("#c00030", "#ff6b81"),
    "second_curve": ("#1b1e24", "#ffffff"),
    # Over the colour map, which is the same in both themes
    "contour": ("#ffffff", "#ffffff"),
    "saddle_curve": ("#ff7043", "#ff7043"),
    "on_map": ("#ffffff", "#ffffff"),
}
FADED = 0.4  # the opacity of text that is disabled
_WEIGHT = "line_weight"
_PALETTE = {
    "panel": ("Window", "AlternateBase"),
    "background": ("Base", "ToolTipBase"),
    "button": ("Button",),
    "text": ("WindowText", "Text", "ButtonText", "ToolTipText"),
    "muted": ("PlaceholderText",),
    "faint": ("Mid", "Dark"),
    "accent": ("Highlight", "Accent", "Link"),
    "on_map": ("HighlightedText",),
}


@dataclass(frozen=True)
class Theme:
    """One set of colours."""

    name: str

    def colour(self, role: str, opacity: float = 1.0) -> QColor:
        """The colour of a role."""
        colour = QColor(_ROLES[role][self.name == "dark"])
        colour.setAlphaF(opacity)
        return colour

    def palette(self) -> QPalette:
        """The same colours for Qt's own widgets."""
        palette = QPalette(self.colour("button"), self.colour("panel"))
        for role, names in _PALETTE.items():
            for name in names:
                palette.setColor(QPalette.ColorRole[name], self.colour(role))
        for name in _PALETTE["text"]:
            faded = self.colour("text", FADED)
            palette.setColor(QPalette.ColorGroup.Disabled, QPalette.ColorRole[name], faded)
        return palette


LIGHT, DARK = Theme("light"), Theme("dark")


def current() -> Theme:
    """The theme that the application wears."""
    return DARK if QApplication.palette().window().color().lightness() < 128 else LIGHT


def apply(theme: Theme) -> None:
    """Dress the application. Widgets follow through their palette-change events."""
    QApplication.setPalette(theme.palette())


def line_weight() -> float:
    """How many times their usual width lines are drawn."""
    return float(QApplication.instance().property(_WEIGHT) or 1)


def set_line_weight(weight: float) -> None:
    """For all pictures, from their next painting on."""
    QApplication.instance().setProperty(_WEIGHT, weight)


def of_system() -> Theme:
    """The theme that the desktop prefers."""
    hints = QApplication.styleHints()
    return DARK if hints and hints.colorScheme() == Qt.ColorScheme.Dark else LIGHT


@cache
def map_colours() -> list[QColor]:
    """255 steps of viridis, brightest at the low end, where the orbits are close."""
    table = colormap.get("viridis").getLookupTable(1.0, 0.06, 255, alpha=False)
    return [QColor(*row) for row in table.tolist()]
