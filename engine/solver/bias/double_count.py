"""Interruptions that two cut sets both count, one after the other."""

from itertools import pairwise

from cutline.engine.fault_tree.gates import TRUE
from cutline.engine.solver.decision_diagrams import NO_SETS
from cutline.engine.solver.outage_intervals import Timelines
from cutline.engine.solver.point_solver import PointSolver
from cutline.engine.solver.results import YearlyTotals


def double_count_correction(solver: PointSolver, timelines: Timelines) -> YearlyTotals:
    """Estimate what to add to a point's totals so that each interruption counts once.

    A grid outage with a failed start interrupts the supply at once. If it also outlasts the tank,
    the grid's own cut set counts it again. In general, that happens when a cut set is still in
    force at the time when a part of it becomes a cut set alone.
    """
    diagrams = solver.diagrams
    ride_through_s = timelines.ride_through_s
    interruptions = downtime_h = 0.0
    for before, stage in pairwise(timelines.stages):
        is_loss_new = any(interval.start == stage.start for interval in timelines.intervals)
        if stage.function == TRUE or not is_loss_new:
            continue
        overtaken = diagrams.difference(before.minimal, stage.minimal)
        frequencies = solver.sums.frequencies(stage.start + ride_through_s)
        for interval in timelines.intervals:
            if not interval.start < stage.start < interval.end:
                continue
            if (ongoing := diagrams.intersection(overtaken, interval.cut_sets)) != NO_SETS:
                _, all_starts = frequencies.totals(ongoing)
                interruptions += all_starts - frequencies.new_interruptions(ongoing, stage.minimal)
                downtimes = solver.sums.downtimes(stage.start, interval.end, ride_through_s)
                downtime_h += downtimes.total(ongoing)
    return YearlyTotals(-interruptions, -downtime_h)
