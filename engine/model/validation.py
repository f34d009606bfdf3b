"""Validation of a design, whether it was read from a file or edited on screen.

Each check raises CutlineError for the first rule that is broken. Its `owner` is the text that names
the item in the message, such as 'Breaker "Q1"'.
"""

from collections import Counter
from collections.abc import Iterable

from cutline.engine.model import behaviour
from cutline.engine.model.design import CommonCause, Component, Design, End, Group, Wire
from cutline.engine.model.differences import DesignDifference, find_difference
from cutline.engine.model.edits import Item
from cutline.engine.model.errors import CutlineError, did_you_mean, quoted
from cutline.engine.model.fields import MAX_COMPONENTS, RATE_FIELDS
from cutline.engine.model.kinds import KINDS, Reverse, kind_of
from cutline.engine.model.project_rules import check_project, check_sizing
from cutline.engine.model.value_rules import check_value, check_values, is_cell, refuse
from cutline.engine.text.time_units import HOURS_A_YEAR
from cutline.engine.text.translation import tr

_ROUNDING_ALLOWANCE = 1e-12


def check_design(design: Design, known_good: Design | None = None) -> None:
    """Raise CutlineError for the first rule that the design breaks.

    What it shares with `known_good` is not checked again, so that an edit costs little.
    """
    change = find_difference(known_good or Design(), design)
    check_component_count(len(design.components))
    _check_settings(design, known_good)
    for component in change.components.new:
        _check_component(component)
    for note in change.notes.new:
        check_values(tr("A note"), note)
    for group in change.groups.new:
        check_values(tr("Group {tag}", tag=quoted(group.id)), group)
    for cause in change.common_causes.new:
        check_values(tr("Common cause {tag}", tag=quoted(cause.id)), cause)
    _check_references(design, change)


def check_component_count(count: int) -> None:
    """Raise CutlineError if a design cannot have so many components."""
    if count > MAX_COMPONENTS:
        raise CutlineError(
            tr(
                "The design has {components:,} components; the limit is {max_components:,}.",
                components=count,
                max_components=MAX_COMPONENTS,
            )
        )


def check_kind(owner: str, kind: object) -> None:
    """Raise CutlineError, naming `owner`, unless `kind` is the name of a kind."""
    if isinstance(kind, str) and kind in KINDS:
        return
    if hint := did_you_mean(str(kind), KINDS):
        problem = tr("there is no kind {kind}.", kind=quoted(kind))
        refuse(owner, problem + hint)
    names = ", ".join(KINDS)
    refuse(
        owner, tr("there is no kind {kind}. The kinds are {names}.", kind=quoted(kind), names=names)
    )


def _check_settings(design: Design, known_good: Design | None) -> None:
    """Check everything in the design that is not on the drawing."""
    for name in ("title", "description", "symbols"):
        check_value(tr("The design"), name, getattr(design, name))
    check_values(tr("Settings"), design.settings)
    check_values(tr("The grid"), design.grid)
    check_values(tr("The simulation"), design.simulation)
    check_sizing(design.sizing)
    if (
        known_good is None
        or design.project != known_good.project
        or design.report != known_good.report
    ):
        check_project(design)


# The rules for one component.


def _check_component(component: Component) -> None:
    check_kind(tr("Component {tag}", tag=quoted(component.id)), component.kind)
    kind = kind_of(component)
    owner = f"{kind.label} {quoted(component.id)}"
    for name in check_values(owner, component):
        if name != "id" and name not in kind.fields:
            refuse(owner, tr("{name} does not apply to this kind of component.", name=name))
    _check_rate(owner, component)
    _check_companion_fields(owner, component)
    _check_outage_time(owner, component)
    _check_operation(owner, component)
    if "units" in kind.fields:
        _check_bank(owner, component)
    if component.symbol is not None and component.symbol not in kind.symbols:
        refuse(owner, tr("symbol must be one of {names}.", names=", ".join(kind.symbols)))
    if component.rotation % 90:
        refuse(owner, tr("rotation must be 0, 90, 180 or 270."))


def _check_rate(owner: str, item: Component | CommonCause) -> None:
    """Check that a failure rate is given in only one way, and with a repair time."""
    names = [name for name in RATE_FIELDS if getattr(item, name, None) is not None]
    if len(names) > 1:
        problem = tr(
            "give either {name} or {other_name}, not both.", name=names[0], other_name=names[1]
        )
        refuse(owner, problem)
    if names and getattr(item, names[0]) and item.repair_h is None:
        refuse(owner, tr("{name} needs a repair time (repair_h).", name=names[0]))


def _check_companion_fields(owner: str, component: Component) -> None:
    """Check that a field which means nothing alone comes with the field that it depends on."""
    for name in ("demand_failure", "running_failure_rate"):
        if getattr(component, name) and component.repair_h is None:
            refuse(owner, tr("{name} needs a repair time (repair_h).", name=name))
    if component.per_length_m is not None and component.length_m is None:
        refuse(owner, tr("a rate for a length (per_length_m) needs the length (length_m)."))
    if component.full_load_loss_kw and component.rating_kva is None:
        refuse(owner, tr("full_load_loss_kw needs a rating (rating_kva)."))
    if (component.log_days is None) != (component.logged_s is None):
        refuse(owner, tr("an outage log must have both log_days and logged_s."))


def _check_outage_time(owner: str, component: Component) -> None:
    """Check that a year's outages fit into a year."""
    outage_h = (component.outages_per_year or 0) * (component.repair_h or 0)
    if outage_h >= HOURS_A_YEAR:
        problem = tr(
            "outages_per_year × repair_h is {hours:,.0f} h, and a year has 8,760.", hours=outage_h
        )
        refuse(owner, problem)


def _check_operation(owner: str, component: Component) -> None:
    """Check that the component can do what its `demand_failure` and `flow` imply."""
    if component.demand_failure and not behaviour.acts_on_demand(component):
        problem = tr("it has nothing to start, close or transfer, so leave out demand_failure.")
        refuse(owner, problem)
    if component.flow == "both" and kind_of(component).reverse is Reverse.NEVER:
        refuse(owner, tr('it conducts one way only, so its flow cannot be "both".'))


def _check_bank(owner: str, component: Component) -> None:
    units = component.units
    needs = component.needs
    if (units is None) != (needs is None):
        refuse(owner, tr("a bank must have both units and needs."))
    if (needs or 0) > (units or 0):
        refuse(owner, tr("it needs {needs} units but has {units}.", needs=needs, units=units))


# The rules that span several items, each of which is valid alone.


def _check_references(design: Design, change: DesignDifference) -> None:
    """Check the new items' references, and any reference to a component that was removed."""
    _check_unique_tags(design)
    new_items: list[Item] = [*change.components.new, *change.groups.new, *change.common_causes.new]
    for item in new_items:
        _check_tag(design, item)
    removed = _removed_tags(change)
    _check_wires(design, change, removed)
    _check_counted_feeds(design, change, removed)
    for group in design.groups:
        if group in change.groups.new or (removed and not set(removed).isdisjoint(group.members)):
            _check_group(design, group)
    if removed or change.common_causes.new:
        _check_common_causes(design)


def _removed_tags(change: DesignDifference) -> list[str]:
    """Return the tags of the components that were removed, or that changed their kind."""
    remaining = {(c.id, c.kind) for c in change.components.new}
    return [c.id for c in change.components.old if (c.id, c.kind) not in remaining]


def _check_unique_tags(design: Design) -> None:
    item_lists = (design.components, design.groups, design.common_causes)
    if len(design.tags) < sum(map(len, item_lists)):
        uses = Counter(item.id for items in item_lists for item in items)
        tag, count = uses.most_common(1)[0]
        raise CutlineError(
            tr("Duplicate id: the tag {tag} is used {count} times.", tag=quoted(tag), count=count)
        )


def _check_tag(design: Design, item: Item) -> None:
    """Check that a tag is not empty, and that it leaves the ends of wires unambiguous."""
    if not item.id.strip():
        raise CutlineError(tr("A tag (id) cannot be empty."))
    _check_end_is_unambiguous(design, item.id)
    if isinstance(item, Component):
        for terminal in kind_of(item).terminals:
            _check_end_is_unambiguous(design, f"{item.id}.{terminal}")


def _check_end_is_unambiguous(design: Design, text: str) -> None:
    """Refuse text such as "Q1.in" if it is both one component's tag and another's terminal."""
    if text not in design.by_id:
        return
    tag, _, terminal = text.rpartition(".")
    other = design.by_id.get(tag)
    if terminal and other and terminal in kind_of(other).terminals:
        raise CutlineError(
            tr(
                "The tag {tag} could be confused with a terminal of {component}.",
                tag=quoted(text),
                component=quoted(tag),
            )
        )


def _check_wires(design: Design, change: DesignDifference, removed: list[str]) -> None:
    for wire in change.wires.new:
        _check_wire(design, wire)
    for tag in removed:
        for wire in design.wires_of.get(tag, ()):
            _check_wire(design, wire)


def _check_wire(design: Design, wire: Wire) -> None:
    for end in wire.ends:
        _check_wire_end(design, end)
    tag = wire.a.component
    if wire.a == wire.b:
        raise CutlineError(
            tr("A wire joins a terminal of {component} to itself.", component=quoted(tag))
        )
    if not all(map(is_cell, wire.via)):
        raise CutlineError(tr("A wire of {component} runs off the drawing.", component=quoted(tag)))


def _check_wire_end(design: Design, end: End) -> None:
    tag, terminal = end
    if tag not in design.by_id:
        message = tr("A wire ends at {tag}, and there is no such component.", tag=quoted(tag))
        raise CutlineError(message + did_you_mean(tag, design.by_id))
    terminals = kind_of(design.by_id[tag]).terminals
    if terminal in terminals:
        return
    if len(terminals) == 1:
        message = tr(
            "A wire ends at terminal {terminal} of {tag}, but that component has only one "
            "terminal. Write its tag alone.",
            terminal=quoted(terminal),
            tag=quoted(tag),
        )
    else:
        message = tr(
            "A wire ends at terminal {terminal} of {tag}, but that component has no such "
            "terminal. Its terminals are {names}.",
            terminal=quoted(terminal),
            tag=quoted(tag),
            names=", ".join(terminals),
        )
    raise CutlineError(message)


def _check_counted_feeds(design: Design, change: DesignDifference, removed: list[str]) -> None:
    """Check the components that busbars list in `of`."""
    components = list(change.components.new)
    if removed:
        components += (design.by_id[tag] for tag in sorted(design.counting))
    for component in components:
        if component.of is not None:
            _check_members(design, tr("Busbar {tag}", tag=quoted(component.id)), "of", component.of)


def _check_members(design: Design, owner: str, name: str, tags: Iterable[str]) -> None:
    """Check that the field `name` lists at least one component, and none twice."""
    counts = Counter(tags)
    if not counts:
        refuse(owner, tr("{name} is empty.", name=name))
    for tag, count in counts.items():
        if tag not in design.by_id:
            problem = tr(
                "{name} lists {tag}, and there is no such component.", name=name, tag=quoted(tag)
            )
            refuse(owner, problem + did_you_mean(tag, design.by_id))
        if count > 1:
            refuse(owner, tr("{name} lists {tag} twice.", name=name, tag=quoted(tag)))


def _check_group(design: Design, group: Group) -> None:
    owner = tr("Group {tag}", tag=quoted(group.id))
    _check_members(design, owner, "members", group.members)
    for tag in group.members:
        if not kind_of(design.by_id[tag]).is_point:
            refuse(owner, tr("{tag} is neither a load nor a busbar.", tag=quoted(tag)))
    count = len(group.members)
    if (group.needs or 0) > count:
        problem = tr("it needs {needs} members but has {count}.", needs=group.needs, count=count)
        refuse(owner, problem)


def _check_common_causes(design: Design) -> None:
    """Check each common cause, and that together they take no more than a member's whole rate."""
    beta_totals: dict[str, float] = {}
    for cause in design.common_causes:
        _check_common_cause(design, cause)
        for tag in cause.members:
            beta_totals[tag] = beta_totals.get(tag, 0) + (cause.beta or 0)
            if beta_totals[tag] > 1 + _ROUNDING_ALLOWANCE:
                refuse(quoted(tag), tr("the betas of its common causes add up to more than 1."))


def _check_common_cause(design: Design, cause: CommonCause) -> None:
    owner = tr("Common cause {tag}", tag=quoted(cause.id))
    _check_members(design, owner, "members", cause.members)
    _check_rate(owner, cause)
    has_rate = cause.failure_rate is not None or cause.mtbf_h is not None
    has_beta = cause.beta is not None
    if has_rate == has_beta:
        refuse(owner, tr("give either a failure_rate with its repair_h, or beta."))
    if has_beta and cause.repair_h is not None:
        problem = tr("with beta, the members' longest repair time is used. Leave out repair_h.")
        refuse(owner, problem)
