"""The findings about study points that have no lasting supply, or that cannot be solved."""

from collections.abc import Iterator

from cutline.engine.fault_tree.gates import TRUE
from cutline.engine.fault_tree.trees import FaultTrees
from cutline.engine.model.design import Component, Design
from cutline.engine.model.findings import Finding, Severity
from cutline.engine.model.kinds import kind_of
from cutline.engine.text.formatting import format_duration, format_list
from cutline.engine.text.translation import tr


def supply_findings(design: Design, trees: FaultTrees) -> Iterator[Finding]:
    """Yield a finding for each study point that lacks supply in some stage, with nothing failed."""
    for tag in design.points:
        tops = trees.tops[tag]
        if TRUE not in tops:
            continue
        if tops[0] != TRUE:
            yield _limited_supply(tag, trees.times[tops.index(TRUE)])
        elif tag in trees.without_lasting_supply:
            yield _no_lasting_supply(design.by_id[tag])
        elif tag in design.by_id and kind_of(design.by_id[tag]).is_bus:
            message = tr("{tag} is normally dead, so it has no results.", tag=tag)
            yield Finding(Severity.WARNING, "normally-dead", (tag,), message)
        else:
            yield _no_supply(tag, trees)


def unsolved_finding(tags: tuple[str, ...]) -> Finding:
    """Make the finding for the study points that were too much work to solve."""
    message = tr(
        "{tags} cannot be solved exactly: failures combine in too many ways. Study a smaller part "
        "of the design, or smaller groups.",
        tags=format_list(tags),
    )
    return Finding(Severity.ERROR, "too-large", tags, message)


def _limited_supply(tag: str, duration_s: float) -> Finding:
    message = tr(
        "{tag} is supplied only for {duration}: every source that reaches it runs out.",
        tag=tag,
        duration=format_duration(duration_s),
    )
    return Finding(Severity.WARNING, "limited-supply", (tag,), message)


def _no_lasting_supply(point: Component) -> Finding:
    message = tr(
        "{tag} has no lasting supply, so it has no results: only a battery or flywheel can carry "
        "it. Check its path to a utility or generator, and the ratings along it.",
        tag=point.id,
    )
    if kind_of(point).is_bus:
        return Finding(Severity.WARNING, "normally-dead", (point.id,), message)
    return Finding(Severity.ERROR, "no-supply", (point.id,), message)


def _no_supply(tag: str, trees: FaultTrees) -> Finding:
    stages = zip(trees.times, trees.tops[tag], strict=True)
    supplied_times = [time for time, top in stages if top != TRUE]
    if supplied_times:
        message = tr(
            "{tag} has no supply in normal operation. Power would arrive after {delay}, which is "
            "longer than {tag} can ride through.",
            tag=tag,
            delay=format_duration(supplied_times[0]),
        )
    else:
        message = tr(
            "{tag} has no supply in normal operation. Check its path to a source: the wires, the "
            "directions of flow, the ratings and the number of units needed.",
            tag=tag,
        )
    return Finding(Severity.ERROR, "no-supply", (tag,), message)
