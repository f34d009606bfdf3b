import os

import pytest

from cutline.gui.app.launch import check_display

os.environ["QT_QPA_PLATFORM"] = "offscreen"


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """Cutline's own folder, new for each test."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("CUTLINE_HOME", str(folder))
    return folder


# Even off screen Qt needs some system libraries, and pytest-qt would fail without naming them.
if reason := check_display():
    raise pytest.UsageError(reason)
