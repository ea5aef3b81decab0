"""The critical points as rows of text."""

from moidviz.workspace.analysis import Analysis
from moidviz.workspace.pair_views.map_axes import anomaly_axes
from moidviz.workspace.summary import Fact
from moidviz.workspace.units import Unit, significant

_DIGITS = 10
_DECIMALS = 3


class PointTable:
    """Kind, distance, and both anomalies on both orbits."""

    def __init__(self, analysis: Analysis, unit: Unit) -> None:
        self.analysis, self._unit = analysis, unit
        self._axes = [
            axis for kind in ("eccentric", "true") for axis in anomaly_axes(analysis.pair, kind)
        ]
        self.headings = [
            Fact("Critical point", "A chord that is perpendicular to both orbits"),
            Fact(f"d ({unit.symbol})", "The chord's length. Copying the table gives every digit."),
            *(
                Fact(a.symbol, f"The {a.kind} on the {('first', 'second')[a.side]} orbit")
                for a in self._axes
            ),
        ]
        self.rows = [
            [
                f"{point.kind} (MOID)" if point is analysis.closest else point.kind,
                significant(point.distance * unit.per_au, _DIGITS, point.error * unit.per_au),
                *(axis.text(axis.coordinate(point), _DECIMALS) for axis in self._axes),
            ]
            for point in analysis.points
        ]

    def as_text(self) -> str:
        """The table at full precision, with tabs between the cells."""
        lines = ["\t".join(heading.text for heading in self.headings)]
        for point in self.analysis.points:
            numbers = [
                point.distance * self._unit.per_au,
                *(a.coordinate(point) for a in self._axes),
            ]
            lines.append("\t".join([point.kind, *map(repr, numbers)]))
        return "\n".join(lines) + "\n"
