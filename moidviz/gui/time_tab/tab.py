"""Two pages, of which only the one in front is kept up to date."""

from collections.abc import Callable
from typing import Any

from moidviz.gui.controls import SettingTabs
from moidviz.gui.layout import column, holder, row
from moidviz.gui.tabs import Tab
from moidviz.gui.time_tab.track_page import TrackPage
from moidviz.gui.time_tab.uncertainty_page import UncertaintyPage
from moidviz.workspace.analysis import Analysis
from moidviz.workspace.state import Workspace
from moidviz.workspace.time_views.options import PAGE


class TimeTab(Tab):
    """How the MOID moves, and how well it is known."""

    stage = "many"

    def __init__(self, workspace: Workspace, use_opengl: bool) -> None:
        super().__init__()
        self._settings = workspace.settings
        self.track = TrackPage(workspace, use_opengl)
        self.uncertainty = UncertaintyPage(workspace, use_opengl)
        self.pages = SettingTabs(workspace, PAGE, (self.track, self.uncertainty))
        studies = self.track.study, self.uncertainty.study
        corner = holder(
            row(None, *(part for study in studies for part in (study.button, study.task)))
        )
        corner.setFixedSize(380, self.pages.tabBar().sizeHint().height())
        self.pages.setCornerWidget(corner)
        self.setLayout(column(self.pages))
        for page in (self.track, self.uncertainty):
            page.needs_update.connect(self.needs_update)

    def job(self) -> Callable[[Analysis], tuple[Tab, Any]]:
        page = self.track if self._settings[PAGE] == PAGE.default else self.uncertainty
        job = page.job()
        return lambda analysis: (page, job(analysis))

    def present(self, analysis: Analysis, result: tuple[Tab, Any]) -> None:
        page, shown = result
        page.present(analysis, shown)
        self.caption = page.caption
