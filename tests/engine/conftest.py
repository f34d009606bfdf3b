import pytest

from cutline.engine.cli.main import run


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def call(*arguments):
        return run(arguments), *capsys.readouterr()

    return call
