"""Why a study point has no results, and what that means for its groups."""

from cutline.engine import analyse
from support.designs import case, design_of
from support.findings import findings_of, only_finding


def test_a_load_that_is_cut_off_behind_its_ups_has_no_results_and_is_told_where():
    analysis = analyse(case("faults/no-lasting-supply"))
    assert analysis.points.keys() == {"GenBus1"}
    (error,) = analysis.errors
    assert (error.code, error.components) == ("no-supply", ("IT1",))
    assert "no lasting supply" in error.message
    assert 'ends at QUPSIn1, which has nothing wired to "in"' in error.message


def test_a_spare_way_is_not_taken_for_the_missing_supply():
    components = {"Spare": "breaker", "QIn": "breaker", "W": "cable", "Main": "bus", "IT": "load"}
    design = design_of(components, "Main-Spare.in QIn.out-W.in W.out-Main Main-IT")
    assert "ends at QIn," in only_finding(design, "no-supply").message


def test_a_rectifier_that_is_too_small_leaves_only_the_battery():
    components = {"Grid": "utility", "R": ("rectifier", {"rating_kva": 5}), "DC": "bus"}
    components |= {"B": ("battery", {"autonomy_h": 4}), "Radio": ("load", {"demand_kva": 8})}
    design = design_of(components, "Grid-R.in R.out-DC B-DC DC-Radio")
    assert only_finding(design, "no-supply").message.endswith("The supply through R is too small.")


def test_a_busbar_that_needs_more_units_is_named_to_its_load():
    components = {"G": "generator", "Main": ("bus", {"needs": 2}), "Q": "breaker", "IT": "load"}
    design = design_of(components, "G-Main Main-Q.in Q.out-IT")
    assert only_finding(design, "no-supply").message.endswith("Too few units feed Main.")


def service(needs):
    groups = [
        {"id": "Cooling", "members": ["C1", "C2", "C3"], "needs": needs},
        {"id": "Service", "members": ["IT", "Cooling"]},
    ]
    loads = dict.fromkeys(("IT", "C1", "C2", "C3"), "load")
    return design_of(
        {"Grid": "utility", **loads}, "Grid-IT Grid-C1 Grid-C2", groups=groups, version=2
    )


def test_a_group_that_keeps_its_results_without_a_member():
    finding = only_finding(service(needs=2), "member-without-results")
    assert finding.components == ("Cooling", "C3")
    assert "needs 2 of the other 2" in finding.message


def test_a_group_without_results_names_the_member_that_it_lacks():
    messages = [error.message for error in findings_of(service(needs=3), "no-supply")]
    assert messages[1:] == [
        "Cooling has no results: it needs 3 of its 3 members, and C3 has none.",
        "Service has no results: it needs 2 of its 2 members, and Cooling has none.",
    ]
    assert findings_of(service(needs=3), "member-without-results") == []
