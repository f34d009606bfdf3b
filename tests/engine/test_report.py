"""The PDF, read back."""

import io
import json
import math
import re

import pytest
from msgspec.structs import replace
from pypdf import PdfReader

from cutline.engine.drawing.board import Board
from cutline.engine.drawing.placing import dropped
from cutline.engine.files.design_file import design_text
from cutline.engine.files.examples import example_names
from cutline.engine.files.stock import STOCK
from cutline.engine.model.design import Design
from cutline.engine.report.pdf import prepare, report_pdf
from cutline.engine.solve.summary import leading_points
from support.designs import ANSWERED, case, design_of, example, parsed, pdf_pages
from support.large_designs import network_of


def report(design, *points):
    return report_pdf(prepare(design, points or leading_points(design)))


@pytest.fixture(scope="module")
def radial():
    return pdf_pages(report(example("radial"), "Main"))


def test_the_report_holds_the_figures_and_their_reasons(radial):
    assert all(
        words in radial[0]
        for words in ("63 years", "4.9 h", "4.7 min", "99.99911%", "7 single points")
    )
    assert all(
        words in radial[1]
        for words in ("Weak points of Main", "Single point of failure", "MV draw-out breaker")
    )
    whole = " ".join(radial)
    for words in (
        "Main 0.01579 4.942 0.07805 99.99911% 7",
        "Main without supply",
        "Replace B (AND)",
        "Main bus fault out until repaired 0.01247 0.07183 92.0%",
        "Total 0.01579 0.07805 100.0%",
        "Utility open 1.956 1.32 1.955 0.0002947",
        "Protection always clears",
        "a rotary UPS vendor's paper",
    ):
        assert words in whole


def test_the_contents_and_page_numbers_are_right(radial):
    assert all(f"Page {n} of {len(radial)}" in page for n, page in enumerate(radial, 1))
    entries = re.findall(r"(\d [A-Z][A-Za-z -]+?) (\d+)(?= |$)", radial[0].split("Contents")[1])
    assert len(entries) == 8
    assert all(title[2:] in radial[int(page) - 1] for title, page in entries)


@pytest.mark.parametrize("name", example_names())
def test_every_tag_is_drawn_in_embedded_readable_type_inside_the_margins(name):
    design = example(name)
    reader = PdfReader(io.BytesIO(report(design)))
    assert set(reader.pages[1].extract_text().split()) >= design.by_id.keys()
    assert len(reader.pages) <= 25
    for page in reader.pages:
        assert not page.images

        def check(text, matrix, text_matrix, font, size, page=page):
            if text.strip() and font:
                assert size * math.hypot(*matrix[:2]) >= 5.999, text
                assert "/FontFile2" in font["/FontDescriptor"], text
                x = matrix[4] + matrix[0] * text_matrix[4]
                assert x < float(page.mediabox.width) - 24, text

        page.extract_text(visitor_text=check)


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


def test_users_text_stays_text():
    tag, title = "<b>Ẹ̀kọ́ & ɓ</b>", "R&D <i>à Yaoundé"
    data = json.loads(design_text(example("radial")).replace('"Main"', json.dumps(tag)))
    pages = pdf_pages(report(replace(parsed(data), title=title), tag))
    assert title in pages[0]
    assert f"Supply to {tag}" in pages[0]
    assert tag in pages[1]


def test_very_long_text_does_not_break_the_pages():
    long = "W" * 5000
    data = json.loads(design_text(example("radial")).replace('"Main"', f'"{long}"'))
    data["components"][0] |= {"description": long, "source": long}
    pages = pdf_pages(report(replace(parsed(data), title=long, description=long), long))
    assert "0.01579" in " ".join(pages)


def test_errors_are_on_the_first_page():
    first = pdf_pages(report(design_of({"IT": "load"})))[0]
    assert "The design has errors" in first
    assert "IT has no supply" in first


def test_an_empty_design_gives_a_report():
    assert "No bus or load has figures yet" in pdf_pages(report(Design()))[0]


def test_every_symbol_is_printed_and_in_the_legend():
    design = Design()
    for number, item in enumerate(item for items in STOCK.values() for item in items):
        design = dropped(
            Board(), design, item.piece, (30 * (number % 3), 14 * (number // 3))
        ).design
    sheet = pdf_pages(report(design))[1]
    assert all(tag in sheet for tag in design.by_id)
    assert all(name in sheet for name in ("Static transfer switch", "Rotary UPS", "Normally open"))


def test_a_drawing_too_long_for_one_sheet_continues_on_others():
    design = parsed(network_of(60, [(n, n + 1) for n in range(59)]))
    sheets = [page for page in pdf_pages(report(design)) if "; row " in page]
    assert len(sheets) > 1
    assert set(" ".join(sheets).split()) >= design.by_id.keys()
