"""Riding through: a gap in the supply counts only if it lasts longer than the point's tolerance."""

from itertools import accumulate, groupby

from cutline.engine.fault_tree.gates import GateGraph
from cutline.engine.model import behaviour
from cutline.engine.text.formatting import format_duration
from cutline.engine.text.translation import tr

# Repair times are compared with a point's tolerance only if that is longer than this.
MAX_SHORT_TOLERANCE_S = 60


def ride_through_of(tolerance_s: float) -> float:
    """Return the time that a failure must outlast to count: a tolerance over 60 s, or else 0."""
    return tolerance_s if tolerance_s > MAX_SHORT_TOLERANCE_S else 0.0


def beyond_tolerance(
    graph: GateGraph, tag: str, times: list[float], lost: list[int], tolerance: float
) -> list[int]:
    """Return, for each stage, the node that says that it is in a gap which outlasts the tolerance.

    The stages start at `times`, and `lost` has the point's node in each. `tag` is for the labels.
    """
    # Stages in a row that have the same node make one span.
    spans = [(node, len(list(stages))) for node, stages in groupby(lost)]
    nodes = [node for node, _ in spans]
    stage_bounds = [*times, behaviour.NEVER]
    bounds = [0.0, *(stage_bounds[stage] for stage in accumulate(count for _, count in spans))]
    reach = [_last_span_to_cover(bounds, first, tolerance) for first in range(len(spans))]
    interrupted = []
    for span, (node, stage_count) in enumerate(spans):
        if reach[span] > span:
            label = tr(
                "{tag} without supply for over {tolerance}",
                tag=tag,
                tolerance=format_duration(tolerance),
            )
            node = _long_gap_gate(graph, nodes, reach, span, label)
        interrupted += [node] * stage_count
    return interrupted


def _last_span_to_cover(bounds: list[float], first: int, tolerance: float) -> int:
    """Return the span that a gap from the span `first` must reach to outlast the tolerance."""
    return next(
        last
        for last in range(first, len(bounds) - 1)
        if behaviour.round_time(bounds[last + 1] - bounds[first]) > tolerance
    )


def _long_gap_gate(
    graph: GateGraph, nodes: list[int], reach: list[int], span: int, label: str
) -> int:
    """Build the gate for a short span: some gap that includes it is long enough."""
    gaps = []
    for first in range(span, -1, -1):
        last = max(span, reach[first])
        gaps.append(graph.all(nodes[first : last + 1], label))
        if reach[first] <= span:
            break
    return graph.any(gaps, label)
