import os
import subprocess
import sys

import pytest


@pytest.fixture
def run_script():
    """A function that runs Python code in a new process with no display, and waits for its end."""

    def run(script, **variables):
        environment = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
        return subprocess.run(
            [sys.executable, "-c", script],
            env=environment | variables,
            capture_output=True,
            encoding="utf-8",
            timeout=120,
        )

    return run
