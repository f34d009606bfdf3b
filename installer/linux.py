"""Builds the Linux bundle. It runs on systems as new as the one that builds it, or newer."""

import platform
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

from bundle import DIST, HERE, ICON, VERSION, announce, pip, run, wheel_in, write_notices


def system_licences(bundle: Path) -> list[Path]:
    """Those of the system's libraries that PyInstaller took along, where dpkg can tell."""
    if not shutil.which("dpkg"):
        return []
    names = [f"*/{library.name}" for library in bundle.glob("lib*.so*") if not library.is_symlink()]
    found = subprocess.run(["dpkg", "-S", *names], capture_output=True, text=True, check=False)
    packages = sorted({line.partition(":")[0] for line in found.stdout.splitlines()})
    paths = (Path("/usr/share/doc", package, "copyright") for package in packages)
    return [path for path in paths if path.exists()]


def main() -> None:
    DIST.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch)
        python, folder = work / "venv" / "bin" / "python", work / "cutline"
        run(sys.executable, "-m", "venv", work / "venv")
        pip("install", wheel_in(work), python=python)
        site = next(work.glob("venv/lib/*/site-packages"))
        own = Path(sysconfig.get_path("stdlib"), "LICENSE.txt")
        (notices := work / "notices").mkdir()
        write_notices(notices, site, [own] if own.exists() else [])  # Before the tools come in.
        pip("install", "pyinstaller", python=python)
        places = ("--distpath", work, "--workpath", work / "build")
        run(python, "-m", "PyInstaller", "--log-level", "ERROR", *places, HERE / "cutline.spec")
        shutil.copytree(notices, folder, dirs_exist_ok=True)
        for path in system_licences(folder / "runtime"):
            shutil.copy(path, folder / "licences" / f"{path.parent.name}-{path.name}")
        for path in (ICON, HERE / "install.sh"):
            shutil.copy(path, folder)
        name = f"{DIST}/cutline-{VERSION}-linux-{platform.machine()}"
        announce(Path(shutil.make_archive(name, "gztar", work, "cutline")))


if __name__ == "__main__":
    main()
