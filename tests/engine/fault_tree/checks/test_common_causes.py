"""A unit that is left out of the beta cause of the units beside it."""

import pytest

from cutline.engine.model.edits import remove_items
from cutline.engine.model.errors import CutlineError
from cutline.engine.storage.examples import example_names
from support.designs import SITE_CASES, case, design_of, example
from support.findings import downtime, findings_of, fixed, only_finding

CODE = "left-out-of-common-cause"
SET = {"failure_rate": 1, "repair_h": 20, "standby": False}


def cause(tag, *members, beta=0.1):
    return {"id": tag, "members": members, "beta": beta}


def plant(*causes, **third):
    parts = {"Main": "bus", "IT": "load"}
    wires = "Main-IT"
    for n in "123":
        parts |= {f"G{n}": ("generator", SET | (third if n == "3" else {})), f"Q{n}": "breaker"}
        wires += f" G{n}-Q{n}.in Q{n}.out-Main"
    return design_of(parts, wires, common_causes=causes)


def test_a_generator_that_was_drawn_again_joins_the_cause_of_its_neighbours():
    design = plant(cause("Fuel", "G1", "G2"))
    finding = only_finding(design, CODE)
    assert finding.components == ("G3", "Fuel")
    assert finding.fix.label == "Add G3 to the members of Fuel"
    after = fixed(design, CODE)
    assert after == plant(cause("Fuel", "G1", "G2", "G3"))
    assert downtime(design, "IT") < 0.005
    assert downtime(after, "IT") == pytest.approx(0.1 * 20, rel=0.001)
    with pytest.raises(CutlineError, match="has changed since"):
        finding.fix.apply(remove_items(design, ["G2"]))


def test_each_cause_that_lost_it_is_reported():
    design = plant(cause("Fuel", "G1", "G2", "G3"), cause("Controls", "G1", "G2"))
    assert only_finding(design, CODE).components == ("G3", "Controls")


@pytest.mark.parametrize(
    "causes",
    [
        [],
        [cause("Fuel", "G1", "G2", "G3")],
        [cause("Relays", "Q1", "Q2")],
        [{"id": "Fire", "members": ["G1", "G2"], "failure_rate": 0.01, "repair_h": 100}],
        [cause("Fuel", "G1", "G2"), cause("Gas", "G3", "Q3")],
    ],
)
def test_other_causes_are_left_alone(causes):
    assert findings_of(plant(*causes), CODE) == []


def test_no_fix_makes_the_cause_rarer():
    finding = only_finding(plant(cause("Fuel", "G1", "G2"), failure_rate=0.5), CODE)
    assert finding.fix is None
    assert finding.message.endswith("Compare their failure data before you change the members.")


@pytest.mark.parametrize(("classes", "has_fix"), [(1, True), (2, False)])
def test_a_utility_at_the_other_input_of_a_switch(classes, has_fix):
    def utility(count):
        outages = {"name": "", "outages_per_year": 10, "repair_h": 2}
        return "utility", {"outage_classes": [outages] * count}

    parts = {"U1": utility(1), "U2": utility(classes), "ATS": "transfer_switch", "IT": "load"}
    parts |= {"Q": "breaker"}
    wires = "U1-Q.in Q.out-ATS.a U2-ATS.b ATS.out-IT"
    design = design_of(parts, wires, common_causes=[cause("Substation", "U1", "Q")])
    finding = only_finding(design, CODE)
    assert (finding.components, bool(finding.fix)) == (("U2", "Substation"), has_fix)


@pytest.mark.parametrize(("members", "left_out"), [(["GA"], ["GA2", "GB"]), (["GA", "GA2"], [])])
def test_another_side_is_looked_at_only_for_a_cause_with_one_unit_left(members, left_out):
    parts = dict.fromkeys(("GA", "GA2", "GB"), ("generator", SET))
    parts |= {"A": "bus", "B": "bus", "IT": "load"}
    wires = "GA-A GA2-A GB-B A-IT.a B-IT.b"
    design = design_of(parts, wires, common_causes=[cause("Fuel", *members)])
    assert [tag for f in findings_of(design, CODE) for tag in f.components[:-1]] == left_out


@pytest.mark.slow
def test_no_example_or_site_case_has_the_finding():
    designs = [*map(example, example_names()), *map(case, SITE_CASES)]
    with_causes = [design for design in designs if design.common_causes]
    assert with_causes
    assert [f for design in with_causes for f in findings_of(design, CODE)] == []
