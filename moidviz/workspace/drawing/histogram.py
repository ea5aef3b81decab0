"""A histogram as a chart."""

import numpy as np

from moidviz.core.orbit import Array
from moidviz.workspace.drawing.chart import Axis, Chart, Span, Window
from moidviz.workspace.drawing.shapes import Drawing, Fill, Line


def histogram(values: Array, span: Span, title: str, counted: str) -> Chart:
    """With more bins for more values."""
    bins = int(np.clip(5 * round(len(values) ** 0.5 / 5), 10, 50))
    counts, edges = np.histogram(values, bins, span)
    steps = np.column_stack([np.repeat(edges, 2), [0, *np.repeat(counts, 2), 0]])
    drawing = Drawing([Fill(steps, "accent", 0.35), Line(steps, "accent", 1.3)])
    window = Window(span, (0.0, 1.1 * max(int(counts.max()), 1)))
    return Chart(Axis(title), Axis(counted, whole=True), window, drawing)
