"""Loads that are marked as shed, and probably should not be."""

from cutline.engine import analyse
from support.designs import design_of
from support.findings import findings_of, fixed, only_finding

SHED = ("load", {"shed": True})


def site(sources, **loads):
    wires = " ".join(f"{tag}-Main" for tag in (*sources, *loads))
    return design_of({**sources, "Main": "bus", **loads}, wires, version=2)


def shed_codes(design):
    return [f.code for f in analyse(design).findings if "shed" in f.message]


def test_an_ordinary_shed_load_gets_no_finding():
    assert shed_codes(site({"Grid": "utility", "G": "generator"}, IT="load", Offices=SHED)) == []


def test_a_critical_load_that_is_shed():
    critical = ("load", {"shed": True, "critical": True})
    design = site({"Grid": "utility", "G": "generator"}, IT=critical, Pump="load", Offices=SHED)
    assert only_finding(design, "shed-critical").components == ("IT",)
    assert [c.id for c in fixed(design, "shed-critical").components if c.shed] == ["Offices"]


def test_shed_loads_without_a_standby_generator():
    design = site({"Grid": "utility", "G": ("generator", {"standby": False})}, A=SHED, B=SHED)
    assert shed_codes(design) == ["shed-without-standby"]
    assert not any(c.shed for c in fixed(design, "shed-without-standby").components)


def test_a_shed_load_that_only_a_standby_generator_reaches_has_one_error_with_a_fix():
    design = site({"G": "generator"}, IT="load", Offices=SHED)
    assert shed_codes(design) == ["no-supply"]
    assert "Offices" in analyse(fixed(design, "no-supply")).points


def test_a_standby_generator_whose_loads_are_all_shed():
    design = site({"Grid": "utility", "G": "generator"}, Offices=SHED)
    assert [f.components for f in findings_of(design, "idle-source")] == [("G",)]
