"""What was saved with version 1 of the format opens whole, and gives the same results."""

import hashlib
import json

import pytest
from msgspec import Struct
from msgspec.structs import fields

from cutline.engine import analyse
from cutline.engine.model.kinds import KINDS
from cutline.engine.storage.design_file import design_text
from reference.brute_force import BruteForce
from support.designs import case
from support.large_designs import CASES

SAMPLE = (CASES / "format-1.cutline").read_bytes().replace(b"\r\n", b"\n")


def test_the_sample_is_never_edited():
    assert hashlib.sha256(SAMPLE).hexdigest()[:16] == "04356cb26daad480"


def test_saving_it_again_loses_nothing():
    assert json.loads(design_text(case("format-1"))) == json.loads(SAMPLE)


def test_it_has_every_kind_and_field():
    known = set()
    used = set()

    def visit(value):
        if isinstance(value, Struct):
            for field in fields(value):
                name = (type(value).__name__, field.name)
                known.add(name)
                if getattr(value, field.name) != field.default:
                    used.add(name)
                visit(getattr(value, field.name))
        elif isinstance(value, tuple):
            for item in value:
                visit(item)

    design = case("format-1")
    visit(design)
    assert known - used == set()
    assert {c.kind for c in design.components} == KINDS.keys()


def test_its_results_are_those_of_the_brute_force():
    netlist = json.loads(SAMPLE)
    netlist["wires"] = [wire[:2] for wire in netlist["wires"]]
    points = analyse(case("format-1")).points
    brute = BruteForce(netlist, order=4)
    assert points.keys() == brute.points.keys()
    for tag, point in brute.points.items():
        # The brute force stops at cut sets of order four.
        assert points[tag].figures == pytest.approx((point.interruptions, point.downtime), 1e-3)
