"""The command line on Windows, whose behaviour is imitated."""

import io
import sys
from pathlib import Path

import pytest

from cutline.engine.cli.main import main
from cutline.engine.storage.design_file import design_text
from support.designs import case


@pytest.fixture(autouse=True)
def windows(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr("gc.disable", lambda: None)
    monkeypatch.chdir(tmp_path)


def test_a_star_is_expanded_and_redirected_output_is_utf_8(monkeypatch):
    for name in ("Ọyọ 1", "Ọyọ 2"):
        Path(f"{name}.cutline").write_text(design_text(case("radial")), encoding="utf-8")
    monkeypatch.setattr(sys, "argv", ["cutline-cli", "analyse", "*.cutline"])
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(printed := io.BytesIO(), "cp1252"))
    assert main() == 0
    assert printed.getvalue().decode().count("Ọyọ") == 2
