"""The File menu."""

from functools import partial
from typing import TYPE_CHECKING

from cutline.engine.export.formats import FORMATS
from cutline.engine.storage.examples import example_titles
from cutline.engine.text.translation import tr, translate_example
from cutline.gui.actions.action import FILE, RECENT, Action
from cutline.gui.settings import preferences
from cutline.gui.widgets.basic import menu_text

if TYPE_CHECKING:
    from cutline.gui.app.window import MainWindow


def file_menu(w: "MainWindow") -> list[Action]:
    files = w.files

    def may_export() -> bool:
        return bool(w.document.design.components) and not w.exports.busy

    return [
        Action("new", FILE, tr("&New"), ("Ctrl+N",), files.new),
        Action("new_window", FILE, tr("New &window"), ("Ctrl+Shift+N",), w.another),
        Action("open", FILE, tr("&Open…"), ("Ctrl+O",), files.choose_and_open),
        Action(
            "forget_recent",
            RECENT,
            tr("Clear this list"),
            (),
            partial(preferences.remember, "recent", ""),
        ),
        *(
            Action(
                f"example_{name}",
                (*FILE, tr("Open e&xample")),
                menu_text(translate_example(title), 60),
                (),
                partial(files.open_example, name),
            )
            for name, title in example_titles().items()
        ),
        Action("save", FILE, tr("&Save"), ("Ctrl+S",), files.save, apart=True),
        Action("save_as", FILE, tr("Save &as…"), ("Ctrl+Shift+S", "F12"), files.save_as),
        Action(
            "project", FILE, tr("Pro&ject and report…"), ("Ctrl+J",), w.edit_project, apart=True
        ),
        Action(
            "preview",
            FILE,
            tr("&Preview and print…"),
            ("Ctrl+P",),
            w.preview,
            lambda: w.document.design.components,
            short=tr("Report"),
        ),
        Action(
            "report", FILE, tr("&Export PDF report…"), ("Ctrl+E",), w.exports.report, may_export
        ),
        *(
            Action(
                f"export{ending}",
                (*FILE, tr("Export o&ther")),
                f"{tr(kind)}…",
                (),
                partial(w.exports.other, ending),
                may_export,
            )
            for ending, kind in FORMATS.items()
        ),
        Action("close", FILE, tr("&Close window"), ("Ctrl+W",), w.close, apart=True),
        Action("quit", FILE, tr("&Quit"), ("Ctrl+Q",), w.close_all),
    ]
