"""Setting utilities' figures from the site's outage log, after a look at what it says."""

import math

from PySide6.QtWidgets import QFormLayout, QWidget

from cutline.engine.drawing.charts.outage_histogram import histogram
from cutline.engine.failure_data.outage_record import OutageRecord, record_section, reserves_of
from cutline.engine.importers.outage_log import Log, read_log
from cutline.engine.model.design import Design
from cutline.engine.model.edits import with_components
from cutline.engine.model.errors import CutlineError
from cutline.engine.model.fields import FIELDS, in_labels
from cutline.engine.model.kinds import kind_of
from cutline.engine.model.value_rules import check_value
from cutline.engine.text.formatting import format_count, format_list, one_line
from cutline.engine.text.translation import tr
from cutline.gui.dialogs.failure_data.spreadsheet import SheetFile, choose_sheet, left_out_table
from cutline.gui.document.document import Document
from cutline.gui.studies.views import Chart, SectionView
from cutline.gui.widgets import prompts
from cutline.gui.widgets.basic import Ticks, label, notice, show_notice
from cutline.gui.widgets.field_editors import LineEditor


class LogForm(QWidget):
    """`record` is None while the number of days does not fit the log."""

    def __init__(self, sheet: SheetFile, log: Log, design: Design, tags: list[str]) -> None:
        super().__init__()
        self._sheet, self._reserves = sheet, reserves_of(design)
        self.record: OutageRecord | None = None
        self._reading = False
        self.days, self.notice = LineEditor(FIELDS["log_days"]), notice()
        self.view, self.chart, self.tally = SectionView(), Chart(), label(points=8, wrap=True)
        utilities = {c.id: c.id for c in design.components if kind_of(c).is_grid}
        self.utilities, self.left_out = Ticks(utilities, tags), left_out_table(())
        self.utilities.setFlow(Ticks.Flow.LeftToRight)
        self.utilities.setFixedHeight(44 if len(utilities) > 6 else 26)
        self.chart.setFixedHeight(176)
        self.view.setFixedHeight(96 + 20 * len(self._reserves))
        hint = tr("Count the days without an outage too.")
        if log.span_days:
            days = int(log.span_days) + 1
            hint = tr(
                "Its entries span {days}. Add any quiet days at either end.",
                days=format_count(days, "day", "days"),
            )
            self.days.show_value(math.ceil(max(days, sum(log.durations_s) / 86_400 + 0.01)))
        form = QFormLayout(self, verticalSpacing=4)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow(FIELDS["log_days"].label, self.days)
        form.addRow("", label(hint, points=8))
        for widget in (self.notice, self.view, self.chart, self.tally, self.left_out):
            form.addRow(widget)
        form.addRow(tr("Use for"), self.utilities)
        self.setMinimumWidth(760)
        self.setFocusProxy(self.days)
        self.days.entry.selectAll()
        self.days.finished.connect(self.follow_days)
        self._show(log)

    def follow_days(self) -> None:
        if self.days.is_edited() and not self._reading:  # A question takes the focus, too.
            self._reading = True
            self._show(None)
            self._reading = False

    def _show(self, log: Log | None) -> None:
        self.record, problem = None, ""
        try:
            if (days := self.days.entries()["log_days"]) is None:
                raise CutlineError(tr("Enter for how many days the log was kept."))
            check_value(tr("The log"), "log_days", days)
            log = log or self._sheet.read(
                self, lambda content, given: read_log(content, days, given)
            )
            if log:
                record = OutageRecord(log.durations_s, days)
                record.check()
                self.record = record
                self.days.show_value(days)
                self.view.show_section(record_section(record, self._reserves), (0,))
                self.chart.show_shapes(histogram(record, 740))
                self.tally.setText(
                    one_line(
                        tr(
                            "Read as {reading}. {tally} {names}",
                            reading=log.reading,
                            tally=log.tally,
                            names=" ".join(log.notes),
                        )
                    )
                )
                self.left_out.show_rows(log.left_out)
        except CutlineError as error:
            problem = in_labels(str(error))
        if self.record is None:
            self.days.mark_edited()
        show_notice(self.notice, problem)
        self.left_out.setVisible(bool(self.left_out.rows))
        for widget in (self.view, self.chart):
            widget.setEnabled(self.record is not None)


def read_outage_log(document: Document, parent: QWidget) -> None:
    design = document.design
    utilities = [c.id for c in design.components if kind_of(c).is_grid]
    sheet = choose_sheet(parent, tr("Read an outage log"))
    log = sheet and sheet.read(parent, lambda content, given: read_log(content, None, given))
    if not (sheet and log):
        return
    form = LogForm(sheet, log, design, [t for t in utilities if t in document.tags] or utilities)
    while prompts.ask_form(parent, sheet.path.name, [("", form)], keep=form):
        form.follow_days()
        if record := form.record:
            tags = form.utilities.ticked()
            fitted = (record.fitted_to(design.by_id[tag], sheet.path.name) for tag in tags)
            document.edit(tr("Read outage log"), with_components(design, fitted), tags)
            if tags[1:]:
                document.remarked.emit(
                    tr(
                        "{tags} fail independently, unless you declare a common cause.",
                        tags=format_list(tags),
                    )
                )
            break
    form.deleteLater()
