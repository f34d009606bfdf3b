"""Starting Qt and showing the window."""

import os
import signal
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QMessageLogContext, QtMsgType, qInstallMessageHandler
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QApplication

from cutline.engine.files.examples import FIRST
from cutline.gui.canvas.painter import font_family
from cutline.gui.window import MainWindow


def dress(application: QApplication) -> None:
    application.setApplicationName("Cutline")
    application.setStyle("Fusion")
    application.setFont(QFont(font_family(), 9))


def run(path: Path | None, refuse: Callable[[str], int]) -> int:
    """`refuse` explains why there is no window, and gives the exit status."""

    def while_starting(kind: QtMsgType, _: QMessageLogContext, message: str) -> None:
        if kind is QtMsgType.QtFatalMsg:  # Qt would abort next.
            names = ("QT_QPA_PLATFORM", "WAYLAND_DISPLAY", "DISPLAY")
            tried = ", ".join(f"{name}={os.environ[name]}" for name in names if name in os.environ)
            os._exit(refuse(f"The display could not be opened ({tried or message})."))

    qInstallMessageHandler(while_starting)
    application = QApplication(["cutline"])
    qInstallMessageHandler(None)
    dress(application)
    window = MainWindow()
    signal.signal(signal.SIGINT, lambda *_: window.close())
    window.showMaximized()
    if path:
        window.files.open(path)
    else:
        window.files.open_example(FIRST)
    return application.exec()
