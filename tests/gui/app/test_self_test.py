"""`cutline --self-test` passes on a sound installation, and fails on a broken one."""

import pytest

SELF_TEST = """
import sys
from cutline.gui.app import launch

def refuse(event, _):
    if event in ("socket.connect", "socket.bind", "socket.getaddrinfo", "socket.sendto"):
        raise RuntimeError(event)

sys.addaudithook(refuse)
sys.argv[1:] = ["--self-test"]
{break_something}
sys.exit(launch.main())
"""


def test_the_self_test_passes_with_no_connection_and_leaves_only_its_log(run_script, home):
    done = run_script(SELF_TEST.format(break_something=""))
    assert (done.returncode, done.stdout.splitlines()[-1]) == (0, "The self-test passed.")
    assert [path.read_text(encoding="utf-8") for path in home.iterdir()] == [done.stdout]


@pytest.mark.parametrize(
    ("break_something", "expected"),
    [
        (
            "from cutline.gui.app import self_test; self_test._PUBLISHED = 0.0159, 0.078",
            "main busbar has",
        ),
        ("from cutline.gui.dialogs import manual; manual.FOLDER /= 'gone'", "FileNotFoundError"),
    ],
)
def test_the_self_test_fails_when_something_is_broken(run_script, break_something, expected):
    done = run_script(SELF_TEST.format(break_something=break_something))
    assert done.returncode == 1
    assert expected in done.stdout
