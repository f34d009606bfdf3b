"""Chooses what is laid over the drawing: the weak points, a picked cut set, or a what-if."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject

from cutline.engine.drawing.render.highlights import (
    BADGES,
    Marker,
    is_marked,
    outage_marks,
    weak_point_marks,
    what_if_marks,
)
from cutline.engine.model.design import End
from cutline.engine.solver.results import PointDetail, WeakPoint
from cutline.gui.canvas.scene import Scene
from cutline.gui.controllers.analyser import Analyser
from cutline.gui.controllers.what_if import WhatIf


class Overlay(QObject):
    def __init__(self, scene: Scene, analyser: Analyser, what_if: WhatIf) -> None:
        super().__init__(scene)
        self._scene, self._analyser, self._what_if = scene, analyser, what_if
        self._detail: PointDetail | None = None
        self._leading: tuple[WeakPoint, ...] = ()
        for signal in (analyser.updated, analyser.marks_changed, what_if.updated):
            signal.connect(self._show)

    def _show(self) -> None:
        analyser, what_if = self._analyser, self._what_if
        state = analyser.outcome.state if analyser.outcome else None
        marker: Marker | None = None
        if what_if.active:
            moment = what_if.moment
            failed, dark = list(what_if.failures), moment.dark if moment else ()
            marker = partial(what_if_marks, failed=failed, dark=dark)
            self._scene.show_results(moment.state if moment else state, marker, False)
            return
        if analyser.marked:
            lost = frozenset[End]()
            if state and analyser.still_live is not None:
                lost = (state.live | state.standby) - analyser.still_live
                state = replace(state, live=analyser.still_live, standby=frozenset())
            marker = partial(outage_marks, failed=analyser.marked, dark=lost)
        elif analyser.detail:
            if analyser.detail is not self._detail:
                self._detail, points = analyser.detail, analyser.detail.weak_points
                # The first keep their ranks.
                self._leading = (*points[:BADGES], *filter(is_marked, points[BADGES:]))
            marker = partial(weak_point_marks, weak_points=self._leading)
        self._scene.show_results(state, marker, analyser.stale)
