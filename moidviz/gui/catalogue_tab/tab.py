"""A screen's pairs as a table, with a preview, the funnel and a chart."""

from collections.abc import Callable

from moidviz.core.errors import InputError
from moidviz.gui.canvas.picture import Picture
from moidviz.gui.canvas.plot import Plot
from moidviz.gui.catalogue_tab.controls import ScreenControls
from moidviz.gui.controls import SettingChoice, SettingEntry
from moidviz.gui.layout import column, pane, row, split
from moidviz.gui.remarks import Remarks
from moidviz.gui.study import Study
from moidviz.gui.table import TableView
from moidviz.gui.tabs import Tab
from moidviz.gui.widgets import Covered, Text
from moidviz.studies.screening.collection import Collection
from moidviz.workspace.analysis import Analysis
from moidviz.workspace.catalogue_views import charts, listing, report
from moidviz.workspace.catalogue_views.page import (
    Page,
    Preview,
    build_page,
    build_preview,
    catalogue_rows,
)
from moidviz.workspace.catalogue_views.request import Request, request_of
from moidviz.workspace.settings import TAB
from moidviz.workspace.state import Workspace

_SHOWN_MEANWHILE = 50_000  # pairs, as sorting them all at each step would slow the screen
_HINT = (
    "Arrow keys preview a pair; a click or Enter opens it; a double-click shows it in the Pair tab"
)
Shown = tuple[Page, Preview | None] | None


class CatalogueTab(Tab):
    """Screens anew whenever its settings or the reference orbit change."""

    stage = "many"

    def __init__(self, workspace: Workspace, use_opengl: bool) -> None:
        super().__init__()
        self._workspace = workspace
        self.page: Page | None = None
        self._wanted: tuple[int, int] | None = None
        self.controls = ScreenControls(workspace)
        self.study: Study[Request, Collection] = Study(self.needs_update.emit)
        self.status, self.remarks = Text(bold=True).wrapping(), Remarks()
        self.filter = SettingEntry(
            workspace, listing.FILTER, 0, empty="name, or moid<0.01 I>30", live=True
        )
        self.table = TableView("Pairs found")
        self.preview = Picture("Preview of the selected pair", use_opengl)
        self.funnel, self.chart = Plot("Funnel"), Plot("Chart of the pairs found")
        self._preview_pane = Covered(self.preview)
        left = pane(row(self.filter, margin=4), self.table, grows=self.table)
        right = pane(
            row(SettingChoice(workspace, charts.CHART), None, margin=2),
            self.chart,
            grows=self.chart,
        )
        self.results = Covered(
            split(
                split(left, self.funnel, sizes=(3, 2), upright=True),
                split(self._preview_pane, right, sizes=(4, 5), upright=True),
                sizes=(6, 5),
            )
        )
        summary = row(
            self.status, self.study.button, self.study.task, margin=4, grow=(self.status,)
        )
        self.setLayout(
            column(
                self.controls, summary, self.remarks, self.results, spacing=0, grow=(self.results,)
            )
        )
        self.table.setStatusTip(_HINT)
        self.table.chosen.connect(lambda row: self._select(self._number(row)))
        self.table.opened.connect(lambda row: self._open(self._number(row)))
        self.table.doubleClicked.connect(lambda: workspace.settings.choose(TAB, "pair"))
        self.table.horizontalHeader().setSectionsClickable(True)
        self.table.horizontalHeader().sectionClicked.connect(self._sort)
        self.chart.view.picked.connect(self._open)

    def job(self) -> Callable[[Analysis], Shown]:
        self.controls.refresh()
        try:
            request = request_of(self._workspace)
            self.study.want(request, request.run, waits=request.is_long)
        except InputError as error:
            self.study.want_nothing(str(error))
        latest, running = self.study.latest, self.study.task.running
        choices, before, wanted = self._workspace.settings.now, self.page, self._wanted

        def build(_: Analysis) -> Shown:
            if latest is None:
                return None
            request, found = latest
            found = found.beginning(_SHOWN_MEANWHILE) if running and not found.complete else found
            page = build_page(request, found, choices, before)
            return page, build_preview(page, wanted)

        return build

    def present(self, analysis: Analysis, result: Shown) -> None:
        self.results.cover(self.study.absence if result is None else None)
        if result is None:
            self.page = None
            self.status.clear()
            self.remarks.set_texts([])
            return
        page, preview = result
        if page is not self.page:
            self._show_page(page, preview.row if preview else None)
        elif preview and self._wanted == catalogue_rows(page, int(page.order[preview.row])):
            self.table.select(preview.row)
        self.status.setText(report.headline(page.found, len(page.order), self.study.task.running))
        self.caption = self.status.text() + "."
        self.chart.show_chart(preview.chart if preview else page.chart)
        self._preview_pane.cover(
            None if preview else "No pair to preview. Try a greater MOID, or another filter."
        )
        if preview:
            self.preview.show_anew(preview.scene)

    def _show_page(self, page: Page, selected: int | None) -> None:
        self.page, settings = page, self._workspace.settings
        keys = list(listing.fields(page.found.screen, page.unit))
        key = settings[listing.SORT] if settings[listing.SORT] in keys else listing.SORT.default
        self.table.show_table(page.table, selected)
        self.table.mark_sorted(keys.index(key), settings[listing.DESCENDING])
        self.funnel.show_chart(page.funnel)
        self.filter.entry.mark(bool(page.complaint))
        self.remarks.set_texts([page.complaint] * bool(page.complaint) + report.remarks(page.found))

    def _number(self, row: int | None) -> int | None:
        return None if row is None or self.page is None else int(self.page.order[row])

    def _select(self, number: int | None) -> None:
        if self.page and number is not None:
            self._wanted = catalogue_rows(self.page, number)
            self.needs_update.emit()

    def _open(self, number: int | None) -> None:
        if self.page and number is not None:
            self._select(number)
            self._workspace.set_pair(self.page.request.pair(self.page.found, number))

    def _sort(self, column: int) -> None:
        if self.page:
            key = list(listing.fields(self.page.found.screen, self.page.unit))[column]
            settings = self._workspace.settings
            descending = key == settings[listing.SORT] and not settings[listing.DESCENDING]
            self._wanted = None
            settings.update({listing.SORT.key: key, listing.DESCENDING.key: descending})
