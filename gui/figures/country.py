"""Asking where the site is, for its grid's figures."""

from msgspec.structs import replace
from PySide6.QtWidgets import QComboBox, QFormLayout, QWidget

from cutline.engine.files.grids import CAVEAT, on_grid, surveys
from cutline.engine.model.design import Component, Design, Grid
from cutline.engine.model.errors import CutlineError
from cutline.engine.model.fields import FIELDS, in_labels
from cutline.engine.model.validation import check_design
from cutline.engine.model.words import short
from cutline.gui import dialogs, preferences
from cutline.gui.document import Document
from cutline.gui.panels.editors import LineEditor
from cutline.gui.panels.widgets import label, notice, show_notice


class GridForm(QWidget):
    def __init__(self, grid: Grid) -> None:
        super().__init__()
        self._countries = ["", *surveys()]
        self.country = QComboBox(maxVisibleItems=16)
        self.country.addItems(["Elsewhere, or not known yet", *surveys()])
        self.outages, self.hours, self.notice = label(), LineEditor(FIELDS["repair_h"]), notice()
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow("Country", self.country)
        form.addRow("Outages", self.outages)
        form.addRow("Outage time", self.hours)
        form.addRow(label(CAVEAT, wrap=True))
        form.addRow(self.notice)
        self.setMinimumWidth(470)
        self.setFocusProxy(self.country)
        self.country.currentIndexChanged.connect(self._show)
        self.country.setCurrentIndex(
            self._countries.index(grid.country) if grid.country in surveys() else 0
        )
        self._show()
        if grid.repair_h is not None:
            self.hours.show_value(grid.repair_h)

    def _show(self) -> None:
        survey = surveys().get(self._countries[self.country.currentIndex()])
        self.hours.setEnabled(survey is not None)
        self.hours.show_value(survey.median_h if survey else None)
        self.outages.setText(
            f"{short(survey.outages_per_year, 4)} a year (World Bank survey, {survey.year})"
            if survey
            else "A new utility gets the North American figure."
        )
        if survey and survey.median_h is None:
            self.hours.entry.setPlaceholderText("The survey gives none: enter your own")
        show_notice(self.notice, "")

    def grid(self) -> Grid:
        """Raises CutlineError."""
        if not (country := self._countries[self.country.currentIndex()]):
            return Grid()
        survey, hours = surveys()[country], self.hours.entries()["repair_h"]
        check_design(Design(components=(survey.fitted_to(Component(country, "utility"), hours),)))
        return Grid(country, None if hours == survey.median_h else hours)


def ask_grid(parent: QWidget, grid: Grid) -> Grid | None:
    form, answer = GridForm(grid if grid.country else Grid(preferences.recalled("country"))), None
    while not answer and dialogs.ask_form(parent, "Where is the site?", [("", form)], keep=form):
        try:
            answer = form.grid()
            preferences.remember("country", answer.country)
        except CutlineError as error:
            show_notice(form.notice, in_labels(str(error)))
    form.deleteLater()
    return answer


def choose_country(document: Document, parent: QWidget) -> None:
    """For the selected utilities; or else for those that have a library figure."""
    design = document.design
    tags = [tag for tag in document.components if design.by_id[tag].kind == "utility"]
    if grid := ask_grid(parent, design.grid):
        document.edit("Choose the country", replace(on_grid(design, grid, tags or None), grid=grid))
