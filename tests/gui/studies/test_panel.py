"""A study is registered once, and the editor follows."""


def test_a_new_study_has_its_tab_its_menu_entry_and_its_job(census_study, radial):
    panel = radial.panel("census")
    assert radial.window.drawer.tabs["census"].text() == "Census"
    radial.window.menus.by_id["census"].trigger()
    assert panel.isVisible()
    radial.wait_until(lambda: not panel.runner.stale)
    assert panel.runner.value == f"The census found {len(radial.design.components)} components."
