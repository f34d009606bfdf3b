"""The example designs that ship with the program."""

import json
from pathlib import Path

from msgspec.structs import replace

from cutline import resources
from cutline.engine.model.design import Design, Note
from cutline.engine.model.errors import CutlineError, quoted
from cutline.engine.storage.design_file import SUFFIX
from cutline.engine.text.translation import tr, translate_example

FIRST = "radial"


def example_names() -> list[str]:
    """The one to start with comes first."""
    names = [path.stem for path in resources.EXAMPLES.glob(f"*{SUFFIX}")]
    return sorted(names, key=lambda name: (name != FIRST, name))


def example_titles() -> dict[str, str]:
    return {name: json.loads(example_path(name).read_bytes())["title"] for name in example_names()}


def in_present_language(design: Design) -> Design:
    """Only the words of a shipped example change."""
    notes = tuple(Note(translate_example(note.text), note.at) for note in design.notes)
    title, description = translate_example(design.title), translate_example(design.description)
    return replace(design, title=title, description=description, notes=notes)


def example_path(name: str) -> Path:
    if name not in example_names():
        known = ", ".join(example_names())
        raise CutlineError(
            tr(
                "There is no example {name}. The examples are {known}.",
                name=quoted(name),
                known=known,
            )
        )
    return resources.EXAMPLES / f"{name}{SUFFIX}"
