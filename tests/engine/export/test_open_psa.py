"""SCRAM, an independent fault tree solver, confirms the exact check from the Open-PSA export."""

import json
import math
import os
import shutil
import subprocess
from itertools import product
from xml.etree import ElementTree

import pytest

from cutline.engine.export.open_psa import make_open_psa
from cutline.engine.solver.decision_diagrams import EMPTY_SET, NO_SETS
from cutline.engine.solver.design_solver import DesignSolver
from cutline.engine.storage.design_file import parse_design
from support.designs import CASES, SITE_CASES, parsed
from support.exports import every_rule_site, export
from support.random_designs import random_design, renamed, tags_of
from support.random_sites import random_mesh, random_site

NAMES = sorted(path.name.split(".")[0] for path in CASES.glob("*.expected.json"))
SEEDS = range(2000, 2008)
TREES_A_DESIGN = 2
AWKWARD = ("<b>&", "\"'", "]]>", "<!--", "&amp;", "é 配电 🔌", "a\nb\t", "\x01\x0b", "\uffff", "-.")


@pytest.fixture
def tree_file(tmp_path):
    """Return the path for a file that SCRAM is to read."""
    if not shutil.which("scram"):
        (pytest.fail if "CI" in os.environ else pytest.skip)("scram is not installed")
    return tmp_path / "tree.xml"


@pytest.fixture
def confirm(tree_file):
    """Return a function that checks a design's largest trees, and returns all its trees by tag."""

    def check(design):
        solver = DesignSolver(parse_design(json.dumps(design).encode()))
        analysis = solver.analysis()
        trees = {tag: solver.leading_tree(tag) for tag in analysis.points}
        distinct = {result.exact.probability: tag for tag, result in analysis.points.items()}
        for tag in sorted(distinct.values(), key=lambda t: -len(trees[t].gates))[:TREES_A_DESIGN]:
            tree_file.write_bytes(make_open_psa(tag, trees[tag], analysis.events))
            exact = analysis.points[tag].exact.probability
            # SCRAM prints six digits.
            assert scram_probability(tree_file) == pytest.approx(exact, rel=5.1e-6, abs=0), tag
        return trees

    return check


def run_scram(path, max_order):
    command = ["scram", "--bdd", "--probability", "true", "--limit-order", str(max_order), path]
    run = subprocess.run(command, capture_output=True, check=False, timeout=120)
    assert run.returncode == 0, run.stderr.decode(errors="replace")
    tops = list(ElementTree.fromstring(run.stdout).iter("sum-of-products"))
    assert [top.get("name") for top in tops] == ["Gate-A"]
    return tops[0]


def scram_probability(path):
    return float(run_scram(path, max_order=1).get("probability"))


def sets_of_modes(solver, family):
    """List a family's cut sets, each as the names of its basic events."""
    if family in (NO_SETS, EMPTY_SET):
        return [()] if family == EMPTY_SET else []
    nodes = solver.diagrams.families
    event = solver.trees.events[nodes.level[family]]
    names = [f"Mode-{event.number}-{n}" for n in range(1, len(event.modes) + 1)]
    with_event = product(names, sets_of_modes(solver, nodes.high[family]))
    without_event = sets_of_modes(solver, nodes.low[family])
    return [*((name, *others) for name, others in with_event), *without_event]


def confirm_cut_sets(design, path):
    """Check every point's tree. Return how many cut sets were left out for having two jobs."""
    solver = DesignSolver(parsed(design))
    analysis = solver.analysis()
    with_two_jobs = 0
    for tag in {result.exact: tag for tag, result in analysis.points.items()}.values():
        exact = analysis.points[tag].exact
        path.write_bytes(make_open_psa(tag, solver.leading_tree(tag), analysis.events))
        top = run_scram(path, max_order=20)
        assert float(top.get("probability")) == pytest.approx(exact.probability, rel=5.1e-6, abs=0)
        found = {frozenset(e.get("name") for e in p) for p in top.iter("product")} - {frozenset()}
        modes = {e.get("name"): e for e in ElementTree.parse(path).iter("define-basic-event")}
        q = {name: float(e.find("float").get("value")) for name, e in modes.items()}
        if 0 < exact.probability < 1:
            cut_set_sum = sum(math.prod(map(q.get, cut_set)) for cut_set in found)
            assert cut_set_sum == pytest.approx(exact.cut_set_sum, rel=1e-9, abs=0), tag
        jobs = {name for name, e in modes.items() if e.findtext("label").endswith(": maintenance")}
        possible = {cut_set for cut_set in found if len(cut_set & jobs) < 2}
        assert possible == leading_cut_sets(solver, tag) - {frozenset()}, tag
        with_two_jobs += len(found - possible)
    return with_two_jobs


def leading_cut_sets(design_solver, tag):
    def list_sets(solver):
        return sets_of_modes(solver, solver.leading_stage(solver.timelines(tag)).minimal)

    return set(map(frozenset, design_solver.with_solver(tag, list_sets)))


def case(name):
    return json.loads((CASES / f"{name}.cutline").read_bytes())


def generators(ratings, demand):
    fields = {"kind": "generator", "standby": False, "repair_h": 100}
    units = [
        {"id": f"G{i}", "rating_kva": rating, "failure_rate": 3 + i, **fields}
        for i, rating in enumerate(ratings)
    ]
    return {
        "format": "cutline",
        "version": 1,
        "components": [*units, {"id": "Bus", "kind": "bus", "demand_kva": demand}],
        "wires": [[generator["id"], "Bus"] for generator in units],
    }


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.slow
def test_cases(confirm, name):
    assert confirm(case(name))


@pytest.mark.parametrize("seed", SEEDS)
def test_random_designs(confirm, seed):
    confirm(random_design(seed, max_modes=30))


@pytest.mark.parametrize("demand", [350, 600, 750, 1000])
def test_votes_of_unequal_ratings(confirm, demand):
    tree = confirm(generators([100, 150, 250, 400, 500], demand))["Bus"]
    assert any(len(set(gate.weights)) > 1 for gate in tree.gates.values())


def test_a_vote_with_a_unit_too_small_to_matter(confirm):
    confirm(generators([250, 200, 100], 150))


@pytest.mark.parametrize("text", AWKWARD, ids=ascii)
def test_awkward_tags(confirm, text):
    design = generators([100, 150, 250], 250)
    design["common_causes"] = [{"id": "Fuel", "members": ["G0", "G2"], "beta": 0.1}]
    assert confirm(renamed(design, {tag: f"{text}{tag}{text}" for tag in tags_of(design)}))


def test_a_point_that_never_fails(confirm):
    design = generators([100], 100)
    del design["components"][0]["failure_rate"]
    assert not confirm(design)["Bus"].gates


@pytest.mark.parametrize("name", SITE_CASES)
def test_cut_sets_of_real_sites(tree_file, name):
    confirm_cut_sets(case(name), tree_file)


def test_cut_sets_with_every_rule_at_once(tree_file):
    design = every_rule_site()
    assert confirm_cut_sets(design, tree_file) > 0
    tree = DesignSolver(parsed(design)).leading_tree("Plant")
    assert any("short of capacity" in gate.label for gate in tree.gates.values())


@pytest.mark.parametrize("make", [random_site, random_mesh])
@pytest.mark.parametrize("seed", range(6))
def test_cut_sets_of_random_sites(tree_file, make, seed):
    confirm_cut_sets(make(seed), tree_file)


@pytest.mark.parametrize("demand", [350, 600, 750, 1000])
def test_capacities_of_unequal_transformers(tree_file, demand):
    design = generators([100, 150, 250, 400, 500], demand)
    *units, bus = design["components"]
    for unit in units:
        del unit["standby"]
        unit |= {"kind": "transformer", "fault_share": 0}
    design["components"].append({"id": "Grid", "kind": "utility"})
    design["wires"] = [["Grid", f"{unit['id']}.in"] for unit in units]
    design["wires"] += [[f"{unit['id']}.out", bus["id"]] for unit in units]
    confirm_cut_sets(design, tree_file)
    tree = DesignSolver(parsed(design)).leading_tree("Bus")
    assert any(len(set(gate.weights)) > 1 for gate in tree.gates.values())


@pytest.mark.parametrize("text", AWKWARD, ids=ascii)
def test_awkward_names_of_outage_classes(tree_file, text):
    design = case("site/long-outages")
    design["components"][1]["outage_classes"][1]["name"] = f"{text}Long{text}"
    confirm_cut_sets(design, tree_file)
    assert any("Long" in label.text for label in ElementTree.parse(tree_file).iter("label"))


def test_the_file_says_that_maintenance_jobs_can_coincide_only_if_it_has_some():
    def label(name):
        return ElementTree.fromstring(export(parsed(case(name)), ".xml")).findtext("label")

    assert "two maintenance jobs can coincide" in label("site/serviced-lines")
    assert label("site/running-set") is None
