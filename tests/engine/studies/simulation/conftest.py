import pytest

from cutline.engine.studies.simulation import batches


@pytest.fixture(autouse=True)
def one_core(monkeypatch):
    monkeypatch.setattr(batches, "count_cores", lambda: 1)
