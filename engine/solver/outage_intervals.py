"""Splits a study point's cut sets by the intervals for which they leave it without supply."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple

from cutline.engine.fault_tree.gates import TRUE
from cutline.engine.solver.decision_diagrams import EMPTY_SET, NO_SETS, DecisionDiagrams


class Stage(NamedTuple):
    """A span of time in which a point's fault tree does not change.

    Times are seconds since the failure. `top` is the tree's node in the gate graph, `function` its
    decision diagram, and `minimal` the family of its minimal cut sets, less those with two
    maintenance jobs.
    """

    start: float
    end: float
    top: int
    function: int
    minimal: int


class OutageInterval(NamedTuple):
    """The family of cut sets that leave a point without supply for exactly [start, end).

    `non_minimal` are those among them that are not minimal when the interval starts. Each contains
    a cut set of `minimal_at_start`, the family of all that are minimal then.
    """

    start: float
    end: float
    cut_sets: int
    non_minimal: int
    minimal_at_start: int


@dataclass(frozen=True)
class Timelines:
    """A point's stages, the family of all its cut sets, and their outage intervals.

    `ride_through_s` is the time that a failure must outlast, beyond the start of an interval, to
    count as an interruption.
    """

    stages: list[Stage]
    cut_sets: int
    intervals: list[OutageInterval]
    ride_through_s: float


def split_by_timeline(
    diagrams: DecisionDiagrams, times: list[float], tops: list[int], ride_through_s: float
) -> Timelines:
    """Find a point's cut sets, and when each leaves it without supply.

    `tops` has the top node of the point's fault tree from each of `times` on.
    """
    stages = _find_stages(diagrams, times, tops)
    # A stage that has no supply with nothing failed has only the empty cut set, which adds nothing.
    families = (stage.minimal for stage in stages if stage.minimal != EMPTY_SET)
    cut_sets = reduce(diagrams.union, families, NO_SETS)
    interrupting = [_interrupting_sets(diagrams, cut_sets, stage) for stage in stages]
    intervals = list(_find_intervals(diagrams, stages, interrupting))
    return Timelines(stages, cut_sets, intervals, ride_through_s)


def _find_stages(diagrams: DecisionDiagrams, times: list[float], tops: list[int]) -> list[Stage]:
    """Merge the neighbouring spans of time in which the point has the same function."""
    changes: list[tuple[float, int, int]] = []
    previous_function = None
    for time, top in zip(times, tops, strict=True):
        function = diagrams.function(top)
        if function != previous_function:
            changes.append((time, top, function))
        previous_function = function
    ends = [*(time for time, _, _ in changes[1:]), math.inf]
    return [
        Stage(start, end, top, function, diagrams.possible_sets(function))
        for (start, top, function), end in zip(changes, ends, strict=True)
    ]


def _interrupting_sets(diagrams: DecisionDiagrams, cut_sets: int, stage: Stage) -> int:
    """Select the cut sets that leave the point without supply in a stage, minimal there or not."""
    if stage.function == TRUE:
        return cut_sets
    others = diagrams.difference(cut_sets, stage.minimal)
    return diagrams.union(stage.minimal, diagrams.satisfying(others, stage.function))


def _find_intervals(
    diagrams: DecisionDiagrams, stages: list[Stage], interrupting: list[int]
) -> Iterator[OutageInterval]:
    """Group the cut sets by the first and last stage of each unbroken loss of supply.

    `interrupting` has, for each stage, the cut sets that leave the point without supply in it.
    """
    in_stage_before = [NO_SETS, *interrupting[:-1]]
    in_stage_after = [*interrupting[1:], NO_SETS]
    for first, stage in enumerate(stages):
        ongoing = diagrams.difference(interrupting[first], in_stage_before[first])
        for last in range(first, len(stages)):
            ending = diagrams.difference(ongoing, in_stage_after[last])
            if ending != NO_SETS:
                non_minimal = diagrams.difference(ending, stage.minimal)
                end = stages[last].end
                yield OutageInterval(stage.start, end, ending, non_minimal, stage.minimal)
            ongoing = diagrams.difference(ongoing, ending)
            if ongoing == NO_SETS:
                break
