"""The example designs that ship with the program."""

import json
from pathlib import Path

from cutline import resources
from cutline.engine.files.design_file import SUFFIX
from cutline.engine.model.errors import CutlineError, quoted

FIRST = "radial"


def example_names() -> list[str]:
    """The one to start with comes first."""
    names = [path.stem for path in resources.EXAMPLES.glob(f"*{SUFFIX}")]
    return sorted(names, key=lambda name: (name != FIRST, name))


def example_titles() -> dict[str, str]:
    return {name: json.loads(example_path(name).read_bytes())["title"] for name in example_names()}


def example_path(name: str) -> Path:
    if name not in example_names():
        known = ", ".join(example_names())
        raise CutlineError(f"There is no example {quoted(name)}. The examples are {known}.")
    return resources.EXAMPLES / f"{name}{SUFFIX}"
