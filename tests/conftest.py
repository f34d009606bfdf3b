import os
import sys
from importlib import import_module
from pathlib import Path

import pytest

from cutline.engine.studies.registry import STUDIES, Chapter, Inclusion, Study, Tab
from cutline.gui.app.launch import check_display

os.environ["QT_QPA_PLATFORM"] = "offscreen"


SLOW_FOLDERS = [Path(__file__).parent / name for name in ("gui", "engine/report")]


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if any(map(item.path.is_relative_to, SLOW_FOLDERS)):
            item.add_marker(pytest.mark.slow)


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """Cutline's own folder, new for each test."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("CUTLINE_HOME", str(folder))
    return folder


@pytest.fixture
def census_study(monkeypatch):
    """Register the sample study, with its modules where the registry looks for them."""
    for place, name in (
        ("engine.studies.census.command", "command"),
        ("engine.studies.census.chapter", "chapter"),
        ("gui.studies.census", "panel"),
    ):
        module = import_module(f"support.sample_study.{name}")
        monkeypatch.setitem(sys.modules, f"cutline.{place}", module)
    study = Study(
        "census",
        command="count",
        chapter=Chapter("Census of components", Inclusion.ON_REQUEST),
        tab=Tab("Census", "Cens&us"),
    )
    STUDIES.append(study)
    yield
    STUDIES.remove(study)


# Even off screen Qt needs some system libraries, and pytest-qt would fail without naming them.
if reason := check_display():
    raise pytest.UsageError(reason)
