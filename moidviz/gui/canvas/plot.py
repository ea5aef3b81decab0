"""A chart under its legend."""

from dataclasses import replace

from PyQt6.QtWidgets import QWidget

from moidviz.gui.canvas.chart_view import ChartView
from moidviz.gui.canvas.furniture import Legend
from moidviz.gui.layout import column
from moidviz.workspace.drawing.chart import Chart, Window
from moidviz.workspace.drawing.scene import Panel
from moidviz.workspace.drawing.shapes import Drawing

HINT = "Drag to pan, scroll to zoom, double-click to reset"


class Plot(QWidget):
    """Keeps the window that the user chose for as long as the axes stay the same."""

    def __init__(self, name: str = "") -> None:
        super().__init__()
        self.steered = False
        self.legend, self.view = Legend(), ChartView()
        self.view.setAccessibleName(name)
        self.view.setStatusTip(HINT)
        self.setLayout(column(self.legend, self.view, spacing=0))
        self.view.steered.connect(lambda: setattr(self, "steered", True))
        self.view.reset_requested.connect(self.reset)

    def show_chart(self, chart: Chart) -> None:
        """Draw a chart."""
        before = self.view.chart
        if chart is before:
            return
        if before is None or before.subject != chart.subject:
            self.steered = False
        self.view.show_chart(chart, self.steered)
        self.legend.set_entries(chart.legend)

    def as_seen(self) -> list[Panel]:
        """The chart with all that is drawn over it, in the window that is on the screen."""
        chart, view = self.view.chart, self.view
        if chart is None:
            return []
        window = view.visible_window if self.steered else chart.window
        extra = Drawing() if chart.x.dates else view.item.extra  # there, it is a cursor
        return [replace(chart, window=window, drawing=chart.drawing + extra)]

    def look_at(self, window: Window) -> None:
        """Show a window, as if the user had chosen it."""
        self.steered = True
        if window != self.view.visible_window:
            self.view.box.setRange(xRange=window.x, yRange=window.y)

    def reset(self) -> None:
        """Go back to the chart's own window."""
        self.steered = False
        if self.view.chart:
            self.view.show_chart(self.view.chart)
