"""A power cut during a save leaves a whole file and a whole backup."""

import random
import subprocess
import sys
import time

import pytest

from cutline.engine import load_design
from cutline.engine.storage.backup import backup_path_of
from cutline.engine.storage.examples import example_path

RADIAL = example_path("radial").read_bytes()

SAVING = """
import itertools, pathlib, sys
from msgspec.structs import replace
from cutline.engine import load_design
from cutline.engine.storage.backup import save_with_backup
path, digest = pathlib.Path(sys.argv[1]), ""
design = load_design(path)
for number in itertools.count(1):
    digest, _ = save_with_backup(replace(design, title=str(number)), path, digest)
    print(number, flush=True)
"""


@pytest.fixture
def site(tmp_path):
    path = tmp_path / "site.cutline"
    path.write_bytes(RADIAL)
    return path


def start_script(script, path):
    return subprocess.Popen([sys.executable, "-c", script, path], stdout=subprocess.PIPE, text=True)


@pytest.mark.parametrize("seed", range(6))
def test_killed_while_saving(site, seed):
    with start_script(SAVING, site) as process:
        assert [process.stdout.readline() for _ in range(2)] == ["1\n", "2\n"]
        time.sleep(random.Random(seed).uniform(0, 0.03))
        process.kill()
        finished = int(["2", *process.stdout.read().split()][-1])
    saved, backup = (int(load_design(path).title) for path in (site, backup_path_of(site)))
    assert saved in (finished, finished + 1)
    assert backup in (saved - 1, saved)
