"""The findings about loads that are marked as shed, and probably should not be."""

from collections.abc import Iterator, Sequence

from cutline.engine.fault_tree.checks.reach import Reach
from cutline.engine.model.design import Component, Design, sorted_tags
from cutline.engine.model.findings import MOST_TAGS_NAMED, Finding, Severity
from cutline.engine.model.fixes import Fix
from cutline.engine.text.formatting import format_list
from cutline.engine.text.translation import tr, trn


def shed_load_findings(design: Design, reach: Reach) -> Iterator[Finding]:
    """Warn of shed loads that are critical, or that no standby generator could carry anyway.

    One that no other source can reach has no results, and its error says why.
    """
    shed = [c for c in design.components if c.shed and reach.has_running_source(c)]
    if loads := [c for c in shed if c.critical and reach.has_standby_source(c)]:
        message = trn(
            len(loads),
            "{tags} is both critical and shed, so no standby generator carries it.",
            "{tags} are both critical and shed, so no standby generator carries them.",
            tags=_names(loads),
        )
        yield _warning("shed-critical", loads, message)
    if loads := [c for c in shed if not reach.has_standby_source(c)]:
        message = trn(
            len(loads),
            "{tags} is marked as shed, but no standby generator can reach it. The mark only "
            "leaves its demand out where the supply to other loads is judged.",
            "{tags} are marked as shed, but no standby generator can reach them. The mark only "
            "leaves their demand out where the supply to other loads is judged.",
            tags=_names(loads),
        )
        yield _warning("shed-without-standby", loads, message)


def stop_shedding(loads: Sequence[Component]) -> Fix:
    """Make the fix that takes the mark `shed` off some loads."""
    return Fix.setting(tr("Stop shedding {tags}", tags=_names(loads)), loads, shed=None)


def _warning(code: str, loads: Sequence[Component], message: str) -> Finding:
    return Finding(Severity.WARNING, code, sorted_tags(loads), message, stop_shedding(loads))


def _names(loads: Sequence[Component]) -> str:
    return format_list(sorted_tags(loads), MOST_TAGS_NAMED)
