"""Workbooks, CSV, DXF and SVG, read back by other programs."""

import csv
import io
import os
import shutil
import subprocess
from xml.etree import ElementTree

import ezdxf
import openpyxl
import pytest
from msgspec.structs import replace

from cutline.engine import analyse
from cutline.engine.cli.main import run
from cutline.engine.drawing.geometry import port_of
from cutline.engine.export.formats import FORMATS, exported
from cutline.engine.model.design import Note, Project
from cutline.engine.model.edits import retagged
from cutline.engine.solver.design_solver import DesignSolver
from cutline.engine.solver.wording import leading_points
from cutline.engine.storage.backup import save_keeping_backup
from cutline.engine.studies.review.remedies import SetFields
from support.designs import ANSWERED, case, example, parsed
from support.random_designs import random_design

AWKWARD = {"Main": "=1+2", "IT": "<b>Ẹ̀kọ́ & ɓ</b>", "G1": "%%d ^J \\U+0041", "UPS": '@é,"x"\x07'}


def export(design, ending):
    return exported(ending, design, DesignSolver(design), leading_points(design)[0], None)


def awkward():
    design = retagged(example("radial"), AWKWARD)
    return replace(design, title="=A1 <i>", notes=(Note("a < b\n&amp;", (30, 5)),))


def recalculated(folder, books):
    """The sheet of totals of each, as LibreOffice calculates it."""
    if not shutil.which("soffice"):
        assert not os.environ.get("CI"), "CI must install LibreOffice."
        pytest.skip("LibreOffice is not installed")
    for name, content in books.items():
        (folder / f"{name}.xlsx").write_bytes(content)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out"]
    subprocess.run([*command, *folder.glob("*.xlsx")], check=True, capture_output=True)
    sheets = (
        openpyxl.load_workbook(folder / "out" / f"{n}.xlsx", data_only=True, read_only=True)
        for n in books
    )
    return {n: list(book["Totals"].values)[2:] for n, book in zip(books, sheets, strict=True)}


def test_libreoffice_recalculates_the_program_s_figures(tmp_path):
    designs = {name: case(name) for name in ANSWERED} | {
        "example": example("douala"),
        "awkward": awkward(),
    }
    designs |= {f"random{seed}": parsed(random_design(seed)) for seed in range(25)}
    totals = recalculated(
        tmp_path, {name: export(design, ".xlsx") for name, design in designs.items()}
    )
    assert sum(map(len, totals.values())) > len(designs)
    for name, rows in totals.items():
        points = analyse(designs[name]).points
        for tag, interruptions, _, downtime, availability, _, _, check, in_formulas in rows:
            assert (interruptions, downtime) == pytest.approx(points[tag].figures, rel=1e-9), name
            assert (availability, check) == (pytest.approx(points[tag].availability), "agrees")
            assert in_formulas > 0.999 or name.startswith("random"), name


def test_a_changed_input_reaches_the_totals(tmp_path):
    design = case("weak-grid")
    book = openpyxl.load_workbook(io.BytesIO(export(design, ".xlsx")))
    for row in book["Inputs"].iter_rows(min_row=3):
        if row[0].value == "Grid":
            row[4].value = 200
        if row[0].value == "G1":
            row[2].value = 0.05
    stream = io.BytesIO()
    book.save(stream)
    changed = SetFields(("G1",), {"failure_rate": 0.05}).applied(
        SetFields(("Grid",), {"outages_per_year": 200}).applied(design)
    )
    tag, interruptions, _, downtime, *_, check, _ = recalculated(
        tmp_path, {"a": stream.getvalue()}
    )["a"][0]
    assert (interruptions, downtime) == pytest.approx(
        analyse(changed).points[tag].figures, rel=1e-4
    )
    assert check == "differs"


def test_users_text_is_no_formula_in_a_workbook_or_in_csv():
    book = openpyxl.load_workbook(io.BytesIO(export(awkward(), ".xlsx")))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells if str(cell.value).startswith(("=1+2", "=A1 <"))} == {
        "s"
    }
    assert AWKWARD["IT"] in {cell.value for cell in cells}
    rows = {
        row[0]: row
        for row in csv.reader(io.StringIO(export(awkward(), ".csv").decode("utf-8-sig")))
    }
    result = analyse(example("radial")).points["Main"]
    assert (float(rows["'=1+2"][1]), float(rows["'=1+2"][3])) == pytest.approx(result.figures)
    assert AWKWARD["IT"] in rows


def test_svg_and_the_fault_tree_keep_text_as_text():
    root = ElementTree.fromstring(export(awkward(), ".svg"))
    texts = {element.text for element in root.iter("{http://www.w3.org/2000/svg}text")}
    assert texts >= {"=1+2", AWKWARD["IT"], "a < b", "&amp;"}
    labels = [
        label.text for label in ElementTree.fromstring(export(awkward(), ".xml")).iter("label")
    ]
    assert any(AWKWARD["IT"] in label for label in labels)


def test_dxf_has_blocks_in_their_places_on_layers_and_passes_an_audit():
    design = example("douala")
    document = ezdxf.read(io.StringIO(export(design, ".dxf").decode()))
    space, auditor = document.modelspace(), document.audit()
    assert (auditor.errors, auditor.fixes) == ([], [])
    inserts = {insert.get_attrib_text("TAG"): insert for insert in space.query("INSERT")}
    assert inserts.keys() == {c.id for c in design.components if c.kind != "bus"}
    assert len({insert.dxf.name for insert in inserts.values()}) < 15
    x, y = port_of(design.by_id["MainTie"], "in").cell
    assert inserts["MainTie"].matrix44().transform((0, 7.5)).isclose((2.5 * x, -2.5 * y))
    assert {"1", "2", "3"} == {text.dxf.text for text in space.query('TEXT[layer=="WEAK-POINTS"]')}
    assert len(space.query('LWPOLYLINE[layer=="WIRES"]')) == len(design.wires)


def test_dxf_keeps_text_as_text():
    space = ezdxf.read(io.StringIO(export(awkward(), ".dxf").decode())).modelspace()
    written = {text.dxf.text for text in space.query("TEXT")}
    assert written >= {"=1+2", AWKWARD["IT"], "%%%%%%d ^ J \\U+005CU+0041"}


@pytest.mark.parametrize("ending", [".pdf", *FORMATS])
def test_a_failed_export_says_why_and_leaves_the_earlier_file(
    tmp_path, monkeypatch, capsys, ending
):
    source, output = tmp_path / "site.cutline", tmp_path / f"out{ending}"
    save_keeping_backup(case("cell-site"), source)
    output.write_text("earlier")

    def held_open(*_):
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(type(output), "replace", held_open)
    assert run(["report" if ending == ".pdf" else "export", str(source), "-o", str(output)]) == 2
    assert "open in another program" in capsys.readouterr().err
    assert (output.read_text(), len(list(tmp_path.iterdir()))) == ("earlier", 2)


@pytest.mark.parametrize(
    "logo", ["not base64!", "aGVsbG8=", "iVBORw0KGgoAAAANSUhEUgAAAAEAAAAB", "é"]
)
def test_a_broken_logo_stops_the_report_and_nothing_else(tmp_path, capsys, logo):
    source, output = tmp_path / "site.cutline", tmp_path / "out.pdf"
    save_keeping_backup(replace(case("cell-site"), project=Project(logo=logo)), source)
    output.write_text("earlier")
    assert run(["report", str(source), "-o", str(output)]) == 2
    assert ("logo is not a whole PNG" in capsys.readouterr().err, output.read_text()) == (
        True,
        "earlier",
    )
    assert run(["analyse", str(source)]) == 0
