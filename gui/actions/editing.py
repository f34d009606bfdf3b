"""The Edit and Arrange menus."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from cutline.engine.drawing.edit import transforms
from cutline.engine.model.design import Design
from cutline.engine.text.translation import tr
from cutline.gui.actions.action import ARRANGE, EDIT, Action
from cutline.gui.controllers import clipboard, edit_commands
from cutline.gui.widgets import prompts

if TYPE_CHECKING:
    from cutline.gui.app.window import MainWindow


def edit_menu(w: "MainWindow") -> list[Action]:
    document, history, canvas = w.document, w.document.history, w.canvas

    def drawn() -> bool:
        return bool(document.components or document.notes)

    def adding(command: Callable[[], None]) -> Callable[[], None]:
        def run() -> None:
            command()
            canvas.keep_in_sight(document.components)

        return run

    def paste() -> None:
        middle = canvas.visible_rect().center()
        clipboard.paste(document, canvas.pointed_cell(), (middle.x(), middle.y()))

    return [
        Action("undo", EDIT, tr("&Undo"), ("Ctrl+Z",), history.undo, history.canUndo),
        Action(
            "redo", EDIT, tr("&Redo"), ("Ctrl+Y", "Ctrl+Shift+Z"), history.redo, history.canRedo
        ),
        Action(
            "cut",
            EDIT,
            tr("Cu&t"),
            ("Ctrl+X", "Shift+Del"),
            partial(clipboard.cut, document),
            drawn,
            True,
        ),
        Action(
            "copy",
            EDIT,
            tr("&Copy"),
            ("Ctrl+C", "Ctrl+Ins"),
            partial(clipboard.copy, document),
            drawn,
        ),
        Action(
            "picture",
            EDIT,
            tr("Copy as p&icture"),
            ("Ctrl+Shift+C",),
            partial(clipboard.copy_picture, document, w.analyser),
            lambda: document.design.components,
        ),
        Action("paste", EDIT, tr("&Paste"), ("Ctrl+V", "Shift+Ins"), adding(paste)),
        Action(
            "duplicate",
            EDIT,
            tr("Dup&licate"),
            ("Ctrl+D",),
            adding(partial(edit_commands.duplicate, document)),
            drawn,
        ),
        Action(
            "side_b",
            EDIT,
            tr("Duplicate as side &B"),
            ("Ctrl+B",),
            adding(partial(edit_commands.duplicate_as_side_b, document)),
            lambda: document.design.components,
        ),
        Action(
            "delete",
            EDIT,
            tr("&Delete"),
            ("Del", "Backspace"),
            partial(edit_commands.delete, document),
            lambda: document.selection,
        ),
        Action(
            "rename",
            EDIT,
            tr("Re&name"),
            ("F2",),
            w.rename,
            lambda: len(document.selection) == 1 and not document.wires,
        ),
        Action(
            "select_all",
            EDIT,
            tr("Select &all"),
            ("Ctrl+A",),
            partial(edit_commands.select_all, document),
            apart=True,
        ),
        Action(
            "select_alike",
            EDIT,
            tr("Select all of this &kind"),
            ("Ctrl+Shift+A",),
            partial(edit_commands.select_alike, document),
            lambda: document.components,
        ),
        Action("find", EDIT, tr("&Find by tag"), ("Ctrl+F",), w.finder.start),
    ]


def arrange_menu(w: "MainWindow") -> list[Action]:
    document = w.document

    def shaping(
        name: str,
        label: str,
        key: str,
        change: Callable[..., Design],
        least: int = 1,
        apart: bool = False,
        short: str = "",
    ) -> Action:
        run = partial(edit_commands.reshape, document, short or label.replace("&", ""), change)
        return Action(
            name,
            ARRANGE,
            label,
            (key,) if key else (),
            run,
            lambda: len(document.components) >= least,
            apart,
            short,
        )

    def arrange() -> None:
        with prompts.waiting():
            edit_commands.arrange(document)
        w.canvas.keep_in_sight(document.components or document.design.by_id)

    return [
        Action(
            "arrange",
            ARRANGE,
            tr("&Arrange the selection, or everything"),
            ("Ctrl+L",),
            arrange,
            lambda: document.design.components,
            short=tr("Arrange"),
        ),
        shaping("rotate", tr("R&otate"), "R", transforms.rotated, apart=True),
        shaping(
            "mirror", tr("&Mirror left for right"), "M", transforms.mirrored, short=tr("Mirror")
        ),
        shaping("flip", tr("&Flip top for bottom"), "V", transforms.flipped, short=tr("Flip")),
        shaping(
            "align_column",
            tr("Align in a &column"),
            "Shift+C",
            partial(transforms.aligned, axis=0),
            2,
            apart=True,
        ),
        shaping(
            "align_row", tr("Align in a &row"), "Shift+R", partial(transforms.aligned, axis=1), 2
        ),
        shaping(
            "spread_across",
            tr("Distribute acro&ss"),
            "",
            partial(transforms.distributed, axis=0),
            3,
        ),
        shaping(
            "spread_down", tr("Distribute &down"), "", partial(transforms.distributed, axis=1), 3
        ),
        Action(
            "labels",
            ARRANGE,
            tr("Put &labels back"),
            (),
            partial(edit_commands.reset_labels, document),
            lambda: any(document.design.by_id[t].label_offset for t in document.components),
            True,
        ),
        Action(
            "reroute",
            ARRANGE,
            tr("Reroute &wire"),
            (),
            partial(edit_commands.reroute, document),
            lambda: document.wires,
        ),
        Action(
            "reference",
            ARRANGE,
            tr("Show wire as a r&eference"),
            (),
            partial(edit_commands.make_references, document),
            lambda: any(not wire.stubs for wire in document.wires),
        ),
    ]
