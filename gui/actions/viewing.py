"""The View and Help menus."""

from functools import partial
from typing import TYPE_CHECKING

from cutline.engine.text.translation import LANGUAGES, current_language, tr, use_language
from cutline.engine.version import program
from cutline.gui.actions.action import HELP, VIEW, Action
from cutline.gui.settings import preferences, theme
from cutline.gui.widgets import prompts

if TYPE_CHECKING:
    from cutline.gui.app.window import MainWindow

_ABOUT = tr(
    "Reliability of power designs, by minimal cut sets.\n\nBuilt with Qt for Python (LGPL), "
    "OxiDD, NetworkX, NumPy, ReportLab, openpyxl and ezdxf. Set in DejaVu Sans."
)


def view_menu(w: "MainWindow") -> list[Action]:
    canvas = w.canvas
    looking = partial(Action, only_looks=True)

    def speaks(code: str) -> bool:
        return preferences.language() == code

    def speak(code: str) -> None:
        preferences.remember("language", code)
        w.commands.refresh()
        if code != current_language():
            with use_language(code):  # Not around the message box: the window works on behind it.
                words = tr("Cutline will be in English when it is next started.")
            prompts.tell(w, words)

    return [
        looking(
            "zoom_in", VIEW, tr("Zoom &in"), ("Ctrl++", "Ctrl+="), partial(canvas.zoom_by, 1.25)
        ),
        looking("zoom_out", VIEW, tr("Zoom &out"), ("Ctrl+-",), partial(canvas.zoom_by, 0.8)),
        looking("fit", VIEW, tr("&Fit the drawing"), ("Ctrl+0", "F"), canvas.fit, short=tr("Fit")),
        Action(
            "table",
            VIEW,
            tr("&Table of components"),
            ("Ctrl+T",),
            partial(w.drawer.toggle, tr("Components")),
            apart=True,
        ),
        *(
            looking(
                f"theme_{name}",
                (*VIEW, tr("&Colours")),
                words,
                (),
                partial(theme.choose, name),
                checked=partial(theme.is_chosen, name),
            )
            for name, words in theme.CHOICES.items()
        ),
        *(
            looking(
                f"language_{code}",
                (*VIEW, tr("&Language")),
                name,
                (),
                partial(speak, code),
                checked=partial(speaks, code),
            )
            for code, name in LANGUAGES.items()
        ),
        Action("manual", HELP, tr("&Manual"), ("F1",), w.show_manual),
        Action(
            "keys", HELP, tr("&Keys and gestures"), ("Shift+F1",), lambda: w.commands.show_keys()
        ),
        Action(
            "about",
            HELP,
            tr("&About Cutline"),
            (),
            lambda: prompts.tell(w, f"{program()}\n\n{_ABOUT}"),
        ),
    ]
