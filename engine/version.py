"""Which Cutline this is."""

from functools import cache


@cache
def program() -> str:
    from importlib.metadata import version  # Late: it takes a twentieth of a second.

    return f"Cutline {version('cutline')}"
