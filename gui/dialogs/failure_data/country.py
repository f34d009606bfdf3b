"""Asking where the site is, for its grid's figures."""

from msgspec.structs import replace
from PySide6.QtWidgets import QComboBox, QFormLayout, QWidget

from cutline.engine.failure_data.grid_surveys import CAVEAT, on_grid, surveys
from cutline.engine.model.design import Component, Design, Grid
from cutline.engine.model.errors import CutlineError
from cutline.engine.model.fields import FIELDS, in_labels
from cutline.engine.model.kinds import kind_of
from cutline.engine.model.validation import check_design
from cutline.engine.text.formatting import short, unaccented
from cutline.engine.text.translation import tr, translate_data
from cutline.gui.document.document import Document
from cutline.gui.settings import preferences
from cutline.gui.widgets import prompts
from cutline.gui.widgets.basic import label, notice, show_notice
from cutline.gui.widgets.field_editors import LineEditor


class GridForm(QWidget):
    def __init__(self, grid: Grid) -> None:
        super().__init__()
        self._countries = [
            "",
            *sorted(surveys(), key=lambda name: unaccented(translate_data(name))),
        ]
        self.country = QComboBox(maxVisibleItems=16)
        self.country.addItems(
            [tr("Elsewhere, or not known yet"), *map(translate_data, self._countries[1:])]
        )
        self.outages, self.hours, self.notice = label(), LineEditor(FIELDS["repair_h"]), notice()
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow(tr("Country"), self.country)
        form.addRow(tr("Outages"), self.outages)
        form.addRow(tr("Outage time"), self.hours)
        form.addRow(label(tr(CAVEAT), wrap=True))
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
            tr(
                "{outages_per_year} a year (World Bank survey, {year})",
                outages_per_year=short(survey.outages_per_year, 4),
                year=survey.year,
            )
            if survey
            else tr("A new utility gets the North American figure.")
        )
        if survey and survey.median_h is None:
            self.hours.entry.setPlaceholderText(tr("The survey gives none: enter your own"))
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
    while not answer and prompts.ask_form(
        parent, tr("Where is the site?"), [("", form)], keep=form
    ):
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
    tags = [tag for tag in document.components if kind_of(design.by_id[tag]).is_grid]
    if grid := ask_grid(parent, design.grid):
        document.edit(
            tr("Choose the country"), replace(on_grid(design, grid, tags or None), grid=grid)
        )
