"""Reads and changes workbooks by their headings, and has LibreOffice recalculate them."""

import io
import os
import shutil
import subprocess

import openpyxl
import pytest


def tables(content, *, values=False):
    """Return each worksheet's rows as dictionaries by heading: as written, or their `values`."""
    book = openpyxl.load_workbook(io.BytesIO(content), data_only=values)
    result = {}
    for sheet in book:
        _, headings, *rows = sheet.values
        result[sheet.title] = [dict(zip(headings, row, strict=True)) for row in rows]
    return result


def with_input(content, name, where, heading, value):
    """Type a value into the one row of a worksheet that has the cells `where`."""
    rows = tables(content)[name]
    (index,) = (n for n, row in enumerate(rows) if where.items() <= row.items())
    book = openpyxl.load_workbook(io.BytesIO(content))
    book[name].cell(index + 3, list(rows[index]).index(heading) + 1).value = value
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def recalculate(folder, books):
    """Return the `tables` of each workbook, by its name, as LibreOffice calculates them."""
    if not shutil.which("soffice"):
        assert not os.environ.get("CI"), "CI must install LibreOffice."
        pytest.skip("LibreOffice is not installed")
    paths = [folder / f"{number}.xlsx" for number in range(len(books))]
    for path, content in zip(paths, books.values(), strict=True):
        path.write_bytes(content)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out"]
    subprocess.run([*command, *paths], check=True, capture_output=True)
    return {
        name: tables((folder / "out" / path.name).read_bytes(), values=True)
        for name, path in zip(books, paths, strict=True)
    }
