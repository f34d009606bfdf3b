"""Every action, declared once. The menus, the toolbar and the tooltips follow from this table."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from importlib.metadata import version
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QToolBar

from cutline.engine.files.examples import example_names
from cutline.engine.model.errors import CutlineError
from cutline.gui import commands, dialogs

if TYPE_CHECKING:
    from cutline.gui.window import MainWindow

_TOOLBAR = (
    ("new", "open", "save"),
    ("undo", "redo"),
    ("wire", "rotate", "delete"),
    ("zoom_out", "zoom_in", "fit"),
    ("report",),
)
_CONTEXT = (("study",), ("rotate", "mirror", "delete"), ("common_cause", "group"), ("fit",))

_ABOUT = (
    "Cutline {version}\n\nReliability of power designs, by minimal cut sets.\n\n"
    "Built with Qt for Python (LGPL), OxiDD, NetworkX, NumPy and ReportLab. Set in DejaVu Sans."
)


@dataclass(frozen=True)
class Action:
    """`menu` is a path of titles. `apart` puts a separator before it."""

    id: str
    menu: tuple[str, ...]
    label: str
    keys: tuple[str, ...]
    run: Callable[[], object]
    enabled: Callable[[], object] = lambda: True
    apart: bool = False
    short: str = ""


def _declare(w: "MainWindow") -> list[Action]:
    document, history, files, canvas = w.document, w.document.history, w.files, w.canvas
    file, edit, design, view = ("&File",), ("&Edit",), ("&Design",), ("&View",)

    def on_selection(command: Callable[..., None]) -> Callable[[], None]:
        return partial(command, document)

    def points() -> list[str]:
        return commands.selected_points(document)

    # fmt: off
    return [
        Action("new", file, "&New", ("Ctrl+N",), files.new),
        Action("open", file, "&Open…", ("Ctrl+O",), files.choose_and_open),
        *(Action(f"example_{name}", (*file, "Open e&xample"), name.capitalize(), (),
                 partial(files.open_example, name)) for name in example_names()),
        Action("save", file, "&Save", ("Ctrl+S",), files.save, apart=True),
        Action("save_as", file, "Save &as…", ("Ctrl+Shift+S",), files.save_as),
        Action("report", file, "Export &PDF report…", ("Ctrl+P",), w.exports.report,
               lambda: document.design.components and not w.exports.busy, True, "PDF report"),
        Action("tree", file, "Export fault &tree (Open-PSA)…", (), w.exports.tree,
               lambda: w.analyser.result and not w.exports.busy),
        Action("quit", file, "&Quit", ("Ctrl+Q",), w.close, apart=True),
        Action("undo", edit, "&Undo", ("Ctrl+Z",), history.undo, history.canUndo),
        Action("redo", edit, "&Redo", ("Ctrl+Y", "Ctrl+Shift+Z"), history.redo, history.canRedo),
        Action("select_all", edit, "Select &all", ("Ctrl+A",), on_selection(commands.select_all),
               apart=True),
        Action("rotate", edit, "R&otate", ("R",), on_selection(commands.rotate),
               lambda: document.components),
        Action("mirror", edit, "&Mirror", ("M",), on_selection(commands.mirror),
               lambda: document.components),
        Action("delete", edit, "&Delete", ("Del", "Backspace"), on_selection(commands.delete),
               lambda: document.tags or document.wires),
        Action("wire", design, "Draw a &wire", ("W",), canvas.start_wire, short="Wire"),
        Action("study", design, "&Study this point", ("S",),
               lambda: w.analyser.choose(points()[0]), lambda: len(points()) == 1),
        Action("common_cause", design, "Make a &common cause of the selection", (),
               on_selection(commands.make_common_cause), lambda: document.components, True),
        Action("group", design, "Make a &group of the selected loads", (),
               on_selection(commands.make_group), lambda: len(points()) > 1),
        Action("zoom_in", view, "Zoom &in", ("Ctrl++", "Ctrl+="), partial(canvas.zoom_by, 1.25)),
        Action("zoom_out", view, "Zoom &out", ("Ctrl+-",), partial(canvas.zoom_by, 0.8)),
        Action("fit", view, "&Fit the drawing", ("Ctrl+0", "F"), canvas.fit, short="Fit"),
        Action("about", ("&Help",), "&About Cutline", (),
               lambda: dialogs.tell(w, _ABOUT.format(version=version("cutline")))),
    ]
    # fmt: on


class Actions:
    def __init__(self, window: "MainWindow") -> None:
        self._window = window
        self._declared = _declare(window)
        self.by_id: dict[str, QAction] = {}
        menus: dict[tuple[str, ...], QMenu] = {}
        for declared in self._declared:
            if (path := declared.menu) not in menus:
                menus[path] = menus.get(path[:-1], window.menuBar()).addMenu(path[-1])
            if declared.apart:
                menus[path].addSeparator()
            menus[path].addAction(self._action(declared))
        self.toolbar = QToolBar("Tools", window, movable=False)
        self.toolbar.toggleViewAction().setVisible(False)
        self.context_menu = QMenu(window)
        for holder, groups in ((self.toolbar, _TOOLBAR), (self.context_menu, _CONTEXT)):
            for group in groups:
                if holder.actions():
                    holder.addSeparator()
                holder.addActions([self.by_id[name] for name in group])
        self.refresh()

    def refresh(self) -> None:
        for declared in self._declared:
            self.by_id[declared.id].setEnabled(bool(declared.enabled()))
        history = self._window.document.history
        self.by_id["undo"].setText(f"&Undo {history.undoText().lower()}".strip())
        self.by_id["redo"].setText(f"&Redo {history.redoText().lower()}".strip())

    def _action(self, declared: Action) -> QAction:
        action = self.by_id[declared.id] = QAction(declared.label, self._window)
        plain = declared.label.replace("&", "").rstrip("…")
        action.setIconText(declared.short or plain)
        action.setShortcuts([QKeySequence(keys) for keys in declared.keys])
        keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(f"{plain} ({keys})" if keys else plain)
        action.triggered.connect(lambda: self._run(declared))
        return action

    def _run(self, declared: Action) -> None:
        """An action works on what the user sees: typing is taken in, and a drag is dropped."""
        self._window.properties.commit()
        if declared.menu != ("&View",):
            self._window.canvas.cancel()
        try:
            if declared.enabled():
                declared.run()
        except CutlineError as error:
            dialogs.warn(self._window, str(error))
