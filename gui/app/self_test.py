"""`cutline --self-test`: the installed program does some real work, in a folder of its own."""

import contextlib
import math
import os
import sys
import tempfile
import time
import traceback
from collections.abc import Callable, Iterator
from pathlib import Path
from types import TracebackType

from msgspec.structs import replace
from PySide6.QtCore import QSize, QThread
from PySide6.QtWidgets import QApplication

from cutline.engine.export.formats import FORMATS
from cutline.engine.model.design import Contents
from cutline.engine.storage.backup import save_keeping_backup
from cutline.engine.storage.design_file import load_design
from cutline.engine.storage.examples import FIRST
from cutline.engine.studies.context import Job
from cutline.engine.version import program
from cutline.engine.worker.jobs import ExportJob
from cutline.gui.app.application import apply_style
from cutline.gui.app.window import MainWindow
from cutline.gui.dialogs.manual import Manual
from cutline.gui.settings import preferences
from cutline.gui.studies.views import Work

_PATIENCE_S = 180
_PUBLISHED = 0.01579216, 0.07806611  # The main bus in table 3-4 of Strydom (2014).


class _FailedError(Exception):
    pass


def _require(holds: object, otherwise: str) -> None:
    if not holds:
        raise _FailedError(otherwise)


def _wait(done: Callable[[], bool]) -> None:
    limit = time.monotonic() + _PATIENCE_S
    while not done():
        _require(time.monotonic() < limit, f"No answer came within {_PATIENCE_S} s.")
        QApplication.processEvents()
        QThread.msleep(10)


def _steps(window: MainWindow, folder: Path) -> Iterator[str]:
    from PySide6.QtPdf import QPdfDocument

    from cutline.gui.dialogs import (
        sizing,  # noqa: F401
    )
    from cutline.gui.dialogs.failure_data import outage_log, parts  # noqa: F401

    analyser, work = window.analyser, Work()
    work.setParent(window)

    def do(job: Job) -> None:
        work.start(job)
        _wait(lambda: not work.busy)
        _require(not work.trouble, work.trouble)

    window.show()
    window.files.open_example(FIRST)
    analyser.choose("Main")
    _wait(lambda: not analyser.busy)
    figures = analyser.result.figures if analyser.result else (0, 0)
    right = (math.isclose(*pair, rel_tol=1e-3) for pair in zip(figures, _PUBLISHED, strict=True))
    _require(all(right), f"The main bus has {figures}, not {_PUBLISHED}. {analyser.trouble}")
    _require(not window.grab().isNull(), "The window was not drawn.")
    yield f"The worker gives {figures[0]:.5f} interruptions and {figures[1]:.5f} h a year"

    design, path = window.document.design, folder / "Yaoundé, étude 1.cutline"
    for version in (replace(design, title="Earlier"), design):
        save_keeping_backup(version, path)
    _require(load_design(path) == design, "The saved design differs.")
    yield "A design is saved, replaced and opened"

    job = window.exports.report_job(path.with_suffix(".pdf"))
    contents = Contents(language="fr", also=("simulation", "mission"))
    years = replace(design.simulation, years=10_000)  # Enough for more than one process.
    design = replace(design, report=contents, simulation=years)
    do(type(job)(design, job.order, job.path))
    report = QPdfDocument()
    report.load(str(job.path))
    _require(
        "Rapport de fiabilité" in report.getAllText(0).text(), "The report is not as it should be."
    )
    _require(not report.render(0, QSize(60, 80)).isNull(), "The report cannot be shown.")
    yield f"A French report of {report.pageCount()} pages is written, with a simulation"
    report.close()

    for ending in FORMATS:
        do(ExportJob(design, "Main", path.with_suffix(ending)))
    yield f"It exports {', '.join(FORMATS)}"

    _require("Cutline" in Manual(window).page.toPlainText(), "The manual is missing.")
    yield "The manual opens"


def run() -> int:
    """The outcome is also in a file, since a program with a window may have nowhere to print."""
    log, lines, faults = preferences.home() / "self-test.log", [program()], list[BaseException]()

    def note(_: type[BaseException], error: BaseException, __: TracebackType | None) -> None:
        faults.append(error)

    sys.excepthook = note  # For a fault in a slot.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        os.environ["CUTLINE_HOME"] = name
        try:
            apply_style(QApplication(["cutline"]))
            window = MainWindow()
            try:
                lines += (f"ok: {step}." for step in _steps(window, Path(name)))
            finally:
                window.close()
        except Exception as error:
            faults.append(error)
    for fault in faults:
        plain = isinstance(fault, _FailedError)
        lines.append(f"FAILED: {fault if plain else ''.join(traceback.format_exception(fault))}")
    text = "\n".join((*lines, "The self-test failed." if faults else "The self-test passed.", ""))
    with contextlib.suppress(OSError):
        log.parent.mkdir(parents=True, exist_ok=True)
        log.write_text(text, encoding="utf-8")
    print(text.encode("ascii", "backslashreplace").decode(), end="", flush=True)
    return int(bool(faults))
