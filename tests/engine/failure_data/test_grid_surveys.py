"""Giving a utility the failure data of its country's grid."""

import pytest

from cutline.engine import CutlineError, analyse
from cutline.engine.failure_data.grid_surveys import apply_grid_survey, load_surveys
from cutline.engine.failure_data.palette_items import PALETTE_BY_NAME
from cutline.engine.model.design import Grid
from support.designs import example


def test_a_country_replaces_the_north_american_figure_and_its_finding():
    def codes(design):
        return [finding.code for finding in analyse(design).findings]

    design = example("radial")
    assert "north-american-grid" in codes(design)
    assert "north-american-grid" in codes(PALETTE_BY_NAME["Utility"].piece)
    local = apply_grid_survey(design, Grid("Cameroon"))
    utility = local.by_id["Utility"]
    assert (utility.outages_per_year, utility.repair_h, utility.failure_rate) == (124.2, 3.5, None)
    assert "understates" in utility.source
    assert "north-american-grid" not in codes(local)
    assert apply_grid_survey(local, Grid("Egypt", 2)).by_id["Utility"].repair_h == 2
    with pytest.raises(CutlineError, match="no outage time"):
        load_surveys()["Egypt"].apply_to(utility)
    assert len(load_surveys()) == 53


def test_the_example_of_nigeria_says_what_it_shows():
    before, after = (analyse(example(n)).points["MainA"] for n in ("ibadan", "ibadan-nigeria"))
    assert [round(1 / p.interruptions_per_year, 1) for p in (before, after)] == [55.5, 2.5]
    assert [round(60 * p.downtime_h_per_year) for p in (before, after)] == [5, 56]
