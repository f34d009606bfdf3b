"""Every action, declared once. The menus, the toolbar and the tooltips follow from this table."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from cutline.engine.drawing import edits
from cutline.engine.export.formats import FORMATS
from cutline.engine.files.examples import example_titles
from cutline.engine.model.design import Design
from cutline.engine.version import program
from cutline.gui import clipboard, commands, dialogs, preferences, theme
from cutline.gui.figures.country import choose_country
from cutline.gui.panels.palette import NOTE
from cutline.gui.panels.widgets import menu_text
from cutline.symbols.standards import STANDARDS

if TYPE_CHECKING:
    from cutline.gui.window import MainWindow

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

_FILE, _EDIT, _ARRANGE = ("&File",), ("&Edit",), ("&Arrange",)
_DESIGN, _VIEW, _HELP = ("&Design",), ("&View",), ("&Help",)
_FIGURES = ("Fi&gures",)
RECENT = (*_FILE, "Open &recent")

_ABOUT = (
    "{program}\n\nReliability of power designs, by minimal cut sets.\n\n"
    "Built with Qt for Python (LGPL), OxiDD, NetworkX, NumPy, ReportLab, openpyxl and ezdxf. "
    "Set in DejaVu Sans."
)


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


def declare(window: "MainWindow") -> list[Action]:
    return [a for menu in (_file, _edit, _arrange, _design, _figures, _view) for a in menu(window)]


# fmt: off
def _file(w: "MainWindow") -> list[Action]:
    files = w.files

    def may_export() -> bool:
        return bool(w.document.design.components) and not w.exports.busy

    return [
        Action("new", _FILE, "&New", ("Ctrl+N",), files.new),
        Action("new_window", _FILE, "New &window", ("Ctrl+Shift+N",), w.another),
        Action("open", _FILE, "&Open…", ("Ctrl+O",), files.choose_and_open),
        Action("forget_recent", RECENT, "Clear this list", (),
               partial(preferences.remember, "recent", "")),
        *(Action(f"example_{name}", (*_FILE, "Open e&xample"), menu_text(title, 60),
                 (), partial(files.open_example, name))
          for name, title in example_titles().items()),
        Action("save", _FILE, "&Save", ("Ctrl+S",), files.save, apart=True),
        Action("save_as", _FILE, "Save &as…", ("Ctrl+Shift+S", "F12"), files.save_as),
        Action("project", _FILE, "Pro&ject and report…", ("Ctrl+J",), w.edit_project, apart=True),
        Action("preview", _FILE, "&Preview and print…", ("Ctrl+P",), w.preview,
               lambda: w.document.design.components, short="Report"),
        Action("report", _FILE, "&Export PDF report…", ("Ctrl+E",), w.exports.report, may_export),
        *(Action(f"export{ending}", (*_FILE, "Export o&ther"), f"{kind}…", (),
                 partial(w.exports.other, ending), may_export) for ending, kind in FORMATS.items()),
        Action("close", _FILE, "&Close window", ("Ctrl+W",), w.close, apart=True),
        Action("quit", _FILE, "&Quit", ("Ctrl+Q",), w.close_all),
    ]


def _edit(w: "MainWindow") -> list[Action]:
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
        Action("undo", _EDIT, "&Undo", ("Ctrl+Z",), history.undo, history.canUndo),
        Action("redo", _EDIT, "&Redo", ("Ctrl+Y", "Ctrl+Shift+Z"), history.redo, history.canRedo),
        Action("cut", _EDIT, "Cu&t", ("Ctrl+X", "Shift+Del"), partial(clipboard.cut, document),
               drawn, True),
        Action("copy", _EDIT, "&Copy", ("Ctrl+C", "Ctrl+Ins"), partial(clipboard.copy, document),
               drawn),
        Action("picture", _EDIT, "Copy as p&icture", ("Ctrl+Shift+C",),
               partial(clipboard.copy_picture, document, w.analyser),
               lambda: document.design.components),
        Action("paste", _EDIT, "&Paste", ("Ctrl+V", "Shift+Ins"), adding(paste)),
        Action("duplicate", _EDIT, "Dup&licate", ("Ctrl+D",),
               adding(partial(commands.duplicate, document)), drawn),
        Action("side_b", _EDIT, "Duplicate as side &B", ("Ctrl+B",),
               adding(partial(commands.duplicate_as_side_b, document)),
               lambda: document.design.components),
        Action("delete", _EDIT, "&Delete", ("Del", "Backspace"), partial(commands.delete, document),
               lambda: document.selection),
        Action("rename", _EDIT, "Re&name", ("F2",), w.rename,
               lambda: len(document.selection) == 1 and not document.wires),
        Action("select_all", _EDIT, "Select &all", ("Ctrl+A",),
               partial(commands.select_all, document), apart=True),
        Action("select_alike", _EDIT, "Select all of this &kind", ("Ctrl+Shift+A",),
               partial(commands.select_alike, document), lambda: document.components),
        Action("find", _EDIT, "&Find by tag", ("Ctrl+F",), w.finder.start),
    ]


def _arrange(w: "MainWindow") -> list[Action]:
    document = w.document

    def shaping(name: str, label: str, key: str, change: Callable[..., Design], least: int = 1,
                apart: bool = False, short: str = "") -> Action:
        run = partial(commands.reshape, document, short or label.replace("&", ""), change)
        return Action(name, _ARRANGE, label, (key,) if key else (), run,
                      lambda: len(document.components) >= least, apart, short)

    def arrange() -> None:
        with dialogs.waiting():
            commands.arrange(document)
        w.canvas.keep_in_sight(document.components or document.design.by_id)

    return [
        Action("arrange", _ARRANGE, "&Arrange the selection, or everything", ("Ctrl+L",), arrange,
               lambda: document.design.components, short="Arrange"),
        shaping("rotate", "R&otate", "R", edits.rotated, apart=True),
        shaping("mirror", "&Mirror left for right", "M", edits.mirrored, short="Mirror"),
        shaping("flip", "&Flip top for bottom", "V", edits.flipped, short="Flip"),
        shaping("align_column", "Align in a &column", "Shift+C", partial(edits.aligned, axis=0), 2,
                apart=True),
        shaping("align_row", "Align in a &row", "Shift+R", partial(edits.aligned, axis=1), 2),
        shaping("spread_across", "Distribute acro&ss", "", partial(edits.distributed, axis=0), 3),
        shaping("spread_down", "Distribute &down", "", partial(edits.distributed, axis=1), 3),
        Action("labels", _ARRANGE, "Put &labels back", (), partial(commands.reset_labels, document),
               lambda: any(document.design.by_id[t].label_offset for t in document.components),
               True),
        Action("reroute", _ARRANGE, "Reroute &wire", (), partial(commands.reroute, document),
               lambda: document.wires),
        Action("reference", _ARRANGE, "Show wire as a r&eference", (),
               partial(commands.make_references, document),
               lambda: any(not wire.stubs for wire in document.wires)),
    ]


def _design(w: "MainWindow") -> list[Action]:
    document = w.document

    def points() -> list[str]:
        return commands.selected_points(document)

    def uses(standard: str) -> bool:
        return document.design.symbols == standard

    return [
        Action("add", _DESIGN, "&Add a symbol by name", ("A",), w.stock.start_search),
        Action("wire", _DESIGN, "Draw a &wire", ("W",), w.canvas.start_wire, short="Wire"),
        Action("note", _DESIGN, "Add a &note", ("T",), partial(w.stock.symbols.pick_up, NOTE)),
        Action("study", _DESIGN, "&Study this point", ("S",),
               lambda: w.analyser.choose(points()[0]),
               lambda: len(document.selection) == 1 and points(), True),
        Action("what_if", _DESIGN, "What &if", ("I",), w.what_if.toggle,
               lambda: document.design.components or w.what_if.active,
               checked=lambda: w.what_if.active),
        Action("review", _DESIGN, "&Review", ("Ctrl+R",), partial(w.drawer.toggle, "Review")),
        Action("simulate", _DESIGN, "Si&mulate", (), partial(w.drawer.toggle, "Simulate")),
        Action("size", _DESIGN, "Si&ze a plant…", (), w.size_plant),
        Action("baseline", _DESIGN, "Pin as &baseline", (), w.options.toggle_baseline,
               lambda: w.options.can_toggle, checked=lambda: w.options.baseline is not None),
        Action("common_cause", _DESIGN, "Make a &common cause of the selection", (),
               partial(commands.make_common_cause, document), lambda: document.components, True),
        Action("group", _DESIGN, "Make a &group of the selected loads", (),
               partial(commands.make_group, document), lambda: len(points()) > 1),
        *(Action(standard, _DESIGN, f"{standard.upper()} symbols", (),
                 partial(commands.use_symbols, document, standard), apart=not number,
                 checked=partial(uses, standard)) for number, standard in enumerate(STANDARDS)),
    ]


def _figures(w: "MainWindow") -> list[Action]:
    document = w.document

    # Each is imported late: start-up time counts.
    def parts(name: str) -> None:
        from cutline.gui.figures import parts

        if name == "import":
            parts.import_parts(w)
            document.selected.emit()
        else:
            (parts.show_library if name == "show" else parts.update_design)(document, w)

    def outage_log() -> None:
        from cutline.gui.figures.outage_log import read_outage_log

        read_outage_log(document, w)

    return [
        Action("country", _FIGURES, "&Country of the site…", (),
               partial(choose_country, document, w)),
        Action("outage_log", _FIGURES, "Read an &outage log…", (), outage_log,
               lambda: any(c.kind == "utility" for c in document.design.components)),
        Action("library", _FIGURES, "Part &library…", ("Ctrl+K",), partial(parts, "show"),
               apart=True),
        Action("import_parts", _FIGURES, "&Import a parts list…", (), partial(parts, "import")),
        Action("update", _FIGURES, "&Update the design from the library…", (),
               partial(parts, "update"), lambda: document.design.components),
    ]


def _view(w: "MainWindow") -> list[Action]:
    canvas = w.canvas
    looking = partial(Action, only_looks=True)
    return [
        looking("zoom_in", _VIEW, "Zoom &in", ("Ctrl++", "Ctrl+="), partial(canvas.zoom_by, 1.25)),
        looking("zoom_out", _VIEW, "Zoom &out", ("Ctrl+-",), partial(canvas.zoom_by, 0.8)),
        looking("fit", _VIEW, "&Fit the drawing", ("Ctrl+0", "F"), canvas.fit, short="Fit"),
        Action("table", _VIEW, "&Table of components", ("Ctrl+T",),
               partial(w.drawer.toggle, "Components"), apart=True),
        *(looking(f"theme_{name}", (*_VIEW, "&Colours"), words, (), partial(theme.choose, name),
                  checked=partial(theme.is_chosen, name)) for name, words in theme.CHOICES.items()),
        Action("keys", _HELP, "&Keys and gestures", ("F1",), lambda: w.commands.show_keys()),
        Action("about", _HELP, "&About Cutline", (),
               lambda: dialogs.tell(w, _ABOUT.format(program=program()))),
    ]
# fmt: on
