"""The summary page of the report."""

import re

from msgspec.structs import replace

from cutline.engine.model.design import Design, Project
from support.designs import case, example, pdf_pages, report


def test_a_long_summary_of_the_engineer_s_is_printed_whole_after_the_page():
    project = Project(summary="\n".join(f"Remark {n}." for n in range(90)))
    pages = pdf_pages(report(replace(example("radial"), project=project)))
    assert "Actions" in pages[1] and "Remark 89." in " ".join(pages[2:4])


def test_an_empty_design_gives_a_report():
    assert "No busbar or load has results yet" in pdf_pages(report(Design()))[1]


def test_a_cause_of_several_events_names_them_all():
    summary = pdf_pages(report(case("standby-only")))[1]
    assert re.search(r"largest cause of downtime is the combination of “[^”]+” and “", summary)
