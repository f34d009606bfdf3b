"""`cutline` opens on the example, or says why it cannot open at all."""

import ctypes
import os
import subprocess
import sys

import pytest

from cutline.gui import launch

ON_X11 = pytest.mark.skipif(sys.platform != "linux", reason="About X11.")

FIRST_START = """
import sys
from cutline.gui import application, launch

class Window(application.MainWindow):
    def __init__(self):
        super().__init__()
        self.analyser.updated.connect(self.tell)

    def tell(self):
        if not self.analyser.busy:
            print(self.document.design.title, self.results.figures[0][0].text())
            self.close()

application.MainWindow = Window
sys.exit(launch.main())
"""


def start(script, **changes):
    environment = {k: v for k, v in os.environ.items() if "DISPLAY" not in k} | changes
    command = [sys.executable, "-c", script]
    return subprocess.run(command, env=environment, capture_output=True, text=True, timeout=120)


def test_a_first_start_shows_the_radial_site_analysed():
    done = start(FIRST_START)
    assert (done.returncode, done.stdout) == (0, "Small radial data centre 4 years\n")
    assert "Traceback" not in done.stderr


@ON_X11
def test_without_a_display_it_points_to_the_command_line():
    done = start(FIRST_START, QT_QPA_PLATFORM="")
    assert done.returncode == 2
    assert "no display" in done.stderr
    assert "cutline-cli" in done.stderr


def test_a_platform_that_qt_cannot_open_is_no_crash():
    done = start(FIRST_START, QT_QPA_PLATFORM="absent")
    assert done.returncode == 2
    assert "could not be opened (QT_QPA_PLATFORM=absent)" in done.stderr


@ON_X11
def test_a_missing_library_is_named_with_what_to_install(monkeypatch):
    def absent(_):
        raise OSError("libxcb-icccm.so.4: cannot open shared object file")

    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setenv("DISPLAY", ":0")
    monkeypatch.setattr(ctypes, "CDLL", absent)
    reason = launch.obstacle()
    assert "libxcb-icccm.so.4" in reason
    assert "apt install" in reason
    assert "libxcb-icccm4" in reason
