"""The bar above the drawing in the what-if mode: what has failed, and a slider through time."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QMenu, QSlider, QToolButton, QWidget

from cutline.engine.fault_tree.contingencies import Assumption, Failure
from cutline.engine.fault_tree.failure_modes import Effect
from cutline.engine.model.kinds import kind_of
from cutline.engine.studies.what_if.moments import failure_words, ways_to_fail
from cutline.engine.text.formatting import format_duration, format_list, one_line
from cutline.engine.text.translation import tr
from cutline.gui.controllers.what_if import WhatIf
from cutline.gui.document.document import Document
from cutline.gui.widgets.basic import label, menu_text, tool_button, tooltip


class Timeline(QWidget):
    def __init__(self, document: Document, what_if: WhatIf) -> None:
        super().__init__()
        self._document, self._what_if = document, what_if
        self.supposed, self.happens, self.verdict = label(bold=True), label(), label()
        self.slider = QSlider(Qt.Orientation.Horizontal, tickInterval=1)
        self.slider.setPageStep(1)
        self.slider.setTickPosition(QSlider.TickPosition.TicksBelow)
        self.slider.setFixedWidth(130)
        self.earlier, self.later = tool_button(tr("Earlier")), tool_button(tr("Later"))
        self.earlier.setArrowType(Qt.ArrowType.LeftArrow)
        self.later.setArrowType(Qt.ArrowType.RightArrow)
        for button, step, key in ((self.earlier, -1, "Left"), (self.later, 1, "Right")):
            button.setShortcut(QKeySequence(key))
            button.setToolTip(f"{button.text()} ({key})")
            button.clicked.connect(lambda _=False, by=step: what_if.go_to(what_if.step + by))
        shortcuts, mend, done = (
            tool_button(tr("Fail ")),
            tool_button(tr("Mend all")),
            tool_button(tr("Done")),
        )
        self._menu = QMenu(self)
        shortcuts.setMenu(self._menu)
        shortcuts.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        top = QHBoxLayout()
        top.addWidget(self.supposed, 1)
        for button in (shortcuts, mend, done):
            top.addWidget(button)
        grid = QGridLayout(self)
        grid.setContentsMargins(6, 3, 4, 3)
        grid.setVerticalSpacing(1)
        grid.addLayout(top, 0, 0, 1, 4)
        for column, control in enumerate((self.earlier, self.slider, self.later)):
            grid.addWidget(control, 1, column, 2, 1)
        grid.addWidget(self.happens, 1, 3)
        grid.addWidget(self.verdict, 2, 3)
        grid.setColumnStretch(3, 1)
        for words in (self.supposed, self.happens, self.verdict):
            words.setMinimumWidth(1)
        self._menu.aboutToShow.connect(self._fill_menu)
        self.slider.valueChanged.connect(what_if.go_to)
        mend.clicked.connect(what_if.mend_all)
        done.clicked.connect(what_if.leave)
        what_if.updated.connect(self._show)
        self.hide()

    def _fill_menu(self) -> None:
        """What cannot be clicked on the drawing."""
        design = self._document.design
        self._menu.clear()
        grids = [c.id for c in design.components if kind_of(c).is_grid]
        self._menu.addAction(tr("Every utility"), partial(self._fail, grids)).setEnabled(
            bool(grids)
        )
        for cause in design.common_causes:
            self._menu.addAction(menu_text(cause.id), partial(self._fail, [cause.id]))

    def _fail(self, tags: list[str]) -> None:
        new = (ways_to_fail(self._document.design, tag)[-1] for tag in tags)
        self._what_if.suppose([*self._what_if.failures.values(), *new])

    def _show(self) -> None:
        what_if, moment = self._what_if, self._what_if.moment
        self.setVisible(what_if.active)
        failures = [one_line(self._words(failure)) for failure in what_if.failures.values()]
        question = tr(
            "What if {names}?",
            names=", ".join(filter(None, (format_list(failures), tr(what_if.rules)))),
        )
        self.supposed.setText(
            question if failures else tr("What if… click components to fail them.")
        )
        self.supposed.setToolTip(tooltip(question if failures else ""))
        self.slider.blockSignals(True)
        self.slider.setRange(0, max(len(what_if.moments) - 1, 0))
        self.slider.setValue(what_if.step)
        self.slider.blockSignals(False)
        self.slider.setEnabled(len(what_if.moments) > 1)
        self.earlier.setEnabled(what_if.step > 0)
        self.later.setEnabled(what_if.step + 1 < len(what_if.moments))
        when = ""
        if moment and (failures or what_if.moments[1:]):
            later = what_if.moments[what_if.step + 1 :]
            when = (
                tr("After {time_s}", time_s=format_duration(moment.time_s))
                if moment.time_s
                else tr("At once")
            )
            when += (
                tr(", until {time_s}", time_s=format_duration(later[0].time_s))
                if later
                else tr(", until repaired")
            )
            when += f": {moment.happens}." if moment.happens else "."
        self.happens.setText(one_line(when))
        self.verdict.setText(one_line(what_if.trouble or (moment.verdict if moment else "")))

    def _words(self, failure: Failure) -> str:
        if self._what_if.rules is Assumption.SWITCHED and failure.effect is Effect.FAULT:
            return tr("{tag} is isolated", tag=failure.tag)
        return f"{failure.tag} {failure_words(self._document.design, failure)}"
