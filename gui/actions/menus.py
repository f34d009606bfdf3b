"""The menus, the toolbar and the context menu, made from the declared actions."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QAction, QGuiApplication, QKeySequence
from PySide6.QtWidgets import QMenu, QToolBar

from cutline.engine.model.errors import CutlineError
from cutline.engine.studies.what_if.moments import failure_words, ways_to_fail
from cutline.engine.text.translation import tr
from cutline.gui.actions.action import CONTEXT, RECENT, TOOLBAR, Action
from cutline.gui.actions.designing import design_menu, figures_menu
from cutline.gui.actions.editing import arrange_menu, edit_menu
from cutline.gui.actions.files import file_menu
from cutline.gui.actions.viewing import view_menu
from cutline.gui.settings import preferences
from cutline.gui.widgets import prompts
from cutline.gui.widgets.basic import Table, menu_text

if TYPE_CHECKING:
    from cutline.gui.app.window import MainWindow

_GESTURES = (
    (tr("Connect a symbol"), tr("Drop it on a terminal, a busbar or a wire")),
    (tr("Build a feeder"), tr("Press A, then type each name and Enter: lv br, cable, load")),
    (tr("Add to the selection"), tr("Double-click a symbol in the palette")),
    (tr("Wire"), tr("Drag from a terminal to a terminal, a busbar or a wire")),
    (tr("Reshape a wire"), tr("Drag it sideways; or select it and drag an end elsewhere")),
    (tr("Lengthen a busbar"), tr("Drag an end, or drop a symbol just past it")),
    (tr("Move a label"), tr("Drag it")),
    (tr("Nudge"), tr("Arrow keys; with Shift, five steps")),
    (tr("Follow a reference"), tr("Double-click its flag")),
    (tr("Zoom, pan"), tr("Wheel; drag with the right button, or with Space held")),
    (tr("Cancel"), tr("Esc")),
)


def declare(window: "MainWindow") -> list[Action]:
    menus = (file_menu, edit_menu, arrange_menu, design_menu, figures_menu, view_menu)
    return [action for menu in menus for action in menu(window)]


class Menus:
    def __init__(self, window: "MainWindow") -> None:
        self._window = window
        self._declared = declare(window)
        self.by_id: dict[str, QAction] = {}
        menus: dict[tuple[str, ...], QMenu] = {}
        for declared in self._declared:
            path = declared.menu
            if declared.apart:
                menus[path if path in menus else path[:-1]].addSeparator()
            if path not in menus:
                menus[path] = menus.get(path[:-1], window.menuBar()).addMenu(path[-1])
            menus[path].addAction(self._action(declared))
        self.recent = menus[RECENT]
        self.recent.aboutToShow.connect(self._list_recent)
        self.toolbar = QToolBar(tr("Tools"), window, movable=False)
        self.toolbar.toggleViewAction().setVisible(False)
        for group in TOOLBAR:
            if self.toolbar.actions():
                self.toolbar.addSeparator()
            self.toolbar.addActions([self.by_id[name] for name in group])
        window.finder.setParent(window.menuBar())  # Or PySide would think that it owns it.
        window.menuBar().setCornerWidget(window.finder)  # A narrow toolbar would hide it.
        self.context_menu = QMenu(window)
        # The menu hides before its action runs.
        self.context_menu.aboutToHide.connect(
            lambda: QTimer.singleShot(0, window.canvas, window.canvas.forget_menu)
        )
        self.refresh()

    def refresh(self) -> None:
        for declared in self._declared:
            action = self.by_id[declared.id]
            action.setEnabled(bool(declared.enabled()))
            if declared.checked:
                action.setChecked(declared.checked())
        history = self._window.document.history
        self.by_id["undo"].setText(
            tr("&Undo {in_a_sentence}", in_a_sentence=_in_a_sentence(history.undoText())).strip()
        )
        self.by_id["redo"].setText(
            tr("&Redo {in_a_sentence}", in_a_sentence=_in_a_sentence(history.redoText())).strip()
        )

    def show_context_menu(self, place: QPoint) -> None:
        """What can be done to the thing under the pointer."""
        menu, what_if, tag = self.context_menu, self._window.what_if, self._window.canvas.menu_at
        self._empty(menu)
        if what_if.active and isinstance(tag, str):
            design = self._window.document.design
            for way in ways_to_fail(design, tag):
                words = menu_text(f"{tag} {failure_words(design, way)}", 60)
                menu.addAction(words, partial(what_if.set_failure, tag, way))
            menu.addAction(
                menu_text(tr("{tag} works", tag=tag)), partial(what_if.set_failure, tag, None)
            )
        else:
            for group in CONTEXT[tag is not None]:
                menu.addSeparator()
                menu.addActions(
                    [self.by_id[name] for name in group if self.by_id[name].isEnabled()]
                )
        menu.popup(place)

    def show_keys(self) -> None:
        native = QKeySequence.SequenceFormat.NativeText
        keyed = [
            (_plain(declared.label), self.by_id[declared.id].shortcut().toString(native))
            for declared in self._declared
            if declared.keys
        ]
        table = Table((tr("To"), tr("Do")), figures=(), wide=(1,))
        table.show_rows([*_GESTURES, *keyed])
        table.setMinimumSize(680, min(520, self._window.height() - 100))
        prompts.show_widget(self._window, tr("Keys and gestures"), table)

    def _empty(self, menu: QMenu) -> None:
        """`clear` makes PySide the owner of the window's own actions too: give them back."""
        shared = [action for action in menu.actions() if action.parent() is self._window]
        menu.clear()
        for action in shared:
            action.setParent(self._window)

    def _list_recent(self) -> None:
        last = self.by_id["forget_recent"]
        self._empty(self.recent)
        for path in preferences.recent_files():
            words = menu_text(f"{path.name}  –  {path.parent}", 90)
            self.recent.addAction(words, partial(self._open_recent, path))
        self.recent.addSeparator()
        self.recent.addAction(last)

    def _open_recent(self, path: Path) -> None:
        self._window.commit_typing()
        self._window.files.open(path)

    def _action(self, declared: Action) -> QAction:
        action = self.by_id[declared.id] = QAction(declared.label, self._window)
        plain = _plain(declared.label)
        action.setIconText(declared.short or plain)
        action.setCheckable(declared.checked is not None)
        action.setShortcuts([QKeySequence(keys) for keys in declared.keys])
        keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(f"{plain} ({keys})" if keys else plain)
        action.triggered.connect(lambda: self._run(declared))
        return action

    def _run(self, declared: Action) -> None:
        """An action works on what the user sees: typing is taken in, and a drag is dropped."""
        self._window.commit_typing()
        canvas = self._window.canvas
        dragging = not canvas.is_idle and QGuiApplication.mouseButtons() != Qt.MouseButton.NoButton
        if not declared.only_looks:
            canvas.cancel()
        if dragging and declared.id == "undo":
            return  # The drag itself is what was to be undone.
        try:
            if declared.enabled():
                declared.run()
        except CutlineError as error:
            prompts.warn(self._window, str(error))
        if declared.checked:
            self.refresh()


def _plain(label: str) -> str:
    return label.replace("&", "").rstrip("…")


def _in_a_sentence(step: str) -> str:
    return menu_text(step if step[:2].isupper() else step[:1].lower() + step[1:], 40)
