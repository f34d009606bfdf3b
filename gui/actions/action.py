"""What an action is, and where actions are shown."""

from collections.abc import Callable
from dataclasses import dataclass

from cutline.engine.text.translation import tr

TOOLBAR = (
    ("new", "open", "save"),
    ("undo", "redo"),
    ("wire", "rotate", "delete", "arrange"),
    ("zoom_out", "zoom_in", "fit"),
    ("what_if", "preview"),
)
CONTEXT = {
    False: (("paste", "note", "select_all"), ("arrange", "side_b"), ("picture", "fit")),
    True: (
        ("study", "rename"),
        ("cut", "copy", "duplicate", "side_b", "delete"),
        ("rotate", "mirror", "flip", "align_column", "align_row", "labels", "reroute", "reference"),
        ("select_alike", "common_cause", "group"),
    ),
}
"""By whether something is under the pointer. Only those that apply are shown."""

FILE, EDIT, ARRANGE = (tr("&File"),), (tr("&Edit"),), (tr("&Arrange"),)
DESIGN, VIEW, HELP = (tr("&Design"),), (tr("&View"),), (tr("&Help"),)
FIGURES = (tr("Fi&gures"),)
RECENT = (*FILE, tr("Open &recent"))


@dataclass(frozen=True)
class Action:
    """`menu` is a path of titles. `apart` puts a separator before it.

    One that `only_looks` leaves the tool in hand.
    """

    id: str
    menu: tuple[str, ...]
    label: str
    keys: tuple[str, ...]
    run: Callable[[], object]
    enabled: Callable[[], object] = lambda: True
    apart: bool = False
    short: str = ""
    checked: Callable[[], bool] | None = None
    only_looks: bool = False
