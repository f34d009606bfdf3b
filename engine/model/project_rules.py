"""The rules for what a design holds besides its network: project data and studies."""

from itertools import pairwise

from msgspec.structs import asdict

from cutline.engine.model.design import (
    Design,
    Sizing,
)
from cutline.engine.model.errors import CutlineError, quoted
from cutline.engine.model.fields import (
    CHAPTERS,
    EXTRA_CHAPTERS,
    MAX_UNITS,
)
from cutline.engine.model.kinds import SIZED_KINDS
from cutline.engine.model.value_rules import check_value, check_values, refuse
from cutline.engine.text.translation import tr


def check_project(design: Design) -> None:
    for name, value in asdict(design.project).items():
        if name != "revisions":
            check_value(tr("The project"), name, value)
    for revision in design.project.revisions:
        check_values(tr("Revision {tag}", tag=quoted(revision.id)), revision)
    check_values(tr("The report"), design.report)
    for names, known in ((design.report.without, CHAPTERS), (design.report.also, EXTRA_CHAPTERS)):
        for name in (name for name in names if name not in known):
            refuse(
                tr("The report"),
                tr(
                    "there is no chapter {name}. They are {names}.",
                    name=quoted(name),
                    names=", ".join(known),
                ),
            )


def check_sizing(sizing: Sizing) -> None:
    if plant := sizing.redundancy:
        check_value(tr("The load"), "demand_kva", plant.demand_kva)
        if not plant.demand_kva or not 1 <= len(plant.technologies) <= 2:
            raise CutlineError(
                tr("Sizing takes a load of more than 0, and one or two kinds of unit.")
            )
        for unit in plant.technologies:
            check_values(quoted(unit.name), unit)
            if not isinstance(unit.kind, str) or unit.kind not in SIZED_KINDS:
                refuse(
                    quoted(unit.name),
                    tr("its kind must be one of {names}.", names=", ".join(SIZED_KINDS)),
                )
            if plant.demand_kva > (MAX_UNITS - 2) * unit.rating_kva:
                refuse(
                    quoted(unit.name),
                    tr(
                        "the load would take over {max_units:,} units with spares.",
                        max_units=MAX_UNITS,
                    ),
                )
    if bank := sizing.bank:
        for name in ("units", "rating_kva", "mtbf_h", "repair_h"):
            check_value(tr("The bank"), name, getattr(bank, name))
        for level in bank.curve:
            check_values(tr("The load curve"), level)
        for lower, higher in pairwise(sorted(bank.curve, key=lambda c: (c.demand_kva, -c.share))):
            if higher.share > lower.share:
                refuse(
                    tr("The load curve"),
                    tr("a higher load cannot be exceeded for more of the time."),
                )
    if sizing.spares:
        check_values(tr("Spares"), sizing.spares)
