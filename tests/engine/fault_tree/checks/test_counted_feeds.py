"""A feed that is like those which its busbar counts, and is not listed."""

import pytest

from support.designs import case, design_of
from support.findings import downtime, findings_of, fixed, only_finding

CODE = "uncounted-feed"


def board(listed, more, wires, **fields):
    """LV has the feeds T1 with Q1, and T2 with Q2."""
    components = {"Grid": "utility", "MV": "bus", "LV": ("bus", {"of": listed, **fields})}
    for n in "12":
        components |= {f"T{n}": ("transformer", {"rating_kva": 100}), f"Q{n}": "breaker"}
        wires += f" MV-T{n}.in T{n}.out-Q{n}.in Q{n}.out-LV"
    return design_of(
        {**components, "IT": ("load", {"demand_kva": 150}), **more}, f"Grid-MV LV-IT {wires}"
    )


def test_a_transformer_that_fell_out_of_the_list_is_counted_again():
    design = case("faults/counted-feed-after")
    finding = only_finding(design, CODE)
    assert finding.components == ("T1", "LV")
    assert finding.fix.label == "Add T1 to the counted feeds of LV"
    assert downtime(design, "IT") == pytest.approx(0.0228, rel=0.01)
    assert downtime(fixed(design, CODE), "IT") == pytest.approx(0.0342, rel=0.01)
    assert findings_of(case("faults/counted-feed"), CODE) == []


def test_where_breakers_are_listed_the_like_feed_is_listed_by_its_breaker():
    more = {"T3": "transformer", "Q3": "breaker"}
    design = board(["Q1", "Q2"], more, "MV-T3.in T3.out-Q3.in Q3.out-LV", needs=2)
    assert fixed(design, CODE).by_id["LV"].of == ("Q1", "Q2", "Q3")


@pytest.mark.parametrize("listed", [["T1", "T2"], ["Q1", "Q2"]])
def test_a_generator_a_tie_and_an_outgoing_way_are_not_like_transformers(listed):
    more = {"G": "generator", "QG": "breaker", "Tie": ("breaker", {"normally_open": True})}
    more |= {"Other": "utility", "B": "bus", "Out": ("transformer", {"flow": "both"}), "Sub": "bus"}
    wires = "G-QG.in QG.out-LV Other-B B-Tie.in Tie.out-LV LV-Out.in Out.out-Sub"
    assert findings_of(board(listed, more, wires, needs=2), CODE) == []


@pytest.mark.parametrize(("rating", "has_fix"), [({"rating_kva": 100}, True), ({}, False)])
def test_a_rule_of_ratings_counts_only_a_rated_feed(rating, has_fix):
    design = board(["T1", "T2"], {"T3": ("transformer", rating)}, "MV-T3.in T3.out-LV")
    assert bool(only_finding(design, CODE).fix) == has_fix


def test_a_busbar_with_too_few_counted_feeds_says_so():
    finding = only_finding(board(["T1", "T2"], {}, "", needs=3), "too-few-units")
    assert "needs 3 but has 2 counted feeds" in finding.message


def test_a_component_that_is_listed_behind_a_transfer_switch_counts_nothing():
    more = {"T3": "transformer", "ATS": "transfer_switch", "G": "generator"}
    design = board(["T1", "T2", "T3"], more, "MV-T3.in T3.out-ATS.a G-ATS.b ATS.out-LV", needs=2)
    finding = only_finding(design, CODE)
    assert finding.components == ("ATS", "T3", "LV")
    assert finding.message.startswith("LV lists T3 among its counted feeds, but that supply")
    assert fixed(design, CODE).by_id["LV"].of == ("T1", "T2", "T3", "ATS")
