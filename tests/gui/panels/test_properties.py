"""The property panel."""

import pytest
from PySide6.QtCore import QLocale, Qt

from cutline.engine import load_design
from cutline.engine.drawing.geometry import body_of
from cutline.engine.drawing.render.highlights import draw_common_cause_halo
from support.user import CTRL, SHIFT

Key = Qt.Key


def test_a_new_failure_rate_changes_the_results_and_the_source(radial):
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
    ("field", "text", "message"),
    [
        ("repair_h", "soon", "not a number"),
        ("repair_h", "-1", '"Repair time" cannot be negative'),
        ("repair_h", "", '"Failure rate" needs a repair time.'),
        ("id", "Main", "is used 2 times"),
        ("id", "", "cannot be empty"),
    ],
)
def test_a_bad_entry_is_explained_and_changes_nothing(radial, field, text, message):
    before = radial.design
    radial.click("G1")
    radial.enter(**{field: text})
    assert message in radial.window.properties.notice.text()
    assert radial.editor(field).text() == text
    assert radial.design is before


def test_fields_that_go_together_are_entered_one_after_the_other(radial):
    radial.click("UPS")
    radial.enter(units="3")
    assert "both units and needs" in radial.window.properties.notice.text()
    radial.enter(needs="2")
    ups = radial.design.by_id["UPS"]
    assert (ups.units, ups.needs, ups.autonomy_h) == (3, 2, 1 / 3)


def test_a_bare_number_is_in_the_unit_on_show(radial):
    radial.click("UPS")
    assert radial.editor("autonomy_h").text() == "20"
    radial.enter(autonomy_h="30")
    assert radial.design.by_id["UPS"].autonomy_h == 0.5
    radial.enter(autonomy_h="2 hrs")
    radial.enter(autonomy_h="3")
    assert radial.design.by_id["UPS"].autonomy_h == 3


def test_undo_works_from_a_field_once_its_entry_is_in(radial):
    before = radial.design
    radial.click("G1")
    radial.type("repair_h", "40")
    radial.press(Qt.Key.Key_Return)
    assert radial.design != before
    radial.press(Qt.Key.Key_Z, CTRL)
    assert (radial.design, radial.editor("repair_h").text()) == (before, "18.28")


def test_leaving_a_bad_entry_behind_is_reported(radial):
    radial.click("G1")
    radial.type("repair_h", "soon")
    radial.click("Transformer")
    assert radial.window.properties.notice.text().startswith("Not applied to G1.")
    radial.click("Main")
    assert not radial.window.properties.notice.isVisible()


def test_the_chosen_point_stays_chosen_when_renamed(radial):
    radial.double_click("PDUB")
    radial.click("PDUB")
    radial.enter(id="Right")
    radial.wait_for_results()
    assert radial.window.analyser.outcome.point == "Right"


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
    window.menus.by_id["common_cause"].trigger()
    radial.enter(id="Flood", failure_rate="0.5", repair_h="48")
    radial.wait_for_results()
    assert window.results.weak_points.rows[0][1:3] == ("Flood", "single point")
    assert (
        draw_common_cause_halo(body_of(radial.design.by_id["G1"]))
        in window.canvas.drawing.marks.behind
    )
    radial.click("G1")
    radial.enter(id="Set")
    assert radial.design.common_causes[0].members == ("Utility", "Set")
    radial.press(Qt.Key.Key_Delete)
    assert radial.design.common_causes[0].members == ("Utility",)


def test_a_group_is_made_from_a_selection(radial):
    window = radial.window
    radial.click("Office")
    radial.click("Lighting", SHIFT)
    window.menus.by_id["group"].trigger()
    radial.enter(needs="1")
    radial.choose(window.results.chooser, "Group1")
    radial.wait_for_results()
    # The cut sets of Main, and one in which both breakers open.
    assert window.analyser.result.cut_sets_by_order == {1: 7, 2: 31}


def test_many_components_are_edited_at_once(radial):
    radial.click("QPDUA")
    radial.press(Key.Key_A, CTRL | SHIFT)
    breakers = [c.id for c in radial.design.components if c.kind == "breaker"]
    assert radial.editor("repair_h").placeholderText() == "various"
    radial.enter(repair_h="45 min")
    assert {radial.design.by_id[tag].repair_h for tag in breakers} == {0.75}
    assert len({radial.design.by_id[tag].failure_rate for tag in breakers}) > 1
    assert radial.window.document.history.count() == 1


@pytest.mark.parametrize(
    ("language", "shown"), [("en_NG", "0.06"), ("fr_CM", "0,06"), ("pt_AO", "0,06")]
)
def test_numbers_under_each_language_and_a_file_in_none(radial, tmp_path, language, shown):
    QLocale.setDefault(QLocale(language))
    radial.click("G1")
    for typed in ("0,06", "0.06", "6e-2"):
        radial.enter(failure_rate="1")
        radial.enter(failure_rate=typed)
        assert (radial.design.by_id["G1"].failure_rate, radial.editor("failure_rate").text()) == (
            0.06,
            shown,
        )
    radial.will_answer(tmp_path / "site")
    radial.press(Key.Key_S, CTRL)
    assert '"failure_rate": 0.06,' in (tmp_path / "site.cutline").read_text(encoding="utf-8")
    radial.enter(failure_rate="38 000 h")
    assert radial.design.by_id["G1"].mtbf_h == 38000
    assert radial.window.properties.editors["mtbf_h"].isVisible()
