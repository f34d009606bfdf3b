"""Zooming and panning."""

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication

Key = Qt.Key


def test_the_wheel_zooms_about_the_pointer_and_a_right_drag_pans(radial):
    canvas = radial.window.canvas
    at = radial.pixel("G1")
    zoom = canvas.zoom
    no_keys = Qt.KeyboardModifier.NoModifier
    turn = QWheelEvent(
        QPointF(at),
        QPointF(at),
        QPoint(),
        QPoint(0, 240),
        Qt.MouseButton.NoButton,
        no_keys,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(radial.paper, turn)
    assert canvas.zoom > 1.3 * zoom
    assert (radial.pixel("G1") - at).manhattanLength() <= 2
    target = radial.pixel("Transformer")
    radial.drag("G1", "Transformer", button=Qt.MouseButton.RightButton)
    assert (radial.pixel("G1") - target).manhattanLength() <= 2
    radial.press(Key.Key_F)
    assert canvas.zoom == pytest.approx(zoom)
