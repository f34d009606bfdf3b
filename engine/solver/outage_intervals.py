"""A point's cut sets, split by the spells for which they leave it unsupplied."""

import math
from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple

from cutline.engine.fault_tree.gates import TRUE
from cutline.engine.solver.decision_diagrams import EMPTY_SET, NONE, DecisionDiagrams


class Stage(NamedTuple):
    """Neighbouring phases that are the same for a point. Times are seconds since the failure."""

    start: float
    end: float
    top: int
    function: int
    minimal: int


class OutageInterval(NamedTuple):
    """The cut sets that leave the point unsupplied for exactly [start, end).

    `riders` are those among them that are not minimal when the spell starts, where the minimal
    ones are `smaller`.
    """

    start: float
    end: float
    sets: int
    riders: int
    smaller: int


@dataclass(frozen=True)
class Timelines:
    stages: list[Stage]
    cut_sets: int
    spells: list[OutageInterval]


def split_by_timeline(diagrams: DecisionDiagrams, times: list[float], tops: list[int]) -> Timelines:
    starts: list[tuple[float, int, int]] = []
    for time, top in zip(times, tops, strict=True):
        function = diagrams.function(top)
        if not starts or function != starts[-1][2]:
            starts.append((time, top, function))
    ends = [*(time for time, _, _ in starts[1:]), math.inf]
    stages = [
        Stage(time, end, top, function, diagrams.minimal_sets(function))
        for (time, top, function), end in zip(starts, ends, strict=True)
    ]
    # A stage that is lost with nothing failed has only the empty cut set, which adds nothing.
    cut_sets = reduce(diagrams.union, (s.minimal for s in stages if s.minimal != EMPTY_SET), NONE)
    out = []
    for stage in stages:
        if stage.function == TRUE:
            out.append(cut_sets)
        else:
            others = diagrams.without(cut_sets, stage.minimal)
            out.append(diagrams.union(stage.minimal, diagrams.satisfying(others, stage.function)))
    out.append(NONE)

    spells = []
    for first, stage in enumerate(stages):
        running = diagrams.without(out[first], out[first - 1] if first else NONE)
        for last in range(first, len(stages)):
            if ending := diagrams.without(running, out[last + 1]):
                riders = diagrams.without(ending, stage.minimal)
                spells.append(
                    OutageInterval(stage.start, stages[last].end, ending, riders, stage.minimal)
                )
            running = diagrams.without(running, ending)
            if running == NONE:
                break
    return Timelines(stages, cut_sets, spells)
