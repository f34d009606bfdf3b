"""Starting Qt and showing the window."""

import os
import signal
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import (
    QFileInfo,
    QLibraryInfo,
    QMessageLogContext,
    QTimer,
    QtMsgType,
    QTranslator,
    qInstallMessageHandler,
)
from PySide6.QtGui import QFont, QIcon
from PySide6.QtWidgets import QApplication

from cutline import resources
from cutline.engine.storage.examples import FIRST
from cutline.engine.text.translation import current_language, tr
from cutline.gui.app.crash_handler import CrashHandler
from cutline.gui.app.window import MainWindow
from cutline.gui.canvas.painter import font_family
from cutline.gui.controllers import clipboard
from cutline.gui.controllers.recovery import any_left_behind
from cutline.gui.settings import preferences, theme


def apply_style(application: QApplication) -> None:
    application.setApplicationName("Cutline")
    application.setWindowIcon(QIcon(str(resources.ICON)))
    application.setStyle("Fusion")
    application.setFont(QFont(font_family(), 9))
    theme.apply()
    own_words = QTranslator(application)
    if own_words.load(
        f"qtbase_{current_language()}", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    ):
        application.installTranslator(own_words)


def run(path: Path | None, refuse: Callable[[str], int]) -> int:
    """`refuse` explains why there is no window, and gives the exit status."""

    def while_starting(kind: QtMsgType, _: QMessageLogContext, message: str) -> None:
        if kind is QtMsgType.QtFatalMsg:  # Qt would abort next.
            names = ("QT_QPA_PLATFORM", "WAYLAND_DISPLAY", "DISPLAY")
            tried = ", ".join(f"{name}={os.environ[name]}" for name in names if name in os.environ)
            os._exit(
                refuse(tr("The display could not be opened ({tried}).", tried=tried or message))
            )

    qInstallMessageHandler(while_starting)
    application = QApplication(["cutline"])
    qInstallMessageHandler(None)
    apply_style(application)
    application.styleHints().colorSchemeChanged.connect(theme.apply)
    CrashHandler(
        lambda: [each.recovery.keep_now() for each in MainWindow.opened], application
    ).install()
    application.aboutToQuit.connect(clipboard.hand_over)
    window = MainWindow()
    signal.signal(signal.SIGINT, lambda *_: window.close_all())
    window.show_as_last_time()
    QTimer.singleShot(0, window, lambda: begin(window, path))
    return application.exec()


def begin(window: MainWindow, path: Path | None) -> None:
    """Work that was cut off comes first. Then the file asked for, the last one, or an example."""
    recovered = []
    while window.recovery.offer():
        recovered.append(window.document.path)
        if not any_left_behind() and (path is None or path.absolute() in recovered):
            return
        window = window.another()
    if path and path.absolute() not in recovered:
        window.files.open(path)
    elif recovered:
        window.close()
    elif last := [each for each in preferences.recent_files()[:1] if QFileInfo(each).isFile()]:
        window.files.open(last[0])
    else:
        window.files.open_example(FIRST)
