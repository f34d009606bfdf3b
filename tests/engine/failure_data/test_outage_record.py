"""An outage log in a design and its report."""

from msgspec.structs import replace

from cutline.engine.failure_data.outage_record import OutageRecord
from cutline.engine.model.design import Grid
from cutline.engine.model.edits import with_components
from cutline.engine.storage.design_file import design_bytes, parse_design
from support.designs import example, pdf_pages, report


def test_a_log_is_saved_with_the_design_and_reported():
    design = example("radial")
    record = OutageRecord((600, 1800, 1800.5, 36_000), 100)
    design = with_components(design, [record.apply_to(design.by_id["Utility"], "log.csv")])
    design = replace(design, grid=Grid("Egypt", 2))
    assert parse_design(design_bytes(design)) == design
    text = " ".join(pdf_pages(report(design, "Main")))
    assert "Outage log of Utility 4 outages in 100 days: 14.6 a year" in text
    assert "The battery of UPS 20 min 3 75.0% 88.7%" in text
