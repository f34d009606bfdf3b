import pytest
from PySide6.QtCore import QLocale

from cutline.gui.application import dress
from cutline.gui.clipboard import hand_over
from cutline.gui.window import MainWindow
from support.user import User


@pytest.fixture
def user(qapp, qtbot, tmp_path, monkeypatch):
    """At an empty drawing in a window of 1366 × 740."""
    monkeypatch.chdir(tmp_path)
    QLocale.setDefault(QLocale.c())
    dress(qapp)
    window = MainWindow()
    with qtbot.waitActive(window):
        window.show()
    user = User(window, qtbot)
    yield user
    user.leave()
    hand_over()
    window.deleteLater()


@pytest.fixture
def radial(user):
    """At the radial example, analysed."""
    user.window.files.open_example("radial")
    user.wait_for_results()
    return user
