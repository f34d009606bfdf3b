"""The rules that every design obeys, whether it was read from a file or edited on screen."""

from collections import Counter
from collections.abc import Iterable

from cutline.engine.model import behaviour
from cutline.engine.model.design import CommonCause, Component, Design, Group, Wire
from cutline.engine.model.differences import Change, difference
from cutline.engine.model.edits import Item
from cutline.engine.model.errors import CutlineError, quoted, suggestion
from cutline.engine.model.fields import (
    MAX_COMPONENTS,
    RATE_FIELDS,
)
from cutline.engine.model.kinds import KINDS, Reverse, kind_of
from cutline.engine.model.project_rules import check_project, check_sizing
from cutline.engine.model.value_rules import check_value, check_values, is_cell, refuse
from cutline.engine.text.time_units import HOURS_A_YEAR
from cutline.engine.text.translation import tr


def check_size(components: int) -> None:
    if components > MAX_COMPONENTS:
        raise CutlineError(
            tr(
                "The design has {components:,} components; the limit is {max_components:,}.",
                components=components,
                max_components=MAX_COMPONENTS,
            )
        )


def check_design(design: Design, known_good: Design | None = None) -> None:
    """Raise CutlineError for the first rule that the design breaks.

    What it shares with `known_good` is not checked again, so that an edit costs little.
    """
    change = difference(known_good or Design(), design)
    check_size(len(design.components))
    for name in ("title", "description", "symbols"):
        check_value(tr("The design"), name, getattr(design, name))
    check_values(tr("Settings"), design.settings)
    check_values(tr("The grid"), design.grid)
    check_values(tr("The simulation"), design.simulation)
    check_sizing(design.sizing)
    if known_good is None or (design.project, design.report) != (
        known_good.project,
        known_good.report,
    ):
        check_project(design)
    for component in change.components.new:
        _check_component(component)
    for note in change.notes.new:
        check_values(tr("A note"), note)
    for group in change.groups.new:
        check_values(tr("Group {tag}", tag=quoted(group.id)), group)
    for cause in change.common_causes.new:
        check_values(tr("Common cause {tag}", tag=quoted(cause.id)), cause)
    _check_references(design, change)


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
            _check_members(design, tr("Busbar {tag}", tag=quoted(component.id)), "of", component.of)
    for group in design.groups:
        if group in change.groups.new or (gone and not set(gone).isdisjoint(group.members)):
            _check_group(design, group)
    shared: dict[str, float] = {}
    for cause in design.common_causes if gone or change.common_causes.new else ():
        _check_common_cause(design, cause)
        for tag in cause.members:
            shared[tag] = shared.get(tag, 0) + (cause.beta or 0)
            if shared[tag] > 1 + 1e-12:
                refuse(quoted(tag), tr("the betas of its common causes add up to more than 1."))


def check_kind(owner: str, kind: object) -> None:
    if not isinstance(kind, str) or kind not in KINDS:
        hint = suggestion(str(kind), KINDS) or tr(" The kinds are {names}.", names=", ".join(KINDS))
        refuse(owner, tr("there is no kind {kind}.{hint}", kind=quoted(kind), hint=hint))


def _check_component(component: Component) -> None:
    check_kind(tr("Component {tag}", tag=quoted(component.id)), component.kind)
    kind = kind_of(component)
    owner = f"{kind.label} {quoted(component.id)}"
    for name in check_values(owner, component):
        if name != "id" and name not in kind.fields:
            refuse(owner, tr("{name} does not apply to this kind of component.", name=name))
    _check_figures(owner, component)
    if component.demand_failure and not behaviour.acts_on_demand(component):
        refuse(
            owner, tr("it has nothing to start, close or transfer, so it takes no demand_failure.")
        )
    if component.flow == "both" and kind.reverse is Reverse.NEVER:
        refuse(owner, tr('it conducts one way only, so its flow cannot be "both".'))
    if "units" in kind.fields:
        if (component.units is None) != (component.needs is None):
            refuse(owner, tr("a bank takes both units and needs."))
        if (component.needs or 0) > (component.units or 0):
            refuse(
                owner,
                tr(
                    "it needs {needs} units but has {units}.",
                    needs=component.needs,
                    units=component.units,
                ),
            )
    if component.symbol is not None and component.symbol not in kind.symbols:
        refuse(owner, tr("symbol must be one of {names}.", names=", ".join(kind.symbols)))
    if component.rotation % 90:
        refuse(owner, tr("rotation must be 0, 90, 180 or 270."))


def _check_rate(owner: str, item: Component | CommonCause) -> None:
    stated = [name for name in RATE_FIELDS if getattr(item, name, None) is not None]
    if len(stated) > 1:
        refuse(
            owner,
            tr("give either {stated} or {stated2}, not both.", stated=stated[0], stated2=stated[1]),
        )
    if stated and getattr(item, stated[0]) and item.repair_h is None:
        refuse(owner, tr("{stated} needs a repair time (repair_h).", stated=stated[0]))


def _check_figures(owner: str, component: Component) -> None:
    _check_rate(owner, component)
    for name in ("demand_failure", "running_failure_rate"):
        if getattr(component, name) and component.repair_h is None:
            refuse(owner, tr("{name} needs a repair time (repair_h).", name=name))
    if component.per_length_m is not None and component.length_m is None:
        refuse(owner, tr("a rate for a length (per_length_m) needs the length (length_m)."))
    if component.full_load_loss_kw and component.rating_kva is None:
        refuse(owner, tr("full_load_loss_kw needs a rating (rating_kva)."))
    if (component.log_days is None) != (component.logged_s is None):
        refuse(owner, tr("an outage log takes both log_days and logged_s."))
    hours = (component.outages_per_year or 0) * (component.repair_h or 0)
    if hours >= HOURS_A_YEAR:
        refuse(
            owner,
            tr("outages_per_year × repair_h is {hours:,.0f} h, and a year has 8,760.", hours=hours),
        )


def _check_tags(design: Design, new: Iterable[Item]) -> None:
    lists = (design.components, design.groups, design.common_causes)
    if len(design.tags) < sum(map(len, lists)):
        ((tag, count),) = Counter(item.id for items in lists for item in items).most_common(1)
        raise CutlineError(
            tr("Duplicate id: the tag {tag} is used {count} times.", tag=quoted(tag), count=count)
        )
    for item in new:
        if not item.id.strip():
            raise CutlineError(tr("A tag (id) cannot be empty."))
        terminals = kind_of(item).terminals if isinstance(item, Component) else ()
        for tag in (item.id, *(f"{item.id}.{name}" for name in terminals)):
            head, _, tail = tag.rpartition(".")
            other = design.by_id.get(head)
            if tail and other and tag in design.by_id and tail in kind_of(other).terminals:
                raise CutlineError(
                    tr(
                        "The tag {tag} cannot be told from a terminal of {head}.",
                        tag=quoted(tag),
                        head=quoted(head),
                    )
                )


def _check_wire(design: Design, wire: Wire) -> None:
    for tag, terminal in wire.ends:
        if tag not in design.by_id:
            raise CutlineError(
                tr("A wire ends at {tag}, and there is no such component.", tag=quoted(tag))
                + suggestion(tag, design.by_id)
            )
        terminals = kind_of(design.by_id[tag]).terminals
        if terminal not in terminals:
            has = tr("Its terminals are {names}.", names=", ".join(terminals))
            raise CutlineError(
                tr(
                    "A wire ends at terminal {terminal} of {tag}, which it lacks. ",
                    terminal=quoted(terminal),
                    tag=quoted(tag),
                )
                + (has if terminals[0] else tr("It has one terminal: write the id alone."))
            )
    if wire.a == wire.b:
        raise CutlineError(
            tr(
                "A wire joins a terminal of {component} to itself.",
                component=quoted(wire.a.component),
            )
        )
    if not all(map(is_cell, wire.via)):
        raise CutlineError(
            tr("A wire of {component} runs off the drawing.", component=quoted(wire.a.component))
        )


def _check_members(design: Design, owner: str, name: str, tags: Iterable[str]) -> None:
    counts = Counter(tags)
    if not counts:
        refuse(owner, tr("{name} is empty.", name=name))
    for tag, count in counts.items():
        if tag not in design.by_id:
            hint = suggestion(tag, design.by_id)
            refuse(
                owner,
                tr(
                    "{name} lists {tag}, and there is no such component.{hint}",
                    name=name,
                    tag=quoted(tag),
                    hint=hint,
                ),
            )
        if count > 1:
            refuse(owner, tr("{name} lists {tag} twice.", name=name, tag=quoted(tag)))


def _check_group(design: Design, group: Group) -> None:
    owner = tr("Group {tag}", tag=quoted(group.id))
    _check_members(design, owner, "members", group.members)
    for tag in group.members:
        if not kind_of(design.by_id[tag]).is_point:
            refuse(owner, tr("{tag} is neither a load nor a bus.", tag=quoted(tag)))
    if (group.needs or 0) > len(group.members):
        refuse(
            owner,
            tr(
                "it needs {needs} members but has {count}.",
                needs=group.needs,
                count=len(group.members),
            ),
        )


def _check_common_cause(design: Design, cause: CommonCause) -> None:
    owner = tr("Common cause {tag}", tag=quoted(cause.id))
    _check_members(design, owner, "members", cause.members)
    _check_rate(owner, cause)
    own_rate = cause.failure_rate is not None or cause.mtbf_h is not None
    if own_rate == (cause.beta is not None):
        refuse(owner, tr("give either a failure_rate with its repair_h, or beta."))
    if cause.beta is not None and cause.repair_h is not None:
        refuse(owner, tr("with beta the repair time is the members' longest; leave out repair_h."))
