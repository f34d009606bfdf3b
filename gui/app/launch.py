"""`cutline`: makes sure that a window can open, says what to do if not, and opens the editor.

Qt is imported late, both so that its absence can be explained and because the worker process
imports this module again.
"""

import argparse
import ctypes
import multiprocessing
import os
import re
import sys
from pathlib import Path

_INSTEAD = "Without a screen, use cutline-cli: it analyses designs and writes reports."
_PACKAGES = (
    "libegl1 libgl1 libglib2.0-0 libfontconfig1 libdbus-1-3 libxkbcommon-x11-0 libxcb-cursor0 "
    "libxcb-icccm4 libxcb-keysyms1 libxcb-shape0 libxcb-xkb1 libx11-xcb1 libxcb-randr0 "
    "libxcb-sync1 libxcb-xfixes0"
)


def missing_library(error: Exception) -> str:
    named = re.search(r"lib[\w.+-]+\.so[.\d]*", str(error))
    if not named:
        return f"Qt could not be loaded ({error}). Install Cutline again."
    return (
        f"Qt needs the system library {named[0]}, which is missing. On Debian or Ubuntu, run:\n"
        f"  sudo apt install {_PACKAGES}"
    )


def check_display() -> str | None:
    """Why no window can open, if that can be told before Qt tries and aborts."""
    platform = os.environ.get("QT_QPA_PLATFORM", "")
    unix = sys.platform not in ("win32", "darwin")
    wayland = bool(os.environ.get("WAYLAND_DISPLAY")) and platform != "xcb"
    uses_x = unix and platform in ("", "xcb") and not wayland
    if uses_x and not os.environ.get("DISPLAY"):
        return "There is no display to open the editor on."
    try:
        from PySide6 import QtCore, QtWidgets  # noqa: F401

        if uses_x:  # Qt's own message blames libxcb-cursor, whichever library is missing.
            plugins = QtCore.QLibraryInfo.path(QtCore.QLibraryInfo.LibraryPath.PluginsPath)
            ctypes.CDLL(str(Path(plugins, "platforms", "libqxcb.so")))
    except (ImportError, OSError) as error:
        return missing_library(error)
    return None


def refuse(reason: str) -> int:
    print(f"cutline: {reason}\n{_INSTEAD}", file=sys.stderr, flush=True)
    if sys.platform == "win32" and sys.stderr is None:  # Started from the Start menu.
        ctypes.windll.user32.MessageBoxW(None, reason, "Cutline", 0x10)
    return 2


def main() -> int:
    multiprocessing.freeze_support()
    parser = argparse.ArgumentParser(
        prog="cutline", description="The Cutline editor.", epilog=_INSTEAD
    )
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a .cutline design")
    parser.add_argument("--self-test", action="store_true", help="check the installation, and exit")
    options = parser.parse_args()
    if options.self_test and sys.platform == "linux" and not os.environ.get("DISPLAY"):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    if reason := check_display():
        return refuse(reason)
    if options.self_test:
        from cutline.gui.app import self_test

        return self_test.run()
    from cutline.engine.text.translation import set_language
    from cutline.gui.settings import preferences

    set_language(
        preferences.language()
    )  # First: the editor's modules translate as they are imported.
    from cutline.gui.app.application import run

    return run(options.file, refuse)
