# For PyInstaller: the two programs in one folder, sharing their libraries.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_all

datas, binaries, modules = collect_all("cutline", include_py_files=False)
unused = ["tkinter", "PySide6.QtQml", "PySide6.QtQuick", "PySide6.QtOpenGL", "PIL.AvifImagePlugin"]
# Themes bring GTK along, and the others serve a network or a keyboard on the screen.
plugins = ("platformthemes", "tls", "networkinformation", "libqtvirtualkeyboard", "libqvnc")

parts = []
for name in ("cutline", "cutline-cli"):
    script = Path(workpath, f"start-{name}.py")
    script.write_text(Path(sys.executable).with_name(name).read_text())
    found = Analysis([script], datas=datas, binaries=binaries, hiddenimports=modules, excludes=unused)
    program = EXE(
        PYZ(found.pure), found.scripts, exclude_binaries=True, name=name, contents_directory="runtime"
    )
    kept = [entry for entry in found.binaries if not any(word in entry[0] for word in plugins)]
    parts += [program, kept, found.datas]
COLLECT(*parts, name="cutline")
