"""What the solvers return."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, overload

Kind = Literal["minimum", "saddle", "maximum", "degenerate"]
Special = Literal["identical", "coplanar circles", "tangent", "at infinity"]
Point = tuple[float, float, float]


@dataclass(frozen=True)
class CriticalPoint:
    """A chord perpendicular to both orbits, or a point that they share."""

    kind: Kind
    distance: float
    error: float
    """An estimate of the numerical error of ``distance``."""
    f1: float
    """The true anomaly on the first orbit, in degrees from −180 to 180."""
    f2: float
    position1: Point = field(repr=False)
    """The chord's end on the first orbit, in the frame of the elements."""
    position2: Point = field(repr=False)


@dataclass(frozen=True)
class CriticalPoints(Sequence[CriticalPoint]):
    """The critical points of the distance between two orbits, by rising distance."""

    _points: tuple[CriticalPoint, ...]
    reliable: bool
    """Whether the list is verified: no point missing, extra or misnamed."""
    continuum: bool = False
    """Whether whole curves are critical. One "degenerate" point stands for each curve."""

    @overload
    def __getitem__(self, index: int) -> CriticalPoint: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[CriticalPoint]: ...
    def __getitem__(self, index: int | slice) -> CriticalPoint | Sequence[CriticalPoint]:
        return self._points[index]

    def __iter__(self) -> Iterator[CriticalPoint]:
        return iter(self._points)

    def __len__(self) -> int:
        return len(self._points)


@dataclass(frozen=True)
class Moid:
    """The minimum orbit intersection distance."""

    distance: float
    error: float
    """An estimate of the numerical error; it knows nothing of how well the orbits are known."""
    reliable: bool
    f1: float
    """The true anomaly on the first orbit, in degrees from −180 to 180."""
    f2: float
    special: Special | None = None
    """Why the MOID is no ordinary minimum, if it is not."""


def morse_count(points: Sequence[CriticalPoint]) -> tuple[int, int, int]:
    """How many minima, saddles and maxima there are."""
    kinds = [point.kind for point in points]
    return kinds.count("minimum"), kinds.count("saddle"), kinds.count("maximum")
