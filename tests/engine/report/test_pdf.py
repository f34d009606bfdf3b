"""The PDF, read back."""

import io
import json
import os
import re
import subprocess
import sys

import pytest
from msgspec.structs import replace
from PIL import Image
from pypdf import PdfReader

from cutline.engine.drawing.edit.placing import dropped
from cutline.engine.drawing.edit.spatial_index import SpatialIndex
from cutline.engine.drawing.render.logic_diagram import key_plan, logic_sheets
from cutline.engine.failure_data.palette_items import PALETTE
from cutline.engine.model.design import Design, Project, Revision
from cutline.engine.model.fields import CHAPTERS
from cutline.engine.report.layout.logo import logo_text
from cutline.engine.solver.design_solver import DesignSolver
from cutline.engine.storage.design_file import design_text, fingerprint
from cutline.engine.storage.examples import example_names
from cutline.engine.studies.review.remedies import SetFields
from cutline.engine.version import program
from cutline.symbols.shapes import Text
from support.designs import ANSWERED, case, design_of, example, parsed, pdf_pages, report
from support.large_designs import CASES, network_of
from support.printed import assert_is_well_printed


@pytest.fixture(scope="module")
def radial():
    return pdf_pages(report(example("radial"), "Main"))


def test_the_report_holds_the_figures_and_their_reasons(radial):
    assert all(
        words in radial[1]
        for words in ("63 years", "4.9 h", "4.7 min", "99.99911%", "One failure alone, of Main,")
    )
    assert all(
        words in radial[2]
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
def test_an_example_s_report_is_short_well_printed_and_has_every_tag(name):
    design = example(name)
    content = report(design)
    pages = pdf_pages(content)
    assert set(pages[2].split()) >= design.by_id.keys()
    assert len(pages) <= 25
    assert "Actions" in pages[1] and "Date of issue" in pages[2]
    assert not any(page.images for page in PdfReader(io.BytesIO(content)).pages)
    assert_is_well_printed(content)


@pytest.mark.parametrize("name", example_names())
def test_the_printed_cut_sets_add_up_to_the_printed_total(name):
    whole = " ".join(pdf_pages(report(example(name))))
    tables = re.findall(r"Cut sets Events Cut set (.*?Total \S+ \S+ 100.0%)", whole)
    assert len(tables) == whole.count("Exact check on") > 0
    for table in tables:
        *rows, total = re.findall(r" ([\d.e-]+) ([\d.e-]+) (?:< 0.1|[\d.]+)%", table)
        for column in (0, 1):
            assert sum(float(row[column]) for row in rows) == pytest.approx(
                float(total[column]), 1e-3
            )


def test_the_same_design_and_day_give_the_same_bytes_in_any_process(tmp_path):
    command = "import sys; from cutline.engine.cli.main import main; sys.exit(main())"
    for seed in "12":
        arguments = [
            "report",
            CASES / "douala.cutline",
            "--date",
            "2026-01-02",
            "-o",
            tmp_path / f"{seed}.pdf",
        ]
        subprocess.run(
            [sys.executable, "-c", command, *arguments],
            check=True,
            env=os.environ | {"PYTHONHASHSEED": seed},
        )
    assert (tmp_path / "1.pdf").read_bytes() == (tmp_path / "2.pdf").read_bytes()


def test_the_fingerprint_is_on_every_page_and_follows_the_design(radial):
    design = example("radial")
    assert all(f"{program()} · Design {fingerprint(design)}" in page for page in radial)
    assert fingerprint(SetFields(("G1",), {"repair_h": 18.29}).applied(design)) != fingerprint(
        design
    )


def test_project_data_is_on_the_cover_and_in_the_title_block(tmp_path):
    Image.new("RGBA", (3000, 500), "navy").save(tmp_path / "logo.png")
    revisions = tuple(Revision(str(n), "2026-01-01", f"Change {n}", "XY") for n in range(1, 10))
    names = {name: f"The {name}" for name in ("client", "company", "author", "checker", "approver")}
    project = Project(
        **names,
        document_number="D-42",
        summary="First.\nSecond.",
        revisions=revisions,
        logo=logo_text(tmp_path / "logo.png"),
    )
    design = parsed(json.loads(design_text(replace(example("radial"), project=project))))
    assert design.project == project
    content = report(design)
    cover, summary, sheet = pdf_pages(content)[:3]
    assert all(
        words in page for page in (cover, sheet) for words in (*names.values(), "D-42", "Change 9")
    )
    assert "3 earlier" in cover and "First. Second." in summary
    assert [len(page.images) for page in PdfReader(io.BytesIO(content)).pages[:3]] == [1, 0, 1]


def test_a_long_summary_of_the_engineer_s_is_printed_whole_after_the_page():
    project = Project(summary="\n".join(f"Remark {n}." for n in range(90)))
    pages = pdf_pages(report(replace(example("radial"), project=project)))
    assert "Actions" in pages[1] and "Remark 89." in " ".join(pages[2:4])


def test_paper_points_and_chapters_are_chosen():
    without = ("review", "logic", "events", "inputs")
    content = report(
        example("douala"), "MainA", "MainB", "Gone", "MechA", paper="Letter", without=without
    )
    sizes = {
        tuple(sorted(map(round, page.mediabox[2:])))
        for page in PdfReader(io.BytesIO(content)).pages
    }
    assert sizes == {(612, 792), (1224, 1584)}
    whole = " ".join(pdf_pages(content))
    assert "The figures of MainB are the same" in whole and "Supply to MainB" not in whole
    assert "Supply to MechA" in whole and "Development of the cut sets" in whole
    assert not any(title in whole for title in ("Design review", "Logic diagram", "Inputs and"))


def test_every_triangle_of_a_logic_diagram_names_the_part_that_has_its_gate():
    analysis = DesignSolver(example("douala")).analysis(detailed=["Row1"])
    sheets = logic_sheets(analysis.details["Row1"].trees[-1], analysis.events, 3, 19)
    for number, sheet in enumerate(sheets[1:], 2):
        words = [s.text for s in sheets[sheet.parent - 1].shapes if isinstance(s, Text)]
        assert f"part {number}" in words and sheet.letter in words
    assert sum(isinstance(shape, Text) for shape in key_plan(sheets)) == len(sheets) > 2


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
    assert f"Supply to {tag}" in pages[1]
    assert tag in pages[2]


def test_very_long_text_does_not_break_the_pages():
    long = "W" * 5000
    data = json.loads(design_text(example("radial")).replace('"Main"', f'"{long}"'))
    data["components"][0] |= {"description": long, "source": long}
    names = (name for name in Project.__struct_fields__ if name not in ("revisions", "logo"))
    project = Project(**dict.fromkeys(names, long), revisions=(Revision(*[long] * 4),) * 9)
    content = report(replace(parsed(data), title=long, project=project), long)
    pages = pdf_pages(content)
    assert "0.01579" in " ".join(pages) and "Contents" in pages[0]
    assert_is_well_printed(content)


def test_errors_are_on_the_first_page():
    first = pdf_pages(report(design_of({"IT": "load"})))[0]
    assert "The design has errors" in first
    assert "IT has no supply" in first


def test_an_empty_design_gives_a_report():
    assert "No bus or load has figures yet" in pdf_pages(report(Design()))[1]


def test_every_symbol_is_printed_and_in_the_legend():
    design = Design()
    for number, item in enumerate(item for items in PALETTE.values() for item in items):
        design = dropped(
            SpatialIndex(), design, item.piece, (30 * (number % 3), 14 * (number // 3))
        ).design
    sheet = pdf_pages(report(design))[2]
    assert all(tag in sheet for tag in design.by_id)
    assert all(name in sheet for name in ("Static transfer switch", "Rotary UPS", "Normally open"))


@pytest.mark.parametrize(
    ("design", "sheet"),
    [(example("douala"), "A4"), (parsed(network_of(60, [(n, n + 1) for n in range(59)])), "auto")],
    ids=["Douala on A4", "a long line"],
)
def test_a_drawing_too_large_for_one_sheet_continues_on_others(design, sheet):
    content = report(design, sheet=sheet, without=tuple(CHAPTERS)[1:])
    sheets = [page for page in pdf_pages(content) if "Key plan" in page]
    assert len(sheets) > 1
    assert set(" ".join(sheets).split()) >= design.by_id.keys()
    leads_to = {
        n: {*map(int, re.findall(r"sheet (\d+)", page))} for n, page in enumerate(sheets, 1)
    }
    assert all(others and all(n in leads_to[o] for o in others) for n, others in leads_to.items())
    assert_is_well_printed(content)
