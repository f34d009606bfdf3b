"""The Review tab. It follows the drawing while it is open, and each row leads back to it."""

from typing import TYPE_CHECKING, cast

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QListWidget, QPushButton, QVBoxLayout, QWidget

from cutline.engine.fault_tree.contingencies import Assumption, utilities_off
from cutline.engine.model.differences import same_meaning
from cutline.engine.model.errors import CutlineError
from cutline.engine.studies.review.job import ReviewJob
from cutline.engine.studies.review.remedies import Remedy
from cutline.engine.text.formatting import headed
from cutline.engine.text.translation import tr
from cutline.gui.controllers.analyser import Analyser
from cutline.gui.controllers.what_if import WhatIf
from cutline.gui.document.document import Document
from cutline.gui.studies.views import SectionView, Work
from cutline.gui.widgets import prompts

if TYPE_CHECKING:
    from cutline.engine.studies.review.results import Review

FIX, SENSITIVITY, TIERS, CAPACITY, LOADING, GUIDELINES, COSTS, FIELD = range(8)
"""The pages, in the order of `wording.sections_of`."""

_TITLES = (
    *(tr("What to fix first"), tr("Sensitivity"), tr("Tier tests"), tr("Capacity"), tr("Loading")),
    *(tr("Guidelines"), tr("Costs"), tr("Field figures")),
)
_WIDE = {TIERS: (1,), CAPACITY: (1, 4), GUIDELINES: (0,), FIELD: (0, 2)}


class ReviewPanel(QWidget):
    pointed_at = Signal(object)

    def __init__(self, document: Document, analyser: Analyser, what_if: WhatIf) -> None:
        super().__init__()
        self._document, self._analyser, self._what_if = document, analyser, what_if
        self._remedy: Remedy | None = None
        self.work, self.view = Work(), SectionView()
        self.pages = QListWidget()
        self.pages.setFrameShape(QFrame.Shape.NoFrame)
        self.pages.addItems(_TITLES)
        self.pages.setCurrentRow(FIX)
        self.pages.setFixedWidth(150)
        self.pages.setMinimumHeight(40)
        self.apply = QPushButton(tr("Apply this change"))
        left = QVBoxLayout()
        for widget in (self.pages, self.work, self.apply):
            left.addWidget(widget)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 3, 0, 0)
        layout.addLayout(left)
        layout.addWidget(self.view, 1)
        self.pages.currentRowChanged.connect(self._show)
        self.work.updated.connect(self._show)
        self.view.picked.connect(self._pick)
        self.apply.clicked.connect(self._apply)
        document.changed.connect(self._follow_edit)

    @property
    def review(self) -> "Review | None":
        return cast("Review | None", self.work.value)

    def refresh(self) -> None:
        """Called while it is in sight. It starts when the figures are in."""
        analyser, job = self._analyser, self.work.job
        asked = isinstance(job, ReviewJob) and job.point == analyser.point
        if not asked and not analyser.stale and not analyser.busy:
            self.work.start(ReviewJob(self._document.design, analyser.point))
        self._show()

    def _follow_edit(self) -> None:
        job = self.work.job
        if isinstance(job, ReviewJob) and not same_meaning(job.design, self._document.design):
            self.work.drop()

    def _show(self) -> None:
        # Late: this tab often stays closed, and start-up time counts.
        from cutline.engine.studies.review import wording
        from cutline.engine.studies.review.charts import tornado
        from cutline.engine.text.sections import Section

        review, work, page, outcome = (
            self.review,
            self.work,
            self.pages.currentRow(),
            self._analyser.outcome,
        )
        self.view.setEnabled(not work.stale)
        self.apply.setVisible(page in (FIX, GUIDELINES))
        waiting = page in (FIX, SENSITIVITY) and (work.busy or bool(work.trouble))
        if review and outcome and not work.stale and not waiting:
            section = wording.sections_of(self._document.design, outcome.analysis, review)[page]
            priorities = review.priorities if page == SENSITIVITY else None
            if section != self.view.section:
                self._remedy = None
            self.view.show_section(
                section, _WIDE.get(page, (0,)), tornado(priorities, 620) if priorities else ()
            )
            self.view.table.setVisible(not self.view.chart.shapes)
            self._count(review)
        else:
            self._remedy = None
            words = work.trouble or self._analyser.trouble or tr("Working…")
            self.view.show_section(Section("", words), ())
        self.apply.setEnabled(self._remedy is not None)

    def _count(self, review: "Review") -> None:
        from cutline.engine.studies.review.tiers import NUMERALS

        counts = {TIERS: NUMERALS[review.tiers.reached] if review.tiers.by_load else ""}
        counts[CAPACITY] = str(len(review.capacity.overloads) or "")
        counts[GUIDELINES] = str(len(review.guidelines) or "")
        for page, words in counts.items():
            self.pages.item(page).setText(headed(_TITLES[page], words) if words else _TITLES[page])

    def _pick(self, row: int) -> None:
        review, page, design = self.review, self.pages.currentRow(), self._document.design
        if review is None:
            return
        tags: tuple[str, ...] = (self.view.table.rows[row][0],)
        if page == TIERS:
            blocker = review.tiers.blockers[row]
            self._what_if.show_example(blocker.failures, blocker.time_s, blocker.rules)
            self.pointed_at.emit([failure.tag for failure in blocker.failures[-1:]])
            return
        self._what_if.leave()
        if page == CAPACITY:
            overload = review.capacity.overloads[row]
            tags, off = overload.components, utilities_off(design) if overload.utilities_off else ()
            if off or overload.failures:
                self._what_if.show_example(
                    (*off, *overload.failures), overload.time_s, Assumption.FUELLED
                )
        elif page == FIX and review.priorities:
            self._remedy = review.priorities.advice[row].remedy
            tags = self._remedy.tags
        elif page == GUIDELINES:
            tags, self._remedy = (
                review.guidelines[row].finding.components,
                review.guidelines[row].remedy,
            )
        self._document.select(tags)
        self.pointed_at.emit(self._document.tags)
        self.apply.setEnabled(self._remedy is not None)

    def _apply(self) -> None:
        from cutline.engine.studies.review.remedy_drawing import apply_remedy

        document = self._document
        if self._remedy is None:
            return
        try:
            design = apply_remedy(document.board, document.design, self._remedy)
            new = design.tags - document.design.tags
            document.edit(tr("Apply the review's change"), design, new or self._remedy.tags)
        except CutlineError as error:
            prompts.warn(self, str(error))
