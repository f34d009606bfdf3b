"""The property panel."""

import pytest
from PySide6.QtCore import Qt

from cutline.engine import load_design
from support.user import CTRL, SHIFT


def test_a_figure_changes_the_results_and_loses_its_source(radial):
    radial.double_click("Main")
    radial.click("Main")
    radial.enter(failure_rate="1")
    assert radial.figures()[0] == "1 a year"
    main = radial.design.by_id["Main"]
    assert main.part is None
    assert main.source.startswith("Changed by the engineer from: US Army")
    radial.enter(part="LV switchgear, bare bus")
    assert radial.figures()[0] == "63 years"
    assert radial.design.by_id["Main"].source.startswith("US Army")


def test_outages_a_year_replace_the_failure_rate(radial):
    radial.click("Utility")
    radial.enter(outages_per_year="120")
    utility = radial.design.by_id["Utility"]
    assert (utility.outages_per_year, utility.failure_rate) == (120, None)
    assert radial.editor("failure_rate").text() == ""


@pytest.mark.parametrize(
    ("field", "text", "words"),
    [
        ("repair_h", "soon", "not a number"),
        ("repair_h", "-1", '"Repair time" cannot be negative'),
        ("repair_h", "", '"Failure rate" needs a repair time.'),
        ("id", "Main", "is used 2 times"),
        ("id", "", "cannot be empty"),
    ],
)
def test_a_bad_entry_is_explained_and_changes_nothing(radial, field, text, words):
    before = radial.design
    radial.click("G1")
    radial.enter(**{field: text})
    assert words in radial.window.properties.notice.text()
    assert radial.editor(field).text() == text
    assert radial.design is before


def test_fields_that_go_together_are_entered_one_after_the_other(radial):
    radial.click("UPS")
    radial.enter(units="3")
    assert "both units and needs" in radial.window.properties.notice.text()
    radial.enter(needs="2")
    ups = radial.design.by_id["UPS"]
    assert (ups.units, ups.needs, ups.autonomy_h) == (3, 2, 1 / 3)
    assert radial.editor("autonomy_h").text() == "20 min"


def test_what_is_being_typed_is_saved_too(radial, tmp_path):
    radial.type("title", "Kumasi")
    radial.will_answer(tmp_path / "site.cutline")
    radial.press(Qt.Key.Key_S, CTRL)
    assert load_design(tmp_path / "site.cutline").title == "Kumasi"


def test_typing_goes_to_the_component_that_was_selected(radial):
    radial.click("G1")
    radial.type("repair_h", "40")
    radial.click("Transformer")
    assert [radial.design.by_id[tag].repair_h for tag in ("G1", "Transformer")] == [40, 5]


def test_a_common_cause_is_made_from_a_selection(radial):
    window = radial.window
    radial.click("Utility")
    radial.click("G1", SHIFT)
    window.commands.by_id["common_cause"].trigger()
    radial.enter(id="Flood", failure_rate="0.5", repair_h="48")
    radial.wait_for_results()
    assert window.results.weak_points.rows[0][1:3] == ("Flood", "single point")
    radial.click("G1")
    radial.enter(id="Set")
    assert radial.design.common_causes[0].members == ("Utility", "Set")
    radial.press(Qt.Key.Key_Delete)
    assert radial.design.common_causes[0].members == ("Utility",)


def test_a_group_is_made_from_a_selection(radial):
    window = radial.window
    radial.click("Office")
    radial.click("Lighting", SHIFT)
    window.commands.by_id["group"].trigger()
    radial.enter(needs="1")
    radial.choose(window.results.chooser, "Group1")
    radial.wait_for_results()
    assert window.analyser.result.cut_sets_by_order == {
        1: 7,
        2: 31,
    }  # Main's, and both breakers open.
