"""The Simulate tab: the chronological simulation, on request; and mission reliability."""

from typing import TYPE_CHECKING, cast

from msgspec.structs import replace
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QFormLayout,
    QHBoxLayout,
    QPushButton,
    QStackedWidget,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from cutline.engine.failure_data.field_entry import gathered
from cutline.engine.model.design import Design, SimulationSettings
from cutline.engine.model.differences import same_meaning
from cutline.engine.model.errors import CutlineError
from cutline.engine.model.fields import EXTRA_CHAPTERS, FIELDS, in_labels
from cutline.engine.studies.mission.job import MissionJob
from cutline.engine.studies.simulation.job import SimulationJob
from cutline.engine.text.translation import tr
from cutline.gui.controllers.analyser import Analyser
from cutline.gui.document.document import Document
from cutline.gui.studies.views import SectionView, Work
from cutline.gui.widgets.basic import is_typing, label, notice, show_notice, tooltip
from cutline.gui.widgets.field_editors import ChoiceEditor, Editor, LineEditor

if TYPE_CHECKING:
    from cutline.engine.studies.mission.reliability import Mission
    from cutline.engine.studies.simulation.results import Simulation

SIMULATION, MISSION = range(2)
_FIELDS = (("years", "seed", "outage_times", "spread", "service_level"), ("mission_h",))
_OUTAGE_TIMES = (
    ("exponential", tr("Exponential")),
    ("lognormal", tr("Lognormal")),
    ("log", tr("From the log")),
)
_INVITATION = tr(
    "Simulate follows the design through a history of random failures, with a clock for each. It "
    "sees what the cut sets cannot: half-charged batteries, sets that fail while running, and the "
    "bad years behind an average."
)


class SimulatePanel(QWidget):
    def __init__(self, document: Document, analyser: Analyser) -> None:
        super().__init__()
        self._document, self._analyser = document, analyser
        self.pages, self._forms = QTabBar(drawBase=False, expanding=False), QStackedWidget()
        self.works, self.view, self.notice = (Work(), Work()), SectionView(stacked=True), notice()
        self.run, self.in_report = QPushButton(tr("Simulate")), QCheckBox(tr("In the report"))
        self.editors: dict[str, Editor] = {}
        for title, names, work in zip(
            (tr("Histories"), tr("No repair")), _FIELDS, self.works, strict=True
        ):
            self.pages.addTab(title)
            self._forms.addWidget(self._form(names, work))
            work.updated.connect(self._show)
        side = QWidget()
        side.setFixedWidth(226)
        left, bottom = QVBoxLayout(side), QHBoxLayout()
        left.setContentsMargins(0, 0, 0, 0)
        left.setSpacing(2)
        bottom.addWidget(self.in_report)
        bottom.addWidget(self.run)
        left.addWidget(self.pages)
        left.addWidget(self._forms, 1)
        left.addLayout(bottom)
        right, layout = QVBoxLayout(), QHBoxLayout(self)
        right.addWidget(self.notice)
        right.addWidget(self.view, 1)
        layout.setContentsMargins(2, 3, 0, 2)
        layout.addWidget(side)
        layout.addLayout(right, 1)
        self.pages.currentChanged.connect(self.refresh)
        self.run.clicked.connect(self._start)
        self.in_report.clicked.connect(self._choose_chapter)
        self.view.picked.connect(lambda row: analyser.choose(self._tags[row]))
        self._tags: list[str] = []
        document.changed.connect(self._follow_edit)

    def _form(self, names: tuple[str, ...], work: Work) -> QWidget:
        page = QWidget()
        form = QFormLayout(page, verticalSpacing=2)
        form.setContentsMargins(0, 0, 0, 0)
        for name in names:
            field = FIELDS[name]
            editor = self.editors[name] = (
                ChoiceEditor(field, _OUTAGE_TIMES) if field.choices else LineEditor(field)
            )
            editor.finished.connect(self.commit)
            caption = label(field.label)
            caption.setToolTip(tooltip(field.help))
            form.addRow(caption, editor)
        form.addRow(work)
        return page

    def event(self, event: QEvent) -> bool:
        """No letter typed here is a command to the drawing."""
        if is_typing(event):
            event.accept()
            return True
        return super().event(event)

    def commit(self) -> bool:
        design, edited = self._document.design, [e for e in self.editors.values() if e.is_edited()]
        try:
            entries = gathered(editor.entries() for editor in edited)
            given = {
                n: getattr(SimulationSettings(), n) if v is None else v for n, v in entries.items()
            }
            settings = replace(design.simulation, **given)
            self._document.edit(tr("Change simulation"), replace(design, simulation=settings))
        except CutlineError as error:
            show_notice(self.notice, in_labels(str(error)))
            return False
        show_notice(self.notice, "")
        self._fill()
        return True

    def refresh(self) -> None:
        """Called while it is in sight. Mission reliability follows the drawing."""
        analyser, work, design = self._analyser, self.works[MISSION], self._document.design
        asked = isinstance(work.job, MissionJob) and work.job.point == analyser.point
        ready = not (asked or analyser.stale or analyser.busy)
        if self.pages.currentIndex() == MISSION and ready and analyser.point:
            work.start(MissionJob(design, analyser.point))
        if not any(editor.is_edited() for editor in self.editors.values()):
            self._fill()
        self._show()

    def _fill(self) -> None:
        design = self._document.design
        for name, editor in self.editors.items():
            editor.show_value(getattr(design.simulation, name))
        self.editors["spread"].setEnabled(design.simulation.outage_times == "lognormal")
        self.in_report.setChecked(self._chapter in design.report.also)

    @property
    def _chapter(self) -> str:
        return [*EXTRA_CHAPTERS][self.pages.currentIndex()]

    def _choose_chapter(self) -> None:
        design = self._document.design
        also = tuple(c for c in EXTRA_CHAPTERS if (c in design.report.also) != (c == self._chapter))
        self._document.edit(
            tr("Change report"), replace(design, report=replace(design.report, also=also))
        )

    def _start(self) -> None:
        if self.commit():
            self.works[SIMULATION].start(SimulationJob(self._document.design))

    def _follow_edit(self) -> None:
        design = self._document.design

        def inputs(of: Design, names: tuple[str, ...]) -> list[object]:
            return [getattr(of.simulation, name) for name in names]

        for work, names in zip(self.works, _FIELDS, strict=True):
            if isinstance(job := work.job, SimulationJob | MissionJob) and not (
                same_meaning(job.design, design)
                and inputs(job.design, names) == inputs(design, names)
            ):
                work.drop()
        if self.isVisible():
            self._fill()
            self.refresh()

    def _show(self) -> None:
        if not self.isVisible():
            return
        # Late: this tab often stays closed, and start-up time counts.
        from cutline.engine.studies.mission.charts import reliability_curve
        from cutline.engine.studies.mission.wording import mission_section
        from cutline.engine.studies.simulation.charts import yearly_downtime
        from cutline.engine.studies.simulation.wording import simulation_section
        from cutline.engine.text.sections import Section

        page, point = self.pages.currentIndex(), self._analyser.point or ""
        work = self.works[page]
        self._forms.setCurrentIndex(page)
        self.run.setVisible(page == SIMULATION)
        self.run.setEnabled(not work.busy and bool(self._document.design.points))
        self._tags = []
        if work.stale:
            idle = _INVITATION if page == SIMULATION else tr("Choose a bus or load.")
            self.view.show_section(
                Section("", work.trouble or (tr("Working…") if work.busy else idle)), ()
            )
        elif page == SIMULATION:
            found = cast("Simulation", work.value)
            self._tags = [
                tag for tag in dict.fromkeys((point, *found.points)) if tag in found.points
            ]
            section = simulation_section(found, self._tags, [point] if point else [])
            self.view.show_section(section, (0,), yearly_downtime(found, point, 540))
        else:
            mission = cast("Mission", work.value)
            section = mission_section(mission)._replace(rows=())
            self.view.show_section(section, (), reliability_curve(mission, 540))
