"""The tables under the drawing: cut sets, importance, all points and findings."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

from cutline.engine.model.findings import Severity
from cutline.engine.solver import wording
from cutline.engine.solver.results import DETAIL_ROWS
from cutline.engine.text.formatting import natural_sort_key, percent
from cutline.engine.text.translation import tr
from cutline.gui.controllers.analyser import Analyser
from cutline.gui.document.document import Document
from cutline.gui.widgets.basic import Table, label


class TablePanel(QWidget):
    """A table with a line of words under it. `refresh` is called only while it is in sight."""

    def __init__(self, document: Document, analyser: Analyser, table: Table) -> None:
        super().__init__()
        self.document, self.analyser, self.table = document, analyser, table
        self.footer = label(points=8, wrap=True)
        self.footer.setContentsMargins(6, 2, 6, 2)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(table, 1)
        layout.addWidget(self.footer)
        table.picked.connect(self.pick)

    def refresh(self) -> None:
        raise NotImplementedError

    def pick(self, row: int) -> None:
        raise NotImplementedError


class CutSets(TablePanel):
    def __init__(self, document: Document, analyser: Analyser) -> None:
        heads = (
            tr("Events"),
            tr("Cut set"),
            tr("Timeline"),
            tr("Times a year"),
            tr("h a year"),
            tr("Share"),
        )
        super().__init__(document, analyser, Table(heads, figures=(3, 4, 5), wide=(1, 2)))
        analyser.marks_changed.connect(self._follow_marks)

    def refresh(self) -> None:
        outcome, result = self.analyser.outcome, self.analyser.result
        rows, words = [], ""
        if outcome and outcome.point and result and self.analyser.detail:
            rows = wording.cut_set_lines(outcome.analysis, outcome.point, DETAIL_ROWS)
            words = tr(
                "Pick a row to see what goes dark. Exact check: {exact_check}.",
                exact_check=wording.exact_check(result),
            )
        self.table.show_rows(rows, bold={len(rows) - 1})
        self.footer.setText(words)

    def pick(self, row: int) -> None:
        detail = self.analyser.detail
        if detail and row < len(detail.cut_sets.rows):
            self.analyser.mark_cut_set(detail.cut_sets.rows[row])
        else:
            self.analyser.mark_events(())

    def _follow_marks(self) -> None:
        if not self.analyser.marked:
            self.table.clearSelection()


class Importances(TablePanel):
    def __init__(self, document: Document, analyser: Analyser) -> None:
        heads = (tr("Component"), tr("Share of downtime"), *wording.importance_heads())
        super().__init__(document, analyser, Table(heads, figures=range(1, 6), wide=(0,)))

    def refresh(self) -> None:
        detail = self.analyser.detail
        points = detail.weak_points if detail else ()
        self.table.show_rows(
            [(p.tag, percent(p.share), *wording.importance_cells(p.importance)) for p in points]
        )
        self.footer.setText(wording.importance_note(detail) if detail else "")

    def pick(self, row: int) -> None:
        self.document.select([self.table.rows[row][0]])


class AllPoints(TablePanel):
    def __init__(self, document: Document, analyser: Analyser) -> None:
        heads = (tr("Point"), *wording.figure_heads(), tr("Single points"))
        super().__init__(document, analyser, Table(heads, figures=range(1, 6), wide=(0,)))
        self.table.activated.connect(self._study)

    def refresh(self) -> None:
        outcome = self.analyser.outcome
        if outcome is None or not outcome.complete:
            self.table.show_rows([])
            self.footer.setText(tr("The other points have not been solved yet.") if outcome else "")
            return
        analysis, tags = (
            outcome.analysis,
            sorted(self.analyser.analysed.points, key=natural_sort_key),
        )
        flagged = wording.overloaded(self.analyser.findings)
        cells = ((t, *wording.point_cells(analysis.points.get(t), t in flagged)) for t in tags)
        self.table.show_rows(list(cells))
        loads = wording.has_loads(self.analyser.analysed, analysis)
        system = (
            tr("All loads: {system_line}. ", system_line=wording.system_line(analysis.system))
            if loads
            else ""
        )
        self.footer.setText(system + wording.star_note(analysis.points.values(), bool(flagged)))

    def pick(self, row: int) -> None:
        self.document.select([self.table.rows[row][0]])

    def _study(self) -> None:
        self.analyser.choose(self.table.rows[self.table.currentIndex().row()][0])


class Findings(TablePanel):
    def __init__(self, document: Document, analyser: Analyser) -> None:
        super().__init__(
            document, analyser, Table((tr("Kind"), tr("Finding")), figures=(), wide=(1,))
        )

    def refresh(self) -> None:
        findings = self.analyser.findings
        self.table.show_rows(
            [(tr(finding.severity).capitalize(), finding.message) for finding in findings],
            alerts={(row, 0) for row, f in enumerate(findings) if f.severity is Severity.ERROR},
        )
        self.footer.setText(
            tr("Pick a finding to select its components.") if findings else tr("Nothing to report.")
        )

    def pick(self, row: int) -> None:
        finding = self.analyser.findings[row]
        self.footer.setText(finding.message)
        self.document.select(finding.components)
