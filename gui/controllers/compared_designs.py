"""The designs that the open one is compared with: a pinned baseline, and other files."""

from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from cutline.engine.model.design import Design
from cutline.engine.model.errors import CutlineError
from cutline.engine.solver.results import Analysis
from cutline.engine.storage.design_file import SUFFIX, load_design
from cutline.engine.studies.comparison.job import NamedDesigns
from cutline.engine.text.translation import tr
from cutline.gui.controllers.analyser import Analyser
from cutline.gui.controllers.files import Files
from cutline.gui.document.document import Document
from cutline.gui.widgets import prompts


class Baseline(NamedTuple):
    design: Design
    analysis: Analysis


class ComparedDesigns(QObject):
    """None of it is saved with the design."""

    changed = Signal()

    def __init__(
        self, document: Document, analyser: Analyser, files: Files, window: QWidget
    ) -> None:
        super().__init__(window)
        self._document, self._analyser, self._files, self._window = (
            document,
            analyser,
            files,
            window,
        )
        self.baseline: Baseline | None = None
        self._others: list[tuple[str, Design]] = []
        document.replacing.connect(self.clear)

    @property
    def designs(self) -> NamedDesigns:
        """The one that the rest are set against comes first. Empty if there is no other."""
        pinned = [(tr("Baseline"), self.baseline.design)] if self.baseline else []
        own = (tr("Now") if pinned else self._files.name, self._document.design)
        return (*pinned, own, *self._others) if pinned or self._others else ()

    @property
    def can_toggle(self) -> bool:
        analyser = self._analyser
        ready = analyser.outcome and analyser.outcome.complete and not analyser.stale
        return bool(self.baseline or (ready and self._document.design.points))

    def toggle_baseline(self) -> None:
        outcome, pinning = self._analyser.outcome, self.can_toggle and not self.baseline
        self.baseline = (
            Baseline(self._document.design, outcome.analysis) if pinning and outcome else None
        )
        self.changed.emit()

    def against_baseline(self) -> str:
        if self.baseline is None:
            return ""
        from cutline.engine.studies.comparison.wording import against_baseline

        old = self.baseline.analysis.points.get(self._analyser.point or "")
        return against_baseline(old, self._analyser.result)

    def add_files(self) -> None:
        start = self._files.beside(SUFFIX)
        for path in prompts.ask_paths(
            self._window, tr("Compare with"), tr("Cutline designs"), start
        ):
            try:
                self._others.append((path.stem, load_design(path)))
            except CutlineError as error:
                prompts.warn(self._window, str(error))
        self.changed.emit()

    def clear(self) -> None:
        self.baseline, self._others = None, []
        self.changed.emit()
