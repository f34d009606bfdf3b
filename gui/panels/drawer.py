"""The tabs under the drawing. They stay shut until asked for, so the drawing keeps its room."""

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
from cutline.engine.text.formatting import format_count
from cutline.engine.text.translation import plural, tr
from cutline.gui.controllers.analyser import Analyser
from cutline.gui.document.document import Document
from cutline.gui.panels.logic import LogicPanel
from cutline.gui.panels.schedule import Schedule
from cutline.gui.panels.tables import AllPoints, CutSets, Findings, Importances, TablePanel
from cutline.gui.settings import preferences
from cutline.gui.studies.comparison import ComparePanel
from cutline.gui.studies.review import ReviewPanel
from cutline.gui.studies.simulation import SimulatePanel
from cutline.gui.widgets.basic import tint, tool_button
from cutline.symbols.shapes import Ink

_SelfPaced = Schedule | ReviewPanel | ComparePanel | SimulatePanel
_FOR_A_CHART = 400
_SQUEEZE = 1.12  # A tab can lose its padding before it loses letters.
_UNLIMITED = 16_777_215  # Qt's largest widget size.


class Drawer(QWidget):
    """`pointed_at` gives tags that the canvas should bring into sight."""

    pointed_at = Signal(object)

    def __init__(
        self, document: Document, analyser: Analyser, review: ReviewPanel, compare: ComparePanel
    ) -> None:
        super().__init__()
        self._document, self._analyser = document, analyser
        self.cut_sets, self.logic = CutSets(document, analyser), LogicPanel(analyser)
        self.importances, self.points = (
            Importances(document, analyser),
            AllPoints(document, analyser),
        )
        self.findings = Findings(document, analyser)
        self.schedule, self.simulate = Schedule(document), SimulatePanel(document, analyser)
        self.schedule.picked.connect(self._show_selection)
        self._pages: dict[str, TablePanel | LogicPanel | _SelfPaced] = {
            tr("Components"): self.schedule,
            tr("Cut sets"): self.cut_sets,
            tr("Logic diagram"): self.logic,
            tr("Importance"): self.importances,
            tr("All points"): self.points,
            tr("Review"): review,
            tr("Compare"): compare,
            tr("Simulate"): self.simulate,
            tr("Findings"): self.findings,
        }
        self._open: str | None = None
        self._height = (
            int(height) if (height := preferences.recalled("layout/drawer")).isdigit() else 270
        )
        self._stack = QStackedWidget()
        self.tabs: dict[str, QToolButton] = {}
        self._rows = QHBoxLayout(), QHBoxLayout()
        for title, page in self._pages.items():
            self._stack.addWidget(page)
            tab = self.tabs[title] = tool_button(title, checkable=True)
            tab.clicked.connect(lambda _=False, title=title: self.toggle(title))
            tab.setMinimumWidth(20)  # In one row or two, they never hold the drawing wide.
            self._rows[0].addWidget(tab)
            if isinstance(page, TablePanel) and page is not self.cut_sets:
                page.table.picked.connect(self._show_selection)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        for row in self._rows:
            row.setSpacing(2)
            row.setAlignment(Qt.AlignmentFlag.AlignLeft)
            layout.addLayout(row)
        layout.addWidget(self._stack, 1)
        analyser.updated.connect(self._refresh)
        analyser.marks_changed.connect(self._show_marks)
        self.toggle(None)

    def toggle(self, title: str | None) -> None:
        was_open, self._open = self._open, None if title == self._open else title
        if was_open:
            self._height = self.height()
            preferences.remember("layout/drawer", str(self._height))
        for name, tab in self.tabs.items():
            tab.setChecked(name == self._open)
        self._stack.setVisible(self._open is not None)
        shut = self._set_out_tabs()
        self._analyser.mark_events(())
        if self._open:
            self._stack.setCurrentWidget(self._pages[self._open])
        if isinstance(splitter := self.parent(), QSplitter):
            least = _FOR_A_CHART if self._open == tr("Simulate") else 0
            height = max(self._height, least) if self._open else shut
            splitter.setSizes([sum(splitter.sizes()) - height, height])
        self._refresh()  # Only now does the page have its size.

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._set_out_tabs()

    def _set_out_tabs(self) -> int:
        """In two rows where one would cut their names short. Gives the height that they take."""
        tabs = list(self.tabs.values())
        crowded = sum(tab.sizeHint().width() for tab in tabs) > _SQUEEZE * self.width()
        for tab in tabs[len(tabs) // 2 :]:
            if self._rows[crowded].indexOf(tab) < 0:
                self._rows[not crowded].removeWidget(tab)
                self._rows[crowded].addWidget(tab)
        shut = (1 + crowded) * tabs[-1].sizeHint().height() + 1
        self.setMaximumHeight(_UNLIMITED if self._open else shut)
        return shut

    def _refresh(self) -> None:
        severities = [finding.severity for finding in self._analyser.findings]
        counts = [
            format_count(n, *forms)
            for s, forms in (
                (Severity.ERROR, plural("error", "errors")),
                (Severity.WARNING, plural("warning", "warnings")),
            )
            if (n := severities.count(s))
        ]
        tab = self.tabs[tr("Findings")]
        tab.setText(tr("Findings: {names}", names=", ".join(counts)) if counts else tr("Findings"))
        ink = Ink.ALERT if Severity.ERROR in severities else Ink.CAUTION
        tint(tab, ink if counts else None)
        self._set_out_tabs()
        if self._open:
            page = self._pages[self._open]
            own = isinstance(page, _SelfPaced)
            page.setEnabled(own or not self._analyser.stale)
            page.refresh()

    def _show_selection(self) -> None:
        self.pointed_at.emit(self._document.tags)

    def _show_marks(self) -> None:
        self.pointed_at.emit(self._analyser.marked)
