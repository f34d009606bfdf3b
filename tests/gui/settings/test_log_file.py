"""The editor's log: what it holds, its size, and what the user is told about it."""

import logging
import platform
import re

from cutline.engine.version import name_and_version
from cutline.gui.settings.log_file import (
    MAX_LOG_BYTES,
    log_internal_error,
    log_path,
    logging_to_file,
)

LOGGER = logging.getLogger("cutline.engine.example")


def log_text():
    return log_path().read_text(encoding="utf-8")


def test_an_entry_has_the_time_version_and_platform(home, monkeypatch):
    # pytest would capture the lone surrogate too, and cannot send it between its processes.
    monkeypatch.setattr(logging.getLogger("cutline"), "propagate", False)
    with logging_to_file():
        LOGGER.debug("Too fine")
        LOGGER.info("Yaoundé %s", "\udc80")
    heading, message = log_text().strip().splitlines()
    time, rest = heading.split(", ", 1)
    assert log_path() == home / "cutline.log"
    assert re.fullmatch(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d", time)
    assert rest == f"{name_and_version()}, {platform.platform()}, INFO, cutline.engine.example"
    assert message == "Yaoundé \\udc80"


def test_the_log_stays_bounded_and_keeps_its_newest_entries(home):
    filler = "x" * (MAX_LOG_BYTES // 20)
    with logging_to_file():
        for number in range(50):
            LOGGER.info("Entry %d: %s", number, filler)
            assert log_path().stat().st_size < MAX_LOG_BYTES + 2 * len(filler)
    numbers = [int(number) for number in re.findall(r"Entry (\d+)", log_text())]
    assert len(numbers) >= 9
    assert numbers == list(range(50 - len(numbers), 50))
    assert list(home.iterdir()) == [log_path()]


def test_the_user_is_told_where_the_details_are_or_why_there_are_none():
    log_path().mkdir()
    with logging_to_file():
        assert log_internal_error("First").startswith("The log could not be written (")
        log_path().rmdir()
        assert log_internal_error("100%s") == f"The details are in {log_path()}."
    assert "100%s" in log_text()


def test_nothing_is_written_once_logging_has_ended(home):
    with logging_to_file():
        pass
    assert log_internal_error("Late") == ""
    assert list(home.iterdir()) == []
