"""SCRAM, an independent fault tree solver, confirms the exact check from the Open-PSA export."""

import json
import os
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from cutline.engine.export.open_psa import make_open_psa
from cutline.engine.solver.design_solver import DesignSolver
from cutline.engine.storage.design_file import parse_design
from support.designs import CASES
from support.random_designs import random_design, renamed, tags_of

NAMES = sorted(path.name.split(".")[0] for path in CASES.glob("*.expected.json"))
SEEDS = range(2000, 2008)
TREES_A_DESIGN = 2
AWKWARD = ("<b>&", "\"'", "]]>", "<!--", "&amp;", "é 配电 🔌", "a\nb\t", "\x01\x0b", "\uffff", "-.")


@pytest.fixture
def confirm(tmp_path):
    """Return a function that checks a design's largest trees, and returns all its trees by tag."""
    if not shutil.which("scram"):
        (pytest.fail if "CI" in os.environ else pytest.skip)("scram is not installed")

    def check(design):
        solver = DesignSolver(parse_design(json.dumps(design).encode()))
        analysis = solver.analysis()
        trees = {tag: solver.leading_tree(tag) for tag in analysis.points}
        distinct = {result.exact.probability: tag for tag, result in analysis.points.items()}
        for tag in sorted(distinct.values(), key=lambda t: -len(trees[t].gates))[:TREES_A_DESIGN]:
            path = tmp_path / "tree.xml"
            path.write_bytes(make_open_psa(tag, trees[tag], analysis.events))
            exact = analysis.points[tag].exact.probability
            # SCRAM prints six digits.
            assert scram_probability(path) == pytest.approx(exact, rel=5.1e-6, abs=0), tag
        return trees

    return check


def scram_probability(path):
    command = ["scram", "--bdd", "--probability", "true", "--limit-order", "1", str(path)]
    run = subprocess.run(command, capture_output=True, check=False, timeout=120)
    assert run.returncode == 0, run.stderr.decode(errors="replace")
    tops = list(ElementTree.fromstring(run.stdout).iter("sum-of-products"))
    assert [top.get("name") for top in tops] == ["Gate-A"]
    return float(tops[0].get("probability"))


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
