"""An internal error loses no work, and the user is told where the details are."""

import sys

import pytest
from PySide6.QtWidgets import QApplication

from cutline.engine import load_design
from cutline.gui.app import crash_handler
from cutline.gui.settings.log_file import log_path, logging_to_file


@pytest.mark.qt_no_exception_capture
def test_an_internal_error_saves_a_copy_writes_a_log_and_says_where(radial, home, monkeypatch):
    radial.drag("G1", (40, 10))
    handler = crash_handler.CrashHandler(
        lambda: [radial.window.recovery.rescue()], QApplication.instance()
    )
    monkeypatch.setattr(sys, "excepthook", handler.catch)
    monkeypatch.setattr(radial.window.canvas, "cancel", lambda: 1 / 0)
    with logging_to_file():
        radial.window.menus.by_id["select_all"].trigger()
        radial.wait_until(lambda: radial.messages)
    (copy,) = home.glob("rescued/*.cutline")
    assert load_design(copy) == radial.design
    assert "ZeroDivisionError" in log_path().read_text(encoding="utf-8")
    assert str(copy) in radial.messages[0] and str(log_path()) in radial.messages[0]
