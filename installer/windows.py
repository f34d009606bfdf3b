"""Builds the Windows installer and the portable zip, on any system that has NSIS."""

import argparse
import hashlib
import io
import shutil
import tempfile
import urllib.request
import zipfile
from importlib.resources import files
from pathlib import Path

from bundle import DIST, HERE, ICON, PROJECT, VERSION, announce, pip, run, wheel_in, write_notices
from PIL import Image

PYTHON_URL = "https://www.python.org/ftp/python/3.11.9/python-3.11.9-embed-amd64.zip"
PYTHON_SHA256 = "009d6bf7e3b2ddca3d784fa09f90fe54336d5b60f0e0f305c37f400bf83cfd3b"

# The newest that start under Wine 8, so that what is shipped is what was tested. In this Qt, the
# PDF viewer is among the add-ons.
TESTED = {
    "PySide6-Essentials": "PySide6-Essentials==6.9.3",
    "PySide6-Pdf": "PySide6-Addons==6.9.3",
    "numpy": "numpy==1.26.4",
}
QT_MODULES = ("Core", "Gui", "Widgets", "Network", "Pdf", "PdfWidgets", "PrintSupport")
QT_KEPT = (
    *("*.py", "pyside6.abi3.dll", "msvcp140*.dll", "vcruntime140*.dll", "support/**/*.py"),
    *("plugins/platforms/qwindows.dll", "plugins/platforms/qoffscreen.dll"),
    "translations/qtbase_fr.qm",
    *(name for module in QT_MODULES for name in (f"Qt{module}.pyd", f"Qt6{module}.dll")),
)
UNUSED = (
    *("bin", "share", "**/tests", "**/*.pyi", "**/*.lib", "**/*.a", "PIL/_avif*", "numpy/f2py"),
    *("shiboken6/vcamp*", "shiboken6/vccorlib*", "shiboken6/vcomp*", "../*sqlite3*", "../_msi*"),
)
PROGRAMS = {
    "Cutline.exe": ("w64.exe", "pythonw.exe", PROJECT["gui-scripts"]["cutline"]),
    "cutline-cli.exe": ("t64.exe", "python.exe", PROJECT["scripts"]["cutline-cli"]),
}


def official_python() -> bytes:
    try:
        with urllib.request.urlopen(PYTHON_URL, timeout=60) as reply:
            content: bytes = reply.read()
    except OSError as error:
        raise SystemExit(f"Cannot fetch {PYTHON_URL} ({error}). Give it with --python.") from error
    if hashlib.sha256(content).hexdigest() != PYTHON_SHA256:
        raise SystemExit(f"{PYTHON_URL} is not the file that was expected.")
    return content


def unpack_python(content: bytes, runtime: Path) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        for member in (member for member in archive.infolist() if not member.is_dir()):
            (runtime / Path(member.filename).name).write_bytes(archive.read(member))
    if not (runtime / "python311.dll").exists():
        raise SystemExit("That is not the embeddable package of Python 3.11.")
    # This file is the whole search path: nothing on the user's machine is imported.
    (runtime / "python311._pth").write_text("python311.zip\n.\npackages\n", encoding="ascii")


def remove(path: Path) -> None:
    shutil.rmtree(path) if path.is_dir() else path.unlink(missing_ok=True)


def install_packages(site: Path, wheel: Path) -> None:
    needs = [
        next((pin for name, pin in TESTED.items() if need.startswith(name)), need)
        for need in PROJECT["dependencies"]
    ]
    target = ("--platform", "win_amd64", "--python-version", "3.11", "--only-binary=:all:")
    options = ("install", *target, "--no-compile", "--no-warn-conflicts", "--target")
    pip(*options, site, *needs)
    pip(*options, site, "--no-deps", "--upgrade", wheel)
    qt = site / "PySide6"
    kept = {path for pattern in QT_KEPT for path in qt.glob(pattern)}
    holders = {folder for path in kept for folder in path.parents}
    unused = [path for pattern in UNUSED for path in site.glob(pattern)]
    for path in (*unused, *(path for path in [*qt.rglob("*")] if path not in kept | holders)):
        remove(path)


def write_programs(folder: Path) -> None:
    """As pip does: a launcher, a line that names the interpreter, and the script in a zip."""
    for name, (launcher, python, entry) in PROGRAMS.items():
        module, function = entry.split(":")
        script = io.BytesIO()
        with zipfile.ZipFile(script, "w") as archive:
            code = f"from {module} import {function}\nraise SystemExit({function}())\n"
            archive.writestr("__main__.py", code)
        line = f"#!<launcher_dir>\\runtime\\{python}\r\n".encode()
        stub = files("distlib").joinpath(launcher).read_bytes()
        (folder / name).write_bytes(stub + line + script.getvalue())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--python", type=Path, metavar="ZIP", help=f"a local copy of {PYTHON_URL}")
    given = parser.parse_args().python
    if not shutil.which("makensis"):
        raise SystemExit("NSIS is missing. On Debian or Ubuntu: sudo apt install nsis")
    python = given.read_bytes() if given else official_python()
    DIST.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch)
        folder, runtime = work / "Cutline", work / "Cutline" / "runtime"
        runtime.mkdir(parents=True)
        unpack_python(python, runtime)
        install_packages(runtime / "packages", wheel_in(work))
        write_programs(folder)
        write_notices(folder, runtime / "packages", [runtime / "LICENSE.txt"])
        Image.open(ICON).save(runtime / "cutline.ico")
        setup = DIST / f"Cutline-{VERSION}-setup.exe"
        names = {"SOURCE": folder, "OUTPUT": setup, "VERSION": VERSION}
        defined = (f"-D{name}={value}" for name, value in names.items())
        run("makensis", "-V2", "-INPUTCHARSET", "UTF8", *defined, HERE / "cutline.nsi")
        portable = shutil.make_archive(f"{DIST}/Cutline-{VERSION}-portable", "zip", work, "Cutline")
    announce(setup, Path(portable))


if __name__ == "__main__":
    main()
