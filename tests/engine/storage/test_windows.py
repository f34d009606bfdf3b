"""What differs on Windows, with its behaviour supposed."""

import io
import sys
from pathlib import Path

import pytest

from cutline.engine.cli.main import main
from cutline.engine.model.errors import CutlineError
from cutline.engine.storage import atomic_write
from cutline.engine.storage.design_file import design_text
from support.designs import case


@pytest.fixture(autouse=True)
def windows(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(atomic_write.time, "sleep", lambda _: None)
    monkeypatch.setattr("gc.disable", lambda: None)
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(("refusals", "left"), [(2, b"new"), (99, b"old")])
def test_a_file_that_is_held_open_is_waited_for_and_never_lost(monkeypatch, refusals, left):
    answers, replace, path = iter(range(refusals, -1, -1)), Path.replace, Path("Étude 1.cutline")

    def held(scratch, target):
        if next(answers):
            raise PermissionError(13, "Access is denied")
        return replace(scratch, target)

    path.write_bytes(b"old")
    monkeypatch.setattr(Path, "replace", held)
    if left == b"new":
        atomic_write.write_atomically(path, b"new")
    else:
        with pytest.raises(CutlineError, match="open in another program"):
            atomic_write.write_atomically(path, b"new")
    assert [each.read_bytes() for each in Path().iterdir()] == [left]


def test_a_star_is_expanded_and_redirected_output_is_utf_8(monkeypatch):
    for name in ("Ọyọ 1", "Ọyọ 2"):
        Path(f"{name}.cutline").write_text(design_text(case("radial")), encoding="utf-8")
    monkeypatch.setattr(sys, "argv", ["cutline-cli", "analyse", "*.cutline"])
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(printed := io.BytesIO(), "cp1252"))
    assert main() == 0
    assert printed.getvalue().decode().count("Ọyọ") == 2
