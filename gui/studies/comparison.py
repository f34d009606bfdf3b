"""The Compare tab: the open design beside its baseline and other files."""

from typing import TYPE_CHECKING, cast

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from cutline.engine.drawing.text_metrics import bounds
from cutline.engine.model.differences import same_meaning
from cutline.engine.studies.comparison.job import ComparisonJob
from cutline.engine.text.translation import tr
from cutline.gui.controllers.analyser import Analyser
from cutline.gui.controllers.compared_designs import ComparedDesigns
from cutline.gui.studies.views import SectionView, Work
from cutline.gui.widgets.basic import label, tool_button
from cutline.symbols.shapes import Placement, Shape

if TYPE_CHECKING:
    from cutline.engine.studies.comparison.results import Option

_EMPTY = tr("Pin the design as a baseline and then change it, or add other files.")


class ComparePanel(QWidget):
    def __init__(self, analyser: Analyser, options: ComparedDesigns) -> None:
        super().__init__()
        self._analyser, self._options = analyser, options
        self.work, self.view = Work(), SectionView()
        self.add, clear = tool_button(tr("Add files…")), tool_button(tr("Clear"))
        remark = label(tr("What is compared here is also a chapter of the report."), points=8)
        remark.setMinimumWidth(1)
        top = QHBoxLayout()
        for widget in (self.add, clear, self.work, remark):
            top.addWidget(widget, int(widget is remark))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(2, 3, 0, 0)
        layout.setSpacing(2)
        layout.addLayout(top)
        layout.addWidget(self.view, 1)
        self.add.clicked.connect(options.add_files)
        clear.clicked.connect(options.clear)
        self.work.updated.connect(self._show)
        options.changed.connect(lambda: self.refresh() if self.isVisible() else None)

    def refresh(self) -> None:
        wanted, job = ComparisonJob(self._options.designs, self._analyser.point), self.work.job
        if not (isinstance(job, ComparisonJob) and _same(job, wanted)):
            ready = wanted.designs and not self._analyser.stale
            self.work.start(wanted) if ready else self.work.drop()

    def _show(self) -> None:
        from cutline.engine.studies.comparison.charts import option_charts
        from cutline.engine.studies.comparison.wording import comparison_section
        from cutline.engine.text.sections import Section

        options = cast("list[Option] | None", self.work.value)
        self.view.setEnabled(not self.work.stale or not self._options.designs)
        if not options or not self._options.designs or self.work.trouble:
            words = (self.work.trouble or tr("Working…")) if self._options.designs else _EMPTY
            self.view.show_section(Section("", words), ())
            return
        shapes: list[Shape] = []
        for chart in option_charts(options, 290):
            shapes += Placement(0, bounds(shapes).bottom + 18 * bool(shapes)).shapes(chart)
        section = comparison_section(options)._replace(lead="")
        self.view.show_section(section, range(1, len(options) + 1), shapes)


def _same(old: ComparisonJob, new: ComparisonJob) -> bool:
    pairs = zip(old.designs, new.designs, strict=False)
    alike = all(a[0] == b[0] and same_meaning(a[1], b[1]) for a, b in pairs)
    return alike and (old.point, len(old.designs)) == (new.point, len(new.designs))
