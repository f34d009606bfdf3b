"""The report's chapter of inputs."""

import re

import pytest

from support.designs import ANSWERED, case, pdf_pages, report


@pytest.mark.parametrize("name", ANSWERED)
def test_every_case_gives_a_report_that_lists_its_inputs(name):
    design = case(name)
    inputs = " ".join(pdf_pages(report(design))).rsplit("Inputs and their sources", 1)[1]
    assert set(re.split(r"[ ,]+", inputs)) >= design.tags


def test_the_settings_that_decide_a_result_are_in_the_report():
    whole = " ".join(pdf_pages(report(case("weak-grid"))))
    for words in (
        "outages 393 /year",
        "autonomy 20 min",
        "fails on demand 0.005",
        "beta 0.05",
        "Site Cooling, IT 2 of 2",
    ):
        assert words in whole
