"""Asks which country the site is in, to give its utilities that grid's failure data."""

from msgspec.structs import replace
from PySide6.QtWidgets import QComboBox, QFormLayout, QWidget

from cutline.engine.failure_data.grid_surveys import SURVEY_CAVEAT, apply_grid_survey, load_surveys
from cutline.engine.model.design import Component, Design, Grid
from cutline.engine.model.errors import CutlineError
from cutline.engine.model.fields import FIELDS, with_field_labels
from cutline.engine.model.kinds import kind_of
from cutline.engine.model.validation import check_design
from cutline.engine.text.formatting import fold_for_search, format_number
from cutline.engine.text.translation import tr, translate_data
from cutline.gui.document.document import Document
from cutline.gui.settings import preferences
from cutline.gui.widgets import prompts
from cutline.gui.widgets.field_editors import LineEditor
from cutline.gui.widgets.labels import make_label, make_notice, show_notice

_NO_COUNTRY = ""


class GridForm(QWidget):
    """A choice of country, with its survey's outages a year and an outage time to edit."""

    def __init__(self, grid: Grid) -> None:
        super().__init__()
        surveyed = sorted(load_surveys(), key=lambda name: fold_for_search(translate_data(name)))
        self._countries = [_NO_COUNTRY, *surveyed]
        self.country = QComboBox(maxVisibleItems=16)
        self.country.addItems([tr("Elsewhere, or not known yet"), *map(translate_data, surveyed)])
        self.outages = make_label()
        self.outage_time = LineEditor(FIELDS["repair_h"])
        self.notice = make_notice()
        self._lay_out()
        self.country.currentIndexChanged.connect(self._show_survey)
        if grid.country in surveyed:
            self.country.setCurrentIndex(self._countries.index(grid.country))
        self._show_survey()
        if grid.repair_h is not None:
            self.outage_time.show_value(grid.repair_h)

    def grid(self) -> Grid:
        """Return the grid that was entered. Raises CutlineError if its outage time is not valid."""
        country = self._chosen_country()
        if country == _NO_COUNTRY:
            return Grid()
        survey = load_surveys()[country]
        outage_h = self.outage_time.entries()["repair_h"]
        sample_utility = survey.apply_to(Component(country, "utility"), outage_h)
        check_design(Design(components=(sample_utility,)))
        if outage_h == survey.median_h:
            return Grid(country)
        return Grid(country, outage_h)

    def _lay_out(self) -> None:
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow(tr("Country"), self.country)
        form.addRow(tr("Outages"), self.outages)
        form.addRow(tr("Outage time"), self.outage_time)
        form.addRow(make_label(tr(SURVEY_CAVEAT), wrap=True))
        form.addRow(self.notice)
        self.setMinimumWidth(470)
        self.setFocusProxy(self.country)

    def _chosen_country(self) -> str:
        return self._countries[self.country.currentIndex()]

    def _show_survey(self) -> None:
        """Show what the survey of the chosen country gives."""
        survey = load_surveys().get(self._chosen_country())
        self.outage_time.setEnabled(survey is not None)
        show_notice(self.notice, "")
        if survey is None:
            self.outage_time.show_value(None)
            self.outages.setText(tr("A new utility gets North American failure data."))
            return
        self.outage_time.show_value(survey.median_h)
        self.outages.setText(
            tr(
                "{outages_per_year} a year (World Bank survey, {year})",
                outages_per_year=format_number(survey.outages_per_year, 4),
                year=survey.year,
            )
        )
        if survey.median_h is None:
            self.outage_time.entry.setPlaceholderText(tr("The survey gives none: enter your own"))


def ask_grid(parent: QWidget, grid: Grid) -> Grid | None:
    """Ask where the site is until the answer is valid. Return None if the user cancels.

    The form starts from `grid`, or from the country last chosen if `grid` has none.
    """
    if not grid.country:
        grid = Grid(preferences.get_value("country"))
    form = GridForm(grid)
    answer = None
    while prompts.ask_form(parent, tr("Where is the site?"), [("", form)], keep=form):
        try:
            answer = form.grid()
        except CutlineError as error:
            show_notice(form.notice, with_field_labels(str(error)))
        else:
            preferences.set_value("country", answer.country)
            break
    form.deleteLater()
    return answer


def choose_country(document: Document, parent: QWidget) -> None:
    """Ask for the site's country, and give its failure data to the selected utilities.

    If none is selected, it goes to the utilities whose failure data came from the library.
    Raises CutlineError if a common cause stands in the way.
    """
    design = document.design
    selected = [tag for tag in document.selected_components if kind_of(design.by_id[tag]).is_grid]
    if grid := ask_grid(parent, design.grid):
        design = apply_grid_survey(design, grid, selected or None)
        document.edit(tr("Choose the country"), replace(design, grid=grid))
