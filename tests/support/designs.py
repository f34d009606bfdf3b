"""Short ways to write a design in a test, and to read a PDF back."""

import io
import json
from datetime import date

from msgspec import Struct
from msgspec.structs import fields, replace
from openpyxl import Workbook
from pypdf import PdfReader

from cutline.engine import load_design
from cutline.engine.report.options import ReportOptions
from cutline.engine.report.pdf import report_pdf
from cutline.engine.report.prepare import prepare_report
from cutline.engine.storage.design_file import parse_design
from cutline.engine.storage.examples import example_path
from support.large_designs import CASES, file_of

ANSWERED = sorted(path.name.split(".")[0] for path in CASES.glob("*.expected.json"))
SITE_CASES = sorted(f"site/{path.stem}" for path in CASES.glob("site/*.cutline"))


def case(name):
    return load_design(CASES / f"{name}.cutline")


def answers(name):
    return json.loads((CASES / f"{name}.expected.json").read_text(encoding="utf-8"))


def example(name):
    return load_design(example_path(name))


def parsed(data):
    return parse_design(json.dumps(data).encode())


def design_of(components, wires="", **rest):
    """`components` maps a tag to a kind, or to (kind, fields). `wires` is "A-B.in B.out-C"."""
    entries = [
        {"id": tag, "kind": what}
        if isinstance(what, str)
        else {"id": tag, "kind": what[0], **what[1]}
        for tag, what in components.items()
    ]
    return parsed(file_of(entries, [wire.split("-") for wire in wires.split()], **rest))


def unused_fields(design):
    """The (class, field) pairs that have their default everywhere in a design."""
    known = set()
    used = set()

    def visit(value):
        if isinstance(value, Struct):
            for field in fields(value):
                name = (type(value).__name__, field.name)
                known.add(name)
                if getattr(value, field.name) != field.default:
                    used.add(name)
                visit(getattr(value, field.name))
        elif isinstance(value, tuple):
            for item in value:
                visit(item)

    visit(design)
    return known - used


def joins(design):
    """Its wires, written as for `design_of`."""
    ends = ([".".join(filter(None, end)) for end in wire.ends] for wire in design.wires)
    return {"-".join(pair) for pair in ends}


def report(design, *points, **contents):
    """The PDF of a fixed day."""
    chosen = replace(design, report=replace(design.report, points=points, **contents))
    return report_pdf(prepare_report(chosen, ReportOptions("", date(2026, 1, 2))))


def workbook(formats=None, **sheets):
    """The bytes of an XLSX file. `formats` are number formats by cell."""
    book, stream = Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cell, form in (formats or {}).items():
            sheet[cell].number_format = form
    book.save(stream)
    return stream.getvalue()


def pdf_pages(content):
    """The text of each page, with all white space as single spaces."""
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(content)).pages]
