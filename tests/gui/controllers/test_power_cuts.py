"""The laptop loses power, the disk fills, someone else saves: no work is lost."""

import errno
import os
import random
import subprocess
import sys
import time

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QMessageBox

from cutline.engine import load_design
from cutline.engine.storage.backup import backup_of
from cutline.engine.storage.examples import example_path
from cutline.gui.app import application, crash_handler
from cutline.gui.controllers.recovery import any_left_behind
from support.user import CTRL

Key = Qt.Key
RADIAL = example_path("radial").read_bytes()

SAVING = """
import itertools, pathlib, sys
from msgspec.structs import replace
from cutline.engine import load_design
from cutline.engine.storage.backup import save_keeping_backup
path, digest = pathlib.Path(sys.argv[1]), ""
design = load_design(path)
for number in itertools.count(1):
    digest, _ = save_keeping_backup(replace(design, title=str(number)), path, digest)
    print(number, flush=True)
"""
EDITING = """
import pathlib, sys
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from cutline.gui import commands
from cutline.gui.app.window import MainWindow
application, window = QApplication([]), MainWindow()
window.analyser.worker.close()
window.files.open(pathlib.Path(sys.argv[1]))
window.document.select(["Utility"])
window.recovery.troubled.connect(lambda words: print(words or "kept", flush=True))
timer = QTimer(interval=20, timeout=lambda: commands.nudge(window.document, (0, -1), False))
timer.start()
application.exec()
"""


@pytest.fixture
def site(tmp_path):
    path = tmp_path / "site.cutline"
    path.write_bytes(RADIAL)
    return path


def running(script, path):
    return subprocess.Popen([sys.executable, "-c", script, path], stdout=subprocess.PIPE, text=True)


def edit(user, site):
    user.window.files.open(site)
    user.drag("G1", (40, 10))
    return user.design


@pytest.mark.parametrize("seed", range(6))
def test_killed_while_saving(site, seed):
    with running(SAVING, site) as process:
        assert [process.stdout.readline() for _ in range(2)] == ["1\n", "2\n"]
        time.sleep(random.Random(seed).uniform(0, 0.03))
        process.kill()
        finished = int(["2", *process.stdout.read().split()][-1])
    saved, backup = (int(load_design(path).title) for path in (site, backup_of(site)))
    assert saved in (finished, finished + 1)
    assert backup in (saved - 1, saved)


@pytest.mark.parametrize("wiped_lock", [False, True])
def test_killed_while_editing(user, site, home, wiped_lock):
    with running(EDITING, site) as process:
        try:
            assert process.stdout.readline() == "kept\n"
            assert not any_left_behind()  # Its window is still open.
        finally:
            process.kill()
    for lock in home.glob("recovery/*.lock") if wiped_lock else ():
        lock.write_bytes(bytes(40))
    assert site.read_bytes() == RADIAL
    user.will_answer("Ask later", "Recover")
    assert not user.window.recovery.offer()
    application.begin(user.window, site)
    assert user.design.by_id["Utility"].at[1] < load_design(site).by_id["Utility"].at[1]
    assert user.window.isWindowModified()
    assert len(list(home.glob("recovery/*.cutline"))) == 1
    user.press(Key.Key_S, CTRL)
    assert load_design(site) == user.design
    user.wait_until(lambda: not list(home.glob("recovery/*")))


def test_a_damaged_recovery_copy_is_set_aside(user, home):
    (home / "recovery").mkdir()
    (home / "recovery" / "old.cutline").write_bytes(RADIAL[:900])
    application.begin(user.window, None)
    assert "damaged" in user.messages[0]
    assert (home / "recovery" / "old.damaged").read_bytes() == RADIAL[:900]


def test_autosave_says_when_it_cannot_work(radial, home):
    (home / "recovery").write_text("in the way")
    radial.drag("G1", (40, 10))
    radial.wait_until(radial.window.warning.isVisible)
    assert "Autosave is not working" in radial.window.warning.text()


@pytest.mark.parametrize(
    "damaged", [bytes(len(RADIAL)), RADIAL[:2000], b""], ids=["zeros", "cut", "empty"]
)
def test_a_damaged_file_offers_its_backup_and_never_replaces_that(user, site, damaged):
    edit(user, site)
    user.press(Key.Key_S, CTRL)
    site.write_bytes(damaged)
    user.will_answer("Open the backup")
    user.window.files.open(site)
    assert user.design == load_design(example_path("radial"))
    assert user.window.isWindowModified()
    user.press(Key.Key_S, CTRL)
    assert site.read_bytes() == backup_of(site).read_bytes() == RADIAL
    assert site.with_name("site (damaged).cutline").read_bytes() == damaged


def test_a_file_changed_by_someone_else_is_not_overwritten_unasked_nor_lost(user, site):
    mine, theirs = edit(user, site), RADIAL.replace(b'"title": "', b'"title": "Their ')
    site.write_bytes(theirs)
    user.will_answer("Cancel", "Replace it")
    user.press(Key.Key_S, CTRL)
    assert "changed by someone else" in user.messages[0]
    assert (site.read_bytes(), user.window.isWindowModified()) == (theirs, True)
    user.press(Key.Key_S, CTRL)
    assert load_design(site) == mine
    assert site.with_name("site (changed elsewhere).cutline").read_bytes() == theirs


@pytest.mark.parametrize(
    ("code", "words"),
    [(errno.ENOSPC, "disk is full"), (errno.EACCES, "read-only"), (errno.EIO, "Was it removed")],
)
def test_a_drive_that_fails_says_why_and_offers_another(user, site, monkeypatch, code, words):
    mine, fsync = edit(user, site), os.fsync
    elsewhere = site.parent / "other drive"
    elsewhere.mkdir()

    def failing(descriptor):
        if any(
            os.path.samestat(os.fstat(descriptor), f.stat()) for f in site.parent.glob(".*.tmp")
        ):
            raise OSError(code, os.strerror(code))
        fsync(descriptor)

    monkeypatch.setattr(os, "fsync", failing)
    user.will_answer("Save elsewhere…", elsewhere / "site")
    user.press(Key.Key_S, CTRL)
    assert words in user.messages[0]
    assert (site.read_bytes(), load_design(elsewhere / "site.cutline")) == (RADIAL, mine)
    assert {path.name for path in site.parent.iterdir()} == {"site.cutline", "other drive"}


def test_discarding_leaves_no_recovery_copy(user, site, home):
    edit(user, site)
    user.wait_until(lambda: list(home.glob("recovery/*.cutline")))
    user.will_answer(QMessageBox.StandardButton.Discard)
    user.window.close()
    assert list(home.glob("recovery/*")) == []


@pytest.mark.qt_no_exception_capture
def test_a_fault_saves_a_copy_writes_a_log_and_says_where(radial, home, monkeypatch):
    radial.drag("G1", (40, 10))
    guard = crash_handler.CrashHandler(
        lambda: [radial.window.recovery.keep_now()], QApplication.instance()
    )
    monkeypatch.setattr(sys, "excepthook", guard.catch)
    monkeypatch.setattr(radial.window.canvas, "cancel", lambda: 1 / 0)
    radial.window.commands.by_id["select_all"].trigger()
    radial.wait_until(lambda: radial.messages)
    (copy,) = home.glob("rescued/*.cutline")
    assert load_design(copy) == radial.design
    assert "ZeroDivisionError" in crash_handler.log_path().read_text(encoding="utf-8")
    assert str(copy) in radial.messages[0] and str(crash_handler.log_path()) in radial.messages[0]
