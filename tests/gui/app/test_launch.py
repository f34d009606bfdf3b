"""`cutline` opens on the example, or says why it cannot open at all."""

import ctypes
import os
import subprocess
import sys

import pytest

from cutline.gui.app import launch
from support.designs import example
from support.printed import english_in

ON_X11 = pytest.mark.skipif(sys.platform != "linux", reason="About X11.")

FIRST_START = """
import sys
from cutline.gui.app import application, launch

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
    return subprocess.run(
        command, env=environment, capture_output=True, encoding="utf-8", timeout=120
    )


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
    reason = launch.check_display()
    assert "libxcb-icccm.so.4" in reason
    assert "apt install" in reason
    assert "libxcb-icccm4" in reason


SELF_TEST = """
import sys
from cutline.gui.app import launch

def refuse(event, _):
    if event in ("socket.connect", "socket.bind", "socket.getaddrinfo", "socket.sendto"):
        raise RuntimeError(event)

sys.addaudithook(refuse)
sys.argv[1:] = ["--self-test"]
{spoil}
sys.exit(launch.main())
"""


def test_the_self_test_passes_with_no_connection_and_leaves_only_its_log(home):
    done = start(SELF_TEST.format(spoil=""))
    assert (done.returncode, done.stdout.splitlines()[-1]) == (0, "The self-test passed.")
    assert [path.read_text(encoding="utf-8") for path in home.iterdir()] == [done.stdout]


@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (
            "from cutline.gui.app import self_test; self_test._PUBLISHED = 0.0159, 0.078",
            "main bus has",
        ),
        ("from cutline.gui.dialogs import manual; manual.FOLDER /= 'gone'", "FileNotFoundError"),
    ],
)
def test_the_self_test_fails_on_a_fault(spoil, said):
    done = start(SELF_TEST.format(spoil=spoil))
    assert done.returncode == 1
    assert said in done.stdout


IN_FRENCH = """
import sys
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QAbstractButton, QLabel, QLineEdit, QListWidget, QWidget
from cutline.engine.text.translation import set_language
from cutline.gui.app import launch
from cutline.gui.settings import preferences

preferences.remember("language", "fr")
set_language(preferences.language())
from cutline.gui.app import application

class Window(application.MainWindow):
    def __init__(self):
        super().__init__()
        self.analyser.updated.connect(self.tell)

    def tell(self):
        if not self.analyser.busy:
            self.document.select(["G1"])
            for kind in (QAction, QAbstractButton, QLabel):
                print(*(each.text() for each in self.findChildren(kind)), sep="\\n")
            print(*(each.placeholderText() for each in self.findChildren(QLineEdit)), sep="\\n")
            print(*(each.toolTip() for each in self.findChildren(QWidget)), sep="\\n")
            for rows in self.findChildren(QListWidget):
                print(*(rows.item(row).text() for row in range(rows.count())), sep="\\n")
            print("Width", self.minimumSizeHint().width())
            self.close()

application.MainWindow = Window
sys.exit(launch.main())
"""


def test_the_french_editor_has_no_english_and_fits_a_small_screen():
    done = start(IN_FRENCH, PYTHONUTF8="1")
    assert done.returncode == 0, done.stderr
    assert all(words in done.stdout for words in ("&Fichier", "Jeu de barres", "4 ans"))
    assert english_in(done.stdout, example("radial")) == []
    assert int(done.stdout.split()[-1]) <= 1366
