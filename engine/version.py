"""The name and version of the program."""

from functools import cache


@cache
def name_and_version() -> str:
    """Return the name with the installed version, such as "Cutline 0.1.0"."""
    from importlib.metadata import version  # Imported late: it takes a twentieth of a second.

    return f"Cutline {version('cutline')}"
