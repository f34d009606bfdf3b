"""Shows an outage log's histogram, and the outage classes that are fitted to it."""

from collections.abc import Mapping

from PySide6.QtWidgets import QHBoxLayout, QTabWidget, QVBoxLayout, QWidget

from cutline.engine.drawing.charts.outage_histogram import draw_outage_histogram
from cutline.engine.failure_data.outage_fit_wording import (
    fit_cautions,
    long_outages_section,
    outage_classes_section,
)
from cutline.engine.failure_data.outage_record import OutageRecord, outage_log_section
from cutline.engine.text.translation import tr
from cutline.gui.studies.section_view import Chart, SectionView
from cutline.gui.widgets.labels import make_label, make_notice, show_notice

_CHART_WIDTH = 920
_CHART_HEIGHT = 176
_TABS_FRAME_HEIGHT = 44
_MIN_TABLE_LINES = 6


class OutageRecordView(QWidget):
    """Shows a log's summary, its histogram, its classes, and what limits their fit.

    A second tab compares the log with the `autonomies_s` of the design, if it has any. The view is
    hidden until it has a log to show.
    """

    def __init__(self, autonomies_s: Mapping[str, float]) -> None:
        super().__init__()
        self._autonomies_s = autonomies_s
        self.summary = make_label(wrap=True)
        self.chart = Chart()
        self.classes = SectionView()
        self.long_outages = SectionView()
        self.stores = SectionView()
        self.cautions = make_notice()
        self._tabs = QTabWidget()
        self._lay_out()
        self.hide()

    def show_record(self, record: OutageRecord) -> None:
        """Show this log in place of the last."""
        section = outage_log_section(record, self._autonomies_s)
        self.summary.setText(section.lead)
        self.chart.show_shapes(draw_outage_histogram(record, _CHART_WIDTH))
        self.classes.show_section(outage_classes_section(record), (0,))
        self.long_outages.show_section(long_outages_section(record), (0,))
        self.stores.show_section(section._replace(lead=""), (0,))
        show_notice(self.cautions, " ".join(fit_cautions(record)))
        lines = max(_MIN_TABLE_LINES, len(record.classes) + 1)
        line_height = self.classes.table.verticalHeader().defaultSectionSize()
        self._tabs.setFixedHeight(_TABS_FRAME_HEIGHT + lines * line_height)
        self.show()

    def _lay_out(self) -> None:
        self.chart.setFixedHeight(_CHART_HEIGHT)
        self.classes.note.hide()
        fit = QWidget()
        tables = QHBoxLayout(fit)
        tables.setContentsMargins(0, 0, 0, 0)
        tables.setSpacing(12)
        tables.addWidget(self.classes, 5)
        tables.addWidget(self.long_outages, 6)
        self._tabs.addTab(fit, tr("Outage classes"))
        stores_tab = self._tabs.addTab(self.stores, tr("Stored energy"))
        self._tabs.setTabVisible(stores_tab, bool(self._autonomies_s))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        for widget in (self.summary, self.chart, self._tabs, self.cautions):
            layout.addWidget(widget)
