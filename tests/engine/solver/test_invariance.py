"""How a design is written down changes none of its results."""

import copy
import json
import random
from functools import cache

import pytest

from cutline.engine.solver.design_solver import DesignSolver
from cutline.engine.storage.design_file import parse_design
from reference.brute_network import TWO_WAY, wire_end
from support.designs import CASES
from support.random_designs import random_design, renamed, tags_of
from support.random_sites import random_mesh, random_site

NAMES = sorted(
    path.relative_to(CASES).as_posix().split(".")[0]
    for folder in (CASES, CASES / "site")
    for path in folder.glob("*.expected.json")
)
FAMILIES = {"design": random_design, "site": random_site, "mesh": random_mesh}
SEEDS = [
    f"{family} {1000 + number}"
    for family, count in (("design", 30), ("site", 15), ("mesh", 10))
    for number in range(count)
]


def results(design, original=None):
    """Everything that must not change, by (point, figure), under the `original` tags."""
    analysis = DesignSolver(parse_design(json.dumps(design).encode())).analysis()
    tag_of = (original or {tag: tag for tag in tags_of(design)}).get
    by_name = {}
    for tag, result in analysis.points.items():
        values = {
            "interruptions": result.interruptions_per_year,
            "downtime": result.downtime_h_per_year,
            "planned": result.planned_downtime_h_per_year,
            "exact": result.exact.probability,
            "sum": result.exact.cut_set_sum,
            "stage": result.exact.stage_start_s,
            **{f"order {order}": count for order, count in result.cut_sets_by_order.items()},
            **{f"single {tag_of(single)}": 1 for single in result.single_points_of_failure},
        }
        by_name |= {(tag_of(tag), name): value for name, value in values.items()}
    return by_name


@cache
def as_written(source):
    if source in NAMES:
        design = json.loads((CASES / f"{source}.cutline").read_bytes())
    else:
        family, number = source.split()
        design = FAMILIES[family](int(number), max_modes=20)
    return design, results(design)


def rename(design, generator):
    tags = tags_of(design)
    numbers = generator.sample(range(len(tags)), len(tags))
    new = {tag: f"{generator.choice('Aaé<. ')}{n}" for tag, n in zip(tags, numbers, strict=True)}
    return renamed(design, new), {after: before for before, after in new.items()}


def reorder(design, generator):
    lists = [design.get(name, []) for name in ("components", "groups", "common_causes")]
    members = [
        item.get(name, []) for items in lists for item in items for name in ("members", "of")
    ]
    for items in (*lists, *members, design["wires"], *design["wires"]):
        generator.shuffle(items)
    return design, None


def turn_over(design, generator):
    parts = {part["id"]: part for part in design["components"]}
    free = [tag for tag, part in parts.items() if part["kind"] in TWO_WAY and "flow" not in part]
    turned = {tag for tag in free if generator.random() < 0.6}

    def moved(end):
        tag, terminal = wire_end(parts, end)
        return f"{tag}.{'out' if terminal == 'in' else 'in'}" if tag in turned else end

    return design | {"wires": [[moved(end) for end in wire] for wire in design["wires"]]}, None


def rewrite_classes(design, generator):
    """A beta pairs classes by their place, so every utility's are turned round together."""
    for part in design["components"]:
        if part["kind"] == "utility" and "outages_per_year" in part:
            fields = {name: part.pop(name) for name in ("outages_per_year", "repair_h")}
            part["outage_classes"] = [fields]
        for place, outages in enumerate(part.get("outage_classes", [])):
            outages["name"] = f"{generator.choice('Aaé<=')}{place}"
        part.get("outage_classes", []).reverse()
    return design | {"version": 2}, None


@pytest.mark.parametrize("change", [rename, reorder, turn_over, rewrite_classes])
@pytest.mark.parametrize("source", [*NAMES, *SEEDS])
@pytest.mark.slow
def test_nothing_changes(source, change):
    design, before = as_written(source)
    after = results(*change(copy.deepcopy(design), random.Random(source)))
    assert after == pytest.approx(before, rel=1e-9, abs=0)
