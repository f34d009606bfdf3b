"""The sizing dialog. Its tables follow what is typed."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from msgspec.structs import replace
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QGridLayout,
    QHBoxLayout,
    QLineEdit,
    QPlainTextEdit,
    QPushButton,
    QStackedWidget,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from cutline.engine.failure_data.field_entry import as_text
from cutline.engine.model.design import (
    Bank,
    Design,
    LoadLevel,
    Redundancy,
    Sizing,
    Spares,
    Technology,
)
from cutline.engine.model.errors import CutlineError, quoted
from cutline.engine.model.fields import FIELDS, in_labels
from cutline.engine.model.kinds import KINDS, SIZED_KINDS
from cutline.engine.model.project_rules import check_sizing
from cutline.engine.model.quantities import read_number
from cutline.engine.studies.sizing.assembly import sized_plant
from cutline.engine.studies.sizing.binomial import SCHEMES, arrangements
from cutline.engine.studies.sizing.charts import sizing_charts
from cutline.engine.studies.sizing.wording import sizing_sections
from cutline.engine.text.sections import Section
from cutline.engine.text.time_units import HOURS_A_YEAR
from cutline.engine.text.translation import tr
from cutline.gui.document.document import Document
from cutline.gui.settings.preferences import decimal_comma
from cutline.gui.studies.views import SectionView
from cutline.gui.widgets import prompts
from cutline.gui.widgets.basic import label, notice, show_notice
from cutline.gui.widgets.field_editors import LineEditor
from cutline.gui.widgets.prompts import on_screen

_STUDIES = {
    "redundancy": tr("Redundancy"),
    "bank": tr("Capacity outage table"),
    "spares": tr("Spares"),
}
_UNIT = ("rating_kva", "mtbf_h", "repair_h")
# The companion papers' cases, to start from.
_PLANT = Redundancy(
    15_000,
    (
        Technology(tr("UPS"), "ups", 600, 38_000, 6),
        Technology(tr("Rotary UPS"), "rotary_ups", 1670, 292_890, 8),
    ),
)
_BANK = Bank(4, 500, 38_000, 6, (LoadLevel(900, 1), LoadLevel(1200, 0.3), LoadLevel(1400, 0)))
_SPARES = Spares(100, 38_000, 720, 0.1)


class _Numbers:
    """Editors for some fields of a struct."""

    def __init__(self, start: object, names: Sequence[str], changed: Callable[[], None]) -> None:
        self.editors = {name: LineEditor(FIELDS[name]) for name in names}
        for name, editor in self.editors.items():
            editor.show_value(getattr(start, name, None))
            editor.entry.textEdited.connect(changed)

    def add_to(self, form: QFormLayout) -> None:
        for name, editor in self.editors.items():
            form.addRow(FIELDS[name].label, editor)

    def values(self, optional: Sequence[str] = ()) -> list[Any]:
        found = []
        for name, editor in self.editors.items():
            ((given, value),) = editor.entries().items()
            if value is None and name not in optional:
                raise CutlineError(tr("{label} is missing.", label=FIELDS[name].label))
            found.append(value if given == name else HOURS_A_YEAR / (value or 1e-300))
        return found


class SizingDialog(QDialog):
    """`piece` is the plant that the user chose to place, if any."""

    def __init__(self, start: Sizing, parent: QWidget) -> None:
        super().__init__(parent)
        self.piece: Design | None = None
        self.tabs, self._forms, self.view = (
            QTabBar(expanding=False),
            QStackedWidget(),
            SectionView(stacked=True),
        )
        self.notice, self.choice = notice(), QComboBox()
        self.in_report = {name: QCheckBox(tr("Put this study in the report")) for name in _STUDIES}
        self.place = QPushButton(tr("Place on the drawing"), autoDefault=False)
        forms = (
            self._plant(start.redundancy or _PLANT),
            self._bank(start.bank or _BANK),
            self._spares(start.spares or _SPARES),
        )
        for (name, title), form in zip(_STUDIES.items(), forms, strict=True):
            self.in_report[name].setChecked(getattr(start, name) is not None)
            form.addRow(self.in_report[name])
            page = QWidget()
            page.setLayout(form)
            self.tabs.addTab(title)
            self._forms.addWidget(page)
        self._forms.setFixedWidth(370)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.button(QDialogButtonBox.StandardButton.Close).setAutoDefault(False)
        left, middle, layout = QVBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        left.addWidget(self._forms, 1)
        left.addWidget(self.notice)
        middle.addLayout(left)
        middle.addWidget(self.view, 1)
        layout.addWidget(self.tabs)
        layout.addLayout(middle, 1)
        layout.addWidget(buttons)
        self.setWindowTitle(tr("Sizing"))
        self.resize(on_screen(parent, 1200, 590))
        buttons.rejected.connect(self.reject)
        self.tabs.currentChanged.connect(self._show)
        self.place.clicked.connect(self._place)
        self._show()

    def _plant(self, start: Redundancy) -> QFormLayout:
        form, grid = QFormLayout(), QGridLayout()
        self.load = _Numbers(start, ("demand_kva",), self._show)
        self.load.add_to(form)
        self.units: list[tuple[QLineEdit, QComboBox, _Numbers]] = []
        for row, words in enumerate(
            (tr("Name"), tr("Kind"), *(FIELDS[name].label for name in _UNIT))
        ):
            grid.addWidget(label(words), row, 0)
        for column, unit in enumerate((*start.technologies, None)[:2], 1):
            name, kind = QLineEdit(unit.name if unit else ""), QComboBox()
            kind.addItems([KINDS[each].label for each in SIZED_KINDS])
            kind.setCurrentIndex(SIZED_KINDS.index(unit.kind) if unit else 0)
            self.units.append((name, kind, numbers := _Numbers(unit, _UNIT, self._show)))
            for row, widget in enumerate((name, kind, *numbers.editors.values())):
                grid.addWidget(widget, row, column)
            name.textEdited.connect(self._show)
            kind.activated.connect(self._show)
        form.addRow(grid)
        form.addRow(label(tr("Clear the second rating to size one kind alone."), points=8))
        form.addRow(self.place, self.choice)
        return form

    def _bank(self, start: Bank) -> QFormLayout:
        form, comma = QFormLayout(), decimal_comma()
        self.bank, self.curve = (
            _Numbers(start, ("units", *_UNIT), self._show),
            QPlainTextEdit(tabChangesFocus=True),
        )
        self.bank.add_to(form)
        lines = (
            f"{as_text(p.demand_kva, comma)}: {as_text(100 * p.share, comma)}%" for p in start.curve
        )
        self.curve.setPlainText("\n".join(lines))
        self.curve.textChanged.connect(self._show)
        words = tr(
            "Load-duration curve, if any: a load in kVA, and the share of the time above it."
        )
        form.addRow(label(words, wrap=True))
        form.addRow(self.curve)
        return form

    def _spares(self, start: Spares) -> QFormLayout:
        form = QFormLayout()
        self.spares = _Numbers(start, Spares.__struct_fields__, self._show)
        self.spares.add_to(form)
        return form

    def _levels(self) -> tuple[LoadLevel, ...]:
        levels = []
        for line in filter(str.strip, self.curve.toPlainText().splitlines()):
            if len(cells := re.split(r"[:;\t]", line.strip())) != 2:
                raise CutlineError(
                    tr("Write a line of the curve as 1200: 30%, not {line}.", line=quoted(line))
                )
            pairs = zip(cells, LoadLevel.__struct_fields__, strict=True)
            levels.append(
                LoadLevel(*(read_number(c, FIELDS[n], comma=decimal_comma()) for c, n in pairs))
            )
        return tuple(levels)

    def study(self, name: str) -> Sizing:
        """With that study alone. Raises CutlineError."""
        if name == "bank":
            units, rating, mtbf, repair = self.bank.values()
            found = Sizing(bank=Bank(units, rating, mtbf, repair, self._levels()))
        elif name == "spares":
            found = Sizing(spares=Spares(*self.spares.values(("idle_kw", "working_kw"))))
        else:
            technologies = (
                Technology(
                    title.text().strip() or kind.currentText(),
                    SIZED_KINDS[kind.currentIndex()],
                    *numbers.values(),
                )
                for place, (title, kind, numbers) in enumerate(self.units)
                if not place or numbers.editors["rating_kva"].entry.text().strip()
            )
            found = Sizing(Redundancy(self.load.values()[0], tuple(technologies)))
        check_sizing(found)
        return found

    def reported(self) -> Sizing:
        ticked = (name for name, box in self.in_report.items() if box.isChecked())
        return Sizing(**{name: getattr(self.study(name), name) for name in ticked})

    def _show(self) -> None:
        self._forms.setCurrentIndex(self.tabs.currentIndex())
        try:
            study = self.study([*_STUDIES][self.tabs.currentIndex()])
        except CutlineError as error:
            show_notice(self.notice, in_labels(str(error)))
            self.view.show_section(Section("", ""), ())
            self.place.setEnabled(False)
            return
        show_notice(self.notice, "")
        self.place.setEnabled(True)
        (section,), (chart,) = sizing_sections(study), sizing_charts(study, 560)
        self.view.show_section(
            section, (0,) if study.redundancy else range(len(section.heads)), chart
        )
        if study.redundancy:
            chosen = max(self.choice.currentIndex(), 0) if self.choice.count() else 1
            self.choice.clear()
            self.choice.addItems(
                [f"{s}, {u.name}" for u in study.redundancy.technologies for s in SCHEMES]
            )
            self.choice.setCurrentIndex(chosen % self.choice.count())

    def _place(self) -> None:
        if plant := self.study("redundancy").redundancy:
            which, scheme = divmod(self.choice.currentIndex(), len(SCHEMES))
            unit = plant.technologies[which]
            self.piece = sized_plant(unit, [*arrangements(plant.demand_kva, unit)][scheme])
            self.accept()

    def done(self, result: int) -> None:
        """A study that is to be reported must be whole."""
        try:
            self.reported()
        except CutlineError as error:
            prompts.warn(
                self,
                tr(
                    "{in_labels} Correct it, or take it out of the report.",
                    in_labels=in_labels(str(error)),
                ),
            )
            self.piece = None
        else:
            super().done(result)


def size(document: Document, parent: QWidget) -> Design | None:
    """Returns a piece to place, if one was chosen."""
    dialog = SizingDialog(document.design.sizing, parent)
    dialog.exec()
    dialog.deleteLater()
    document.edit(tr("Change sizing"), replace(document.design, sizing=dialog.reported()))
    return dialog.piece
