"""The rules that every design obeys, whether it was read from a file or edited on screen."""

from collections import Counter
from collections.abc import Iterable
from itertools import pairwise
from typing import NoReturn

from msgspec import Struct
from msgspec.structs import asdict

from cutline.engine.model import behaviour
from cutline.engine.model.change import Change, difference
from cutline.engine.model.design import (
    HOURS_A_YEAR,
    POINT_KINDS,
    CommonCause,
    Component,
    Design,
    Group,
    Sizing,
    Wire,
)
from cutline.engine.model.edits import Item
from cutline.engine.model.errors import CutlineError, quoted, suggestion
from cutline.engine.model.fields import (
    CHAPTERS,
    EXTRA_CHAPTERS,
    FIELDS,
    MAX_CELL,
    MAX_COMPONENTS,
    MAX_UNITS,
    RATE_FIELDS,
    Holds,
)
from cutline.engine.model.kinds import KINDS, SIZED_KINDS, Reverse, kind_of


def refuse(owner: str, problem: str) -> NoReturn:
    raise CutlineError(f"{owner}: {problem}")


def check_size(components: int) -> None:
    if components > MAX_COMPONENTS:
        raise CutlineError(
            f"The design has {components:,} components; the limit is {MAX_COMPONENTS:,}."
        )


def check_design(design: Design, known_good: Design | None = None) -> None:
    """Raise CutlineError for the first rule that the design breaks.

    What it shares with `known_good` is not checked again, so that an edit costs little.
    """
    change = difference(known_good or Design(), design)
    check_size(len(design.components))
    for name in ("title", "description", "symbols"):
        check_value("The design", name, getattr(design, name))
    _check_values("Settings", design.settings)
    _check_values("The grid", design.grid)
    _check_values("The simulation", design.simulation)
    check_sizing(design.sizing)
    if known_good is None or (design.project, design.report) != (
        known_good.project,
        known_good.report,
    ):
        _check_project(design)
    for component in change.components.new:
        _check_component(component)
    for note in change.notes.new:
        _check_values("A note", note)
    for group in change.groups.new:
        _check_values(f"Group {quoted(group.id)}", group)
    for cause in change.common_causes.new:
        _check_values(f"Common cause {quoted(cause.id)}", cause)
    _check_references(design, change)


def _check_project(design: Design) -> None:
    for name, value in asdict(design.project).items():
        if name != "revisions":
            check_value("The project", name, value)
    for revision in design.project.revisions:
        _check_values(f"Revision {quoted(revision.id)}", revision)
    _check_values("The report", design.report)
    for names, known in ((design.report.without, CHAPTERS), (design.report.also, EXTRA_CHAPTERS)):
        for name in (name for name in names if name not in known):
            refuse(
                "The report", f"there is no chapter {quoted(name)}. They are {', '.join(known)}."
            )


def check_sizing(sizing: Sizing) -> None:
    if plant := sizing.redundancy:
        check_value("The load", "demand_kva", plant.demand_kva)
        if not plant.demand_kva or not 1 <= len(plant.technologies) <= 2:
            raise CutlineError("Sizing takes a load of more than 0, and one or two kinds of unit.")
        for unit in plant.technologies:
            _check_values(quoted(unit.name), unit)
            if not isinstance(unit.kind, str) or unit.kind not in SIZED_KINDS:
                refuse(quoted(unit.name), f"its kind must be one of {', '.join(SIZED_KINDS)}.")
            if plant.demand_kva > (MAX_UNITS - 2) * unit.rating_kva:
                refuse(
                    quoted(unit.name), f"the load would take over {MAX_UNITS:,} units with spares."
                )
    if bank := sizing.bank:
        for name in ("units", "rating_kva", "mtbf_h", "repair_h"):
            check_value("The bank", name, getattr(bank, name))
        for level in bank.curve:
            _check_values("The load curve", level)
        for lower, higher in pairwise(sorted(bank.curve, key=lambda c: (c.demand_kva, -c.share))):
            if higher.share > lower.share:
                refuse("The load curve", "a higher load cannot be exceeded for more of the time.")
    if sizing.spares:
        _check_values("Spares", sizing.spares)


def _check_references(design: Design, change: Change) -> None:
    """The rules that span several items, each of which is valid alone."""
    _check_tags(design, [*change.components.new, *change.groups.new, *change.common_causes.new])
    kept = {(c.id, c.kind) for c in change.components.new}
    gone = [c.id for c in change.components.old if (c.id, c.kind) not in kept]
    for wire in (*change.wires.new, *(w for tag in gone for w in design.wires_of.get(tag, ()))):
        _check_wire(design, wire)
    counting = (design.by_id[tag] for tag in (sorted(design.counting) if gone else ()))
    for component in (*change.components.new, *counting):
        if component.of is not None:
            _check_members(design, f"Busbar {quoted(component.id)}", "of", component.of)
    for group in design.groups:
        if group in change.groups.new or (gone and not set(gone).isdisjoint(group.members)):
            _check_group(design, group)
    shared: dict[str, float] = {}
    for cause in design.common_causes if gone or change.common_causes.new else ():
        _check_common_cause(design, cause)
        for tag in cause.members:
            shared[tag] = shared.get(tag, 0) + (cause.beta or 0)
            if shared[tag] > 1 + 1e-12:
                refuse(quoted(tag), "the betas of its common causes add up to more than 1.")


def check_value(owner: str, name: str, value: object) -> None:
    field = FIELDS[name]
    match field.holds:
        case Holds.NUMBER | Holds.COUNT:
            whole = field.holds is Holds.COUNT
            if isinstance(value, bool) or not isinstance(value, int if whole else int | float):
                wanted = "a whole number" if whole else "a number"
                refuse(owner, f"{name} must be {wanted}, not {quoted(value)}.")
            if value < 0:
                refuse(owner, f"{name} cannot be negative ({quoted(value)}).")
            if not field.low <= value <= field.high:
                limits = f"{field.low:,.15g} and {field.high:,.15g}"
                refuse(owner, f"{name} must lie between {limits}, not {quoted(value)}.")
        case Holds.FLAG if not isinstance(value, bool):
            refuse(owner, f"{name} must be true or false, not {quoted(value)}.")
        case Holds.TEXT if not _is_text(value):
            refuse(owner, f"{name} must be text, not {quoted(value)}.")
        case Holds.CHOICE if value not in field.choices:
            options = " or ".join(map(quoted, field.choices))
            refuse(owner, f"{name} must be {options}, not {quoted(value)}.")
        case Holds.TAGS if not (isinstance(value, tuple) and all(map(_is_text, value))):
            refuse(owner, f"{name} must be a list of tags.")
        case Holds.NUMBERS if not (
            isinstance(value, tuple)
            and value
            and all(type(n) in (int, float) and field.low <= n <= field.high for n in value)
        ):
            refuse(
                owner, f"{name} must be a list of numbers from {field.low} to {field.high:,.0f}."
            )
        case Holds.CELL if not is_cell(value):
            refuse(owner, f"{name} must be two whole numbers of grid steps, up to {MAX_CELL:,}.")


def is_cell(value: object) -> bool:
    return isinstance(value, tuple) and len(value) == 2 and all(map(is_step, value))


def is_step(value: object) -> bool:
    return type(value) is int and abs(value) <= MAX_CELL


def _is_text(value: object) -> bool:
    # JSON can spell half of a surrogate pair, which no file could hold again.
    return isinstance(value, str) and (
        value.isascii() or not any("\ud800" <= c <= "\udfff" for c in value)
    )


def _check_values(owner: str, item: Struct) -> list[str]:
    """Returns the names of the fields that were given."""
    given = [
        (name, value)
        for name, value in asdict(item).items()
        if (value is not None or name in ("id", "members")) and name != "kind"
    ]
    for name, value in given:
        check_value(owner, name, value)
    return [name for name, _ in given]


def check_kind(owner: str, kind: object) -> None:
    if not isinstance(kind, str) or kind not in KINDS:
        hint = suggestion(str(kind), KINDS) or f" The kinds are {', '.join(KINDS)}."
        refuse(owner, f"there is no kind {quoted(kind)}.{hint}")


def _check_component(component: Component) -> None:
    check_kind(f"Component {quoted(component.id)}", component.kind)
    kind = kind_of(component)
    owner = f"{kind.label} {quoted(component.id)}"
    for name in _check_values(owner, component):
        if name != "id" and name not in kind.fields:
            refuse(owner, f"{name} does not apply to this kind of component.")
    _check_figures(owner, component)
    if component.demand_failure and not behaviour.acts_on_demand(component):
        refuse(owner, "it has nothing to start, close or transfer, so it takes no demand_failure.")
    if component.flow == "both" and kind.reverse is Reverse.NEVER:
        refuse(owner, 'it conducts one way only, so its flow cannot be "both".')
    if "units" in kind.fields:
        if (component.units is None) != (component.needs is None):
            refuse(owner, "a bank takes both units and needs.")
        if (component.needs or 0) > (component.units or 0):
            refuse(owner, f"it needs {component.needs} units but has {component.units}.")
    if component.symbol is not None and component.symbol not in kind.symbols:
        refuse(owner, f"symbol must be one of {', '.join(kind.symbols)}.")
    if component.rotation % 90:
        refuse(owner, "rotation must be 0, 90, 180 or 270.")


def _check_rate(owner: str, item: Component | CommonCause) -> None:
    stated = [name for name in RATE_FIELDS if getattr(item, name, None) is not None]
    if len(stated) > 1:
        refuse(owner, f"give either {stated[0]} or {stated[1]}, not both.")
    if stated and getattr(item, stated[0]) and item.repair_h is None:
        refuse(owner, f"{stated[0]} needs a repair time (repair_h).")


def _check_figures(owner: str, component: Component) -> None:
    _check_rate(owner, component)
    for name in ("demand_failure", "running_failure_rate"):
        if getattr(component, name) and component.repair_h is None:
            refuse(owner, f"{name} needs a repair time (repair_h).")
    if component.per_length_m is not None and component.length_m is None:
        refuse(owner, "a rate for a length (per_length_m) needs the length (length_m).")
    if component.full_load_loss_kw and component.rating_kva is None:
        refuse(owner, "full_load_loss_kw needs a rating (rating_kva).")
    if (component.log_days is None) != (component.logged_s is None):
        refuse(owner, "an outage log takes both log_days and logged_s.")
    hours = (component.outages_per_year or 0) * (component.repair_h or 0)
    if hours >= HOURS_A_YEAR:
        refuse(owner, f"outages_per_year × repair_h is {hours:,.0f} h, and a year has 8,760.")


def _check_tags(design: Design, new: Iterable[Item]) -> None:
    lists = (design.components, design.groups, design.common_causes)
    if len(design.tags) < sum(map(len, lists)):
        ((tag, count),) = Counter(item.id for items in lists for item in items).most_common(1)
        raise CutlineError(f"Duplicate id: the tag {quoted(tag)} is used {count} times.")
    for item in new:
        if not item.id.strip():
            raise CutlineError("A tag (id) cannot be empty.")
        terminals = kind_of(item).terminals if isinstance(item, Component) else ()
        for tag in (item.id, *(f"{item.id}.{name}" for name in terminals)):
            head, _, tail = tag.rpartition(".")
            other = design.by_id.get(head)
            if tail and other and tag in design.by_id and tail in kind_of(other).terminals:
                raise CutlineError(
                    f"The tag {quoted(tag)} cannot be told from a terminal of {quoted(head)}."
                )


def _check_wire(design: Design, wire: Wire) -> None:
    for tag, terminal in wire.ends:
        if tag not in design.by_id:
            raise CutlineError(
                f"A wire ends at {quoted(tag)}, and there is no such component."
                + suggestion(tag, design.by_id)
            )
        terminals = kind_of(design.by_id[tag]).terminals
        if terminal not in terminals:
            has = f"Its terminals are {', '.join(terminals)}."
            raise CutlineError(
                f"A wire ends at terminal {quoted(terminal)} of {quoted(tag)}, which it lacks. "
                + (has if terminals[0] else "It has one terminal: write the id alone.")
            )
    if wire.a == wire.b:
        raise CutlineError(f"A wire joins a terminal of {quoted(wire.a.component)} to itself.")
    if not all(map(is_cell, wire.via)):
        raise CutlineError(f"A wire of {quoted(wire.a.component)} runs off the drawing.")


def _check_members(design: Design, owner: str, name: str, tags: Iterable[str]) -> None:
    counts = Counter(tags)
    if not counts:
        refuse(owner, f"{name} is empty.")
    for tag, count in counts.items():
        if tag not in design.by_id:
            hint = suggestion(tag, design.by_id)
            refuse(owner, f"{name} lists {quoted(tag)}, and there is no such component.{hint}")
        if count > 1:
            refuse(owner, f"{name} lists {quoted(tag)} twice.")


def _check_group(design: Design, group: Group) -> None:
    owner = f"Group {quoted(group.id)}"
    _check_members(design, owner, "members", group.members)
    for tag in group.members:
        if design.by_id[tag].kind not in POINT_KINDS:
            refuse(owner, f"{quoted(tag)} is neither a load nor a bus.")
    if (group.needs or 0) > len(group.members):
        refuse(owner, f"it needs {group.needs} members but has {len(group.members)}.")


def _check_common_cause(design: Design, cause: CommonCause) -> None:
    owner = f"Common cause {quoted(cause.id)}"
    _check_members(design, owner, "members", cause.members)
    _check_rate(owner, cause)
    own_rate = cause.failure_rate is not None or cause.mtbf_h is not None
    if own_rate == (cause.beta is not None):
        refuse(owner, "give either a failure_rate with its repair_h, or beta.")
    if cause.beta is not None and cause.repair_h is not None:
        refuse(owner, "with beta the repair time is the members' longest; leave out repair_h.")
