"""What both installers need: the project's facts, a build of it, and the notices."""

import shutil
import subprocess
import sys
import tomllib
from collections.abc import Iterable
from importlib.metadata import Distribution
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
DIST = ROOT / "dist"
ICON = ROOT / "resources" / "icons" / "cutline.png"
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
VERSION: str = PROJECT["version"]

_NOTICE_NAMES = ("licen", "copying", "notice", "authors")


def run(*command: str | Path) -> None:
    if subprocess.run(command, check=False).returncode:
        raise SystemExit(f"This failed: {' '.join(map(str, command))}")


def pip(*arguments: str | Path, python: str | Path = sys.executable) -> None:
    run(python, "-m", "pip", "--quiet", "--disable-pip-version-check", *arguments)


def wheel_in(work: Path) -> Path:
    """Built from a copy, so that nothing left from an earlier build gets in."""
    unwanted = shutil.ignore_patterns(".*", "build", "dist", "tests", "*.egg-info", "__pycache__")
    shutil.copytree(ROOT, work / "source", ignore=unwanted)
    pip("wheel", "--no-deps", "--wheel-dir", work, work / "source")
    return next(work.glob("cutline-*.whl"))


def write_notices(folder: Path, site: Path, more: Iterable[Path] = ()) -> None:
    """NOTICES.txt, and a folder with the licences of each package in `site`."""
    licences, lines = folder / "licences", []
    shutil.copytree(HERE / "licences", licences)
    shutil.copy(ROOT / "resources" / "fonts" / "LICENSE.txt", licences / "DejaVu.txt")
    for path in more:
        shutil.copy(path, licences / f"{path.parent.name}-{path.name}")
    for package in sorted(Distribution.discover(path=[str(site)]), key=lambda p: p.name.lower()):
        if package.name in ("cutline", "pip", "setuptools"):
            continue
        said = (package.metadata.get_all(key) or [] for key in ("License-Expression", "License"))
        terms = next((text for texts in said for text in texts if len(text) < 100), "")
        lines.append(f"  {package.name} {package.version}{f': {terms}' if terms else ''}")
        for file in package.files or ():
            wanted = any(name in file.name.lower() for name in _NOTICE_NAMES)
            if wanted and ".dist-info" in str(file) and "Commercial" not in file.name:
                shutil.copy(str(file.locate()), licences / f"{package.name}-{file.name}")
    text = (HERE / "NOTICES.txt").read_text(encoding="utf-8")
    (folder / "NOTICES.txt").write_text(text + "\n".join(lines) + "\n", encoding="utf-8")


def announce(*paths: Path) -> None:
    for path in paths:
        print(f"{path}  {path.stat().st_size / 1e6:.1f} MB")
