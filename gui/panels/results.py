"""The chosen point: its four figures and its weak points."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QComboBox, QGridLayout, QHBoxLayout, QVBoxLayout, QWidget

from cutline.engine.solver import wording
from cutline.engine.solver.results import PointDetail
from cutline.engine.text.formatting import natural_sort_key, one_line, percent
from cutline.engine.text.translation import tr
from cutline.gui.controllers.analyser import Analyser
from cutline.gui.controllers.compared_designs import ComparedDesigns
from cutline.gui.document.document import Document
from cutline.gui.widgets.basic import (
    FittedLabel,
    Table,
    label,
    notice,
    show_notice,
    tool_button,
    tooltip,
)

_MANY_POINTS = 200


class Results(QWidget):
    pointed_at = Signal(object)

    def __init__(self, document: Document, analyser: Analyser, options: ComparedDesigns) -> None:
        super().__init__()
        self._document, self._analyser = document, analyser
        self._options = options
        self.against = label(points=8, wrap=True, bold=True)
        self.pin = tool_button(tr("Pin"), checkable=True)
        self.pin.setToolTip(
            tooltip(tr("Pin the design as it is now as a baseline, and see each edit against it."))
        )
        self._points: tuple[str, ...] = ()
        self._listed: list[str] = []
        self._detail: PointDetail | None = None
        self.chooser = QComboBox(maxVisibleItems=25, minimumContentsLength=10)
        self.chooser.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.notice = notice()
        self.figures = [(FittedLabel(11, bold=True), FittedLabel(8)) for _ in range(4)]
        self._chances = label(points=8, wrap=True)
        self.weak_points = Table(
            ("", tr("Weak point"), "", tr("Downtime")), figures=(0, 3), wide=(1,)
        )

        top = QHBoxLayout()
        top.addWidget(label(tr("Supply to"), bold=True))
        top.addWidget(self.chooser, 1)
        top.addWidget(self.pin)
        self._tiles = QWidget()
        grid = QGridLayout(self._tiles)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(4)
        for place, pair in enumerate(self.figures):
            tile = QWidget(autoFillBackground=True)
            tile.setBackgroundRole(QPalette.ColorRole.Base)
            lines = QVBoxLayout(tile)
            lines.setContentsMargins(2, 3, 2, 3)
            lines.setSpacing(0)
            for line in pair:
                lines.addWidget(line)
            grid.addWidget(tile, *divmod(place, 2))
            grid.setColumnStretch(place % 2, 1)
        grid.addWidget(self._chances, 2, 0, 1, 2)
        grid.addWidget(self.against, 3, 0, 1, 2)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(2, 4, 6, 0)
        layout.setSpacing(4)
        layout.addLayout(top)
        for widget in (self.notice, self._tiles):
            layout.addWidget(widget)
        layout.addWidget(self.weak_points, 1)

        self.chooser.activated.connect(self._choose)
        self.weak_points.picked.connect(self._point_at)
        self.pin.clicked.connect(options.toggle_baseline)
        for signal in (analyser.updated, options.changed):
            signal.connect(self._show)
        self._show()

    def _choose(self, index: int) -> None:
        self._analyser.choose(self._listed[index])

    def _point_at(self, row: int) -> None:
        if detail := self._analyser.detail:
            self._analyser.mark_events(())
            self._document.select([detail.weak_points[row].tag])
            self.pointed_at.emit(self._document.tags)

    def _show(self) -> None:
        analyser, points = self._analyser, self._document.design.points
        # A long list is not made again at each edit, but when its results come.
        if points is not self._points and not (analyser.stale and len(points) > _MANY_POINTS):
            if points != self._points:
                self._listed = sorted(points, key=natural_sort_key)
                self.chooser.clear()
                self.chooser.addItems([one_line(tag) for tag in self._listed])
            self._points = points
        listed = analyser.point in self._listed
        self.chooser.setCurrentIndex(self._listed.index(analyser.point or "") if listed else -1)
        result, detail = analyser.result, analyser.detail
        show_notice(self.notice, analyser.trouble or self._explanation())
        self._tiles.setVisible(result is not None)
        if result:
            for (value, caption), words in zip(
                self.figures, wording.four_figures(result), strict=True
            ):
                value.setText(words[0])
                caption.setText(words[1])
            self._chances.setText(wording.chances(result))
        self.pin.setChecked(self._options.baseline is not None)
        self.pin.setEnabled(self._options.can_toggle)
        show_notice(self.against, self._options.against_baseline())
        if detail is not self._detail:
            self._detail = detail
            weak = detail.weak_points if detail else ()
            self.weak_points.show_rows(
                [
                    (str(rank), p.tag, tr("single point") if p.single else "", percent(p.share))
                    for rank, p in enumerate(weak, 1)
                ],
                alerts={(row, 2) for row, p in enumerate(weak) if p.single},
            )
        for widget in (self._tiles, self.weak_points):
            widget.setEnabled(not analyser.stale)

    def _explanation(self) -> str:
        if not self._document.design.points:
            return tr("Results appear when the drawing has a busbar or a load.")
        return " ".join(self._analyser.cautions)
