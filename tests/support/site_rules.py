"""Which rules of a real site change the results of a design, by the brute force."""

import copy
import math
from unittest.mock import patch

import pytest

from reference.brute_force import BruteForce
from reference.brute_supply import Site

FIELDS = (
    *("running_failure_rate", "call_out_h", "maintenance_per_year"),
    *("trip_failure", "shed", "diversity"),
)


def results(brute):
    return {tag: point.downtime for tag, point in brute.points.items()}


def without(design, field):
    design = copy.deepcopy(design)
    for item in (*design["components"], design["settings"]):
        item.pop(field, None)
    return design


def rules_that_bite(design, brute):
    """Whether each rule, or each clause of one, makes a difference here."""
    site, points = brute.site, brute.points
    cuts = [cut for point in points.values() for cut in point.cut_sets if cut.downtime]
    modes = {mode for cut in cuts for mode in cut.modes}
    nested = [group for group in site.groups.values() if site.groups.keys() & group["members"]]

    def matters(field):
        other = without(design, field)
        return other != design and results(BruteForce(other)) != pytest.approx(results(brute))

    return {field: matters(field) for field in FIELDS} | {
        "too small a supply": _changes(design, brute, "_firm_demands", lambda *_: {}),
        "no lasting supply": _changes(design, brute, "_lasting", lambda s, _: set(s.network.nets)),
        "outage classes": any(mode.outage_class for mode in modes),
        "beta by class": any(mode.outage_class and mode.copy is None for mode in modes),
        "ride-through": any(p.ride_through_s and p.downtime for p in points.values()),
        "single point by frequency": any(map(_has_a_frequent_single, points.values())),
        "planned shutdown": any(point.planned_downtime for point in points.values()),
        "job without a shutdown": any(map(_has_a_harmless_job, points.values())),
        "maintenance of a bank": any(m.effect == "maintenance" and m.copy for m in modes),
        "two jobs dropped": any(
            place and not brute.can_happen(place)
            for point in points.values()
            for place in set().union(*point.minimal)
        ),
        "group of groups": any(g["id"] in points and points[g["id"]].downtime for g in nested),
        "member without results": any(
            tag in points and brute.without_figures & set(group["members"])
            for tag, group in site.groups.items()
        ),
    }


def _changes(design, brute, method, without_the_rule):
    """For the rules that have no field to take away."""
    with patch.object(Site, method, without_the_rule):
        return results(BruteForce(design)) != results(brute)


def _alone(point, *effects):
    cuts = [cut for cut in point.cut_sets if len(cut.modes) == 1]
    return [cut for cut in cuts if cut.modes[0].effect in effects]


def _has_a_frequent_single(point):
    likely = {
        cut.modes[0].owner
        for cut in _alone(point, "fault", "open")
        if cut.spells[0][0] + point.ride_through_s <= 3600 * cut.modes[0].r * math.log(100)
    }
    return bool(point.single_points_of_failure - likely)


def _has_a_harmless_job(point):
    return len(_alone(point, "maintenance")) > len(point.planned_shutdowns)
