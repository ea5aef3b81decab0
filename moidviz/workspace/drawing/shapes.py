"""Lines, fills, markers and labels, in two or three dimensions.

A colour is the name of a role, such as "first" or "moid", which a theme turns into a colour.
Widths and sizes are in pixels.
"""

from dataclasses import dataclass, field
from typing import Literal

from moidviz.core.orbit import Array
from moidviz.core.results import Kind

Shape = Literal[
    "dot", "ring", "halo", "down", "up", "cross", "diamond", "star", "square", "arrow", "sun"
]
KIND_SHAPES: dict[Kind, Shape] = {
    "minimum": "down",
    "saddle": "cross",
    "maximum": "up",
    "degenerate": "diamond",
}
ORBIT_COLOURS = ("first", "second")


@dataclass(frozen=True, eq=False)
class Line:
    """A polyline; a row of NaN breaks it."""

    points: Array
    colour: str
    width: float = 1.0
    dash: float = 0.0
    """The length of a dash and its gap; 0 for a solid line."""
    opacity: float = 1.0


@dataclass(frozen=True, eq=False)
class Fill:
    """A convex polygon."""

    points: Array
    colour: str
    opacity: float


@dataclass(frozen=True, eq=False)
class Marker:
    """A symbol of fixed size."""

    point: Array
    shape: Shape
    colour: str
    size: float = 9.0
    direction: Array | None = None
    tip: str = ""
    key: int | None = None
    """What a click on it selects."""


@dataclass(frozen=True, eq=False)
class Label:
    """Plain text at the first of its anchors that has room; it is left out if none has.

    Without ``directions`` it stands beside the anchor; with them it lies along a line through it.
    """

    text: str
    anchors: Array
    colour: str
    strong: bool = False
    directions: Array | None = None


@dataclass(frozen=True)
class LegendEntry:
    """A sample of a line or marker, and what it means."""

    text: str
    colour: str
    shape: Shape | Literal["line", "dashed", "fill"] = "line"


@dataclass
class Drawing:
    """Strokes from back to front, then markers, then labels from the most to the least needed."""

    strokes: list[Line | Fill] = field(default_factory=list)
    markers: list[Marker] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)

    def __add__(self, other: "Drawing") -> "Drawing":
        return Drawing(
            self.strokes + other.strokes, self.markers + other.markers, self.labels + other.labels
        )

    def marker_near(self, x: float, y: float, reach: float = 10.0) -> Marker | None:
        """In a drawing in pixels, the nearest marker that has something to say."""

        def gap(marker: Marker) -> float:
            return float(abs(complex(*marker.point) - complex(x, y)))

        near = [marker for marker in self.markers if marker.tip and gap(marker) <= reach]
        return min(near, key=lambda marker: (marker.key is None, gap(marker)), default=None)
