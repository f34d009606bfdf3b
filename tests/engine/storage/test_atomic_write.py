"""Writing a file on Windows, whose behaviour is imitated."""

import sys
from pathlib import Path

import pytest

from cutline.engine.model.errors import CutlineError
from cutline.engine.storage import atomic_write


@pytest.fixture(autouse=True)
def windows(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(atomic_write.time, "sleep", lambda _: None)
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(("refusals", "content"), [(2, b"new"), (99, b"old")])
def test_a_file_that_is_held_open_is_waited_for_and_never_lost(monkeypatch, refusals, content):
    refusals_left = iter(range(refusals, -1, -1))
    replace = Path.replace
    path = Path("Étude 1.cutline")

    def replace_unless_held(temporary, target):
        if next(refusals_left):
            raise PermissionError(13, "Access is denied")
        return replace(temporary, target)

    path.write_bytes(b"old")
    monkeypatch.setattr(Path, "replace", replace_unless_held)
    if content == b"new":
        atomic_write.write_atomically(path, b"new")
    else:
        with pytest.raises(CutlineError, match="open in another program"):
            atomic_write.write_atomically(path, b"new")
    assert [file.read_bytes() for file in Path().iterdir()] == [content]
