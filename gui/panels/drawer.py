"""The tabs under the drawing. They stay shut until asked for, so the drawing keeps its room."""

from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QSplitter,
    QStackedWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from cutline.engine.model.findings import Severity
from cutline.engine.studies.registry import STUDIES
from cutline.engine.text.formatting import format_count
from cutline.engine.text.translation import tr
from cutline.gui.panels.findings import FindingsPanel
from cutline.gui.panels.logic import LogicPanel
from cutline.gui.panels.schedule import SchedulePanel
from cutline.gui.panels.tables import (
    AllPointsPanel,
    CutSetsPanel,
    ImportancePanel,
    TablePanel,
)
from cutline.gui.settings import preferences
from cutline.gui.studies.panel import PanelContext, StudyPanel, create_panel
from cutline.gui.widgets.buttons import make_tool_button
from cutline.gui.widgets.labels import set_text_colour
from cutline.symbols.shapes import Ink

_DEFAULT_HEIGHT = 270
_MAX_SQUEEZE = 1.12  # A tab can lose its padding before it loses letters.
_UNLIMITED = 16_777_215  # Qt's largest widget size.


class _Page(NamedTuple):
    """The title and the content of one tab."""

    title: str
    panel: TablePanel | LogicPanel | SchedulePanel | StudyPanel
    shows_analysis: bool = False
    """Such a page is greyed while the analysis is out of date."""
    least_height: int = 0


class Drawer(QWidget):
    """The tabs, each known by an id: a study's is the study's name.

    `pointed_at` gives tags for the canvas to bring into sight.
    """

    pointed_at = Signal(object)

    def __init__(self, context: PanelContext) -> None:
        super().__init__()
        self._document = document = context.document
        self._analyser = analyser = context.analyser
        self.schedule = SchedulePanel(document)
        self.cut_sets = CutSetsPanel(document, analyser)
        self.logic = LogicPanel(analyser)
        self.importances = ImportancePanel(document, analyser)
        self.points = AllPointsPanel(document, analyser)
        self.findings = FindingsPanel(document, analyser)
        self.studies = {s.name: create_panel(s, context) for s in STUDIES if s.tab}
        self._pages = self._list_pages()
        self._open_id: str | None = None
        saved_height = preferences.get_value("layout/drawer")
        self._open_height = int(saved_height) if saved_height.isdigit() else _DEFAULT_HEIGHT
        self._stack = QStackedWidget()
        self._first_row = QHBoxLayout()
        self._second_row = QHBoxLayout()
        self.tabs = {tab_id: self._add_tab(tab_id, page) for tab_id, page in self._pages.items()}
        self._lay_out()
        self._connect()
        self.toggle(None)

    def _list_pages(self) -> dict[str, _Page]:
        pages = {
            "components": _Page(tr("Components"), self.schedule),
            "cut_sets": _Page(tr("Cut sets"), self.cut_sets, shows_analysis=True),
            "logic": _Page(tr("Logic diagram"), self.logic, shows_analysis=True),
            "importance": _Page(tr("Importance"), self.importances, shows_analysis=True),
            "points": _Page(tr("All points"), self.points, shows_analysis=True),
        }
        for study in STUDIES:
            if study.tab:
                panel = self.studies[study.name]
                title = tr(study.tab.title)
                pages[study.name] = _Page(title, panel, least_height=panel.least_height)
        pages["findings"] = _Page(tr("Findings"), self.findings, shows_analysis=True)
        return pages

    def _add_tab(self, tab_id: str, page: _Page) -> QToolButton:
        self._stack.addWidget(page.panel)
        tab = make_tool_button(page.title, checkable=True)
        tab.clicked.connect(partial(self._click_tab, tab_id))
        tab.setMinimumWidth(20)  # In one row or two, the tabs never hold the drawing wide.
        self._first_row.addWidget(tab)
        return tab

    def _lay_out(self) -> None:
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        for row in (self._first_row, self._second_row):
            row.setSpacing(2)
            row.setAlignment(Qt.AlignmentFlag.AlignLeft)
            layout.addLayout(row)
        layout.addWidget(self._stack, 1)

    def _connect(self) -> None:
        self.schedule.picked.connect(self._point_at_selection)
        for table_panel in (self.importances, self.points, self.findings):
            table_panel.table.picked.connect(self._point_at_selection)
        for study_panel in self.studies.values():
            study_panel.pointed_at.connect(self.pointed_at)
        self._analyser.updated.connect(self._refresh)
        self._analyser.marks_changed.connect(self._point_at_marks)

    def toggle(self, tab_id: str | None) -> None:
        """Open a tab, or shut the drawer if that tab is open already or None is given."""
        if self._open_id:
            self._open_height = self.height()
            preferences.set_value("layout/drawer", str(self._open_height))
        self._open_id = None if tab_id == self._open_id else tab_id
        for each_id, tab in self.tabs.items():
            tab.setChecked(each_id == self._open_id)
        self._stack.setVisible(self._open_id is not None)
        height = self._arrange_tabs()
        self._analyser.mark_events(())
        if self._open_id:
            page = self._pages[self._open_id]
            self._stack.setCurrentWidget(page.panel)
            height = max(self._open_height, page.least_height)
        if isinstance(splitter := self.parent(), QSplitter):
            splitter.setSizes([sum(splitter.sizes()) - height, height])
        self._refresh()  # Only now does the page have its size.

    def commit(self) -> None:
        """Take what is being typed in any tab into the design."""
        self.schedule.commit()
        for panel in self.studies.values():
            panel.commit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Put the tabs in one row or two, as the new width allows."""
        self._arrange_tabs()

    def _click_tab(self, tab_id: str, _checked: bool = False) -> None:
        self.toggle(tab_id)

    def _arrange_tabs(self) -> int:
        """Use two rows where one would cut the titles short, and return the rows' height."""
        tabs = list(self.tabs.values())
        if sum(tab.sizeHint().width() for tab in tabs) > _MAX_SQUEEZE * self.width():
            row_count = 2
            _move_tabs(tabs[len(tabs) // 2 :], self._first_row, self._second_row)
        else:
            row_count = 1
            _move_tabs(tabs[len(tabs) // 2 :], self._second_row, self._first_row)
        height = row_count * tabs[-1].sizeHint().height() + 1
        self.setMaximumHeight(_UNLIMITED if self._open_id else height)
        return height

    def _refresh(self) -> None:
        self._count_findings()
        self._arrange_tabs()
        if self._open_id:
            page = self._pages[self._open_id]
            page.panel.setEnabled(not (page.shows_analysis and self._analyser.stale))
            page.panel.refresh()

    def _count_findings(self) -> None:
        """Put the numbers of errors and warnings on the Findings tab, in the worst one's colour."""
        severities = [finding.severity for finding in self._analyser.findings]
        counts = []
        ink = None
        if warnings := severities.count(Severity.WARNING):
            counts.append(format_count(warnings, "warning", "warnings"))
            ink = Ink.CAUTION
        if errors := severities.count(Severity.ERROR):
            counts.insert(0, format_count(errors, "error", "errors"))
            ink = Ink.ALERT
        tab = self.tabs["findings"]
        tab.setText(tr("Findings: {names}", names=", ".join(counts)) if counts else tr("Findings"))
        set_text_colour(tab, ink)

    def _point_at_selection(self) -> None:
        self.pointed_at.emit(self._document.selected_tags)

    def _point_at_marks(self) -> None:
        self.pointed_at.emit(self._analyser.marked)


def _move_tabs(tabs: list[QToolButton], source: QHBoxLayout, target: QHBoxLayout) -> None:
    for tab in tabs:
        if target.indexOf(tab) < 0:
            source.removeWidget(tab)
            target.addWidget(tab)
