"""What was saved with version 1 of the format opens whole, and gives the same figures."""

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
    known, used = set(), set()

    def visit(value):
        if isinstance(value, Struct):
            for field in fields(value):
                known.add(name := (type(value).__name__, field.name))
                used.update([name] * (getattr(value, field.name) != field.default))
                visit(getattr(value, field.name))
        elif isinstance(value, tuple):
            for each in value:
                visit(each)

    visit(design := case("format-1"))
    assert known - used == set()
    assert {c.kind for c in design.components} == KINDS.keys()


def test_its_figures_are_those_of_the_brute_force():
    netlist = json.loads(SAMPLE)
    netlist["wires"] = [wire[:2] for wire in netlist["wires"]]
    points, brute = analyse(case("format-1")).points, BruteForce(netlist, order=4)
    assert points.keys() == brute.points.keys()
    for tag, point in brute.points.items():
        # The brute force stops at sets of four.
        assert points[tag].figures == pytest.approx((point.interruptions, point.downtime), 1e-3)
