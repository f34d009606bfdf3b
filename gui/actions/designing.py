"""The Design and Figures menus."""

from functools import partial
from typing import TYPE_CHECKING

from cutline.engine.model.kinds import kind_of
from cutline.engine.text.translation import tr
from cutline.gui.actions.action import DESIGN, FIGURES, Action
from cutline.gui.controllers import edit_commands
from cutline.gui.dialogs.failure_data.country import choose_country
from cutline.gui.panels.palette import NOTE
from cutline.symbols.standards import STANDARDS

if TYPE_CHECKING:
    from cutline.gui.app.window import MainWindow


def design_menu(w: "MainWindow") -> list[Action]:
    document = w.document

    def points() -> list[str]:
        return edit_commands.selected_points(document)

    def uses(standard: str) -> bool:
        return document.design.symbols == standard

    return [
        Action("add", DESIGN, tr("&Add a symbol by name"), ("A",), w.stock.start_search),
        Action("wire", DESIGN, tr("Draw a &wire"), ("W",), w.canvas.start_wire, short=tr("Wire")),
        Action("note", DESIGN, tr("Add a &note"), ("T",), partial(w.stock.symbols.pick_up, NOTE)),
        Action(
            "study",
            DESIGN,
            tr("&Study this point"),
            ("S",),
            lambda: w.analyser.choose(points()[0]),
            lambda: len(document.selection) == 1 and points(),
            True,
        ),
        Action(
            "what_if",
            DESIGN,
            tr("What &if"),
            ("I",),
            w.what_if.toggle,
            lambda: document.design.components or w.what_if.active,
            checked=lambda: w.what_if.active,
        ),
        Action(
            "review", DESIGN, tr("&Review"), ("Ctrl+R",), partial(w.drawer.toggle, tr("Review"))
        ),
        Action("simulate", DESIGN, tr("Si&mulate"), (), partial(w.drawer.toggle, tr("Simulate"))),
        Action("size", DESIGN, tr("Si&ze a plant…"), (), w.size_plant),
        Action(
            "baseline",
            DESIGN,
            tr("Pin as &baseline"),
            (),
            w.options.toggle_baseline,
            lambda: w.options.can_toggle,
            checked=lambda: w.options.baseline is not None,
        ),
        Action(
            "common_cause",
            DESIGN,
            tr("Make a &common cause of the selection"),
            (),
            partial(edit_commands.make_common_cause, document),
            lambda: document.components,
            True,
        ),
        Action(
            "group",
            DESIGN,
            tr("Make a &group of the selected loads"),
            (),
            partial(edit_commands.make_group, document),
            lambda: len(points()) > 1,
        ),
        *(
            Action(
                standard,
                DESIGN,
                tr("{standard} symbols", standard=standard.upper()),
                (),
                partial(edit_commands.use_symbols, document, standard),
                apart=not number,
                checked=partial(uses, standard),
            )
            for number, standard in enumerate(STANDARDS)
        ),
    ]


def figures_menu(w: "MainWindow") -> list[Action]:
    document = w.document

    # Each is imported late: start-up time counts.
    def parts(name: str) -> None:
        from cutline.gui.dialogs.failure_data import parts

        if name == "import":
            parts.import_parts(w)
            document.selected.emit()
        else:
            (parts.show_library if name == "show" else parts.update_design)(document, w)

    def outage_log() -> None:
        from cutline.gui.dialogs.failure_data.outage_log import read_outage_log

        read_outage_log(document, w)

    return [
        Action(
            "country",
            FIGURES,
            tr("&Country of the site…"),
            (),
            partial(choose_country, document, w),
        ),
        Action(
            "outage_log",
            FIGURES,
            tr("Read an &outage log…"),
            (),
            outage_log,
            lambda: any(kind_of(c).is_grid for c in document.design.components),
        ),
        Action(
            "library",
            FIGURES,
            tr("Part &library…"),
            ("Ctrl+K",),
            partial(parts, "show"),
            apart=True,
        ),
        Action("import_parts", FIGURES, tr("&Import a parts list…"), (), partial(parts, "import")),
        Action(
            "update",
            FIGURES,
            tr("&Update the design from the library…"),
            (),
            partial(parts, "update"),
            lambda: document.design.components,
        ),
    ]
