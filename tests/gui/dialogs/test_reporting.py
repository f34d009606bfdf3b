"""Project data, the preview, printing and the picture on the clipboard."""

import io

from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QPageRanges
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from cutline.engine.model.edits import retagged
from cutline.gui.dialogs.preview import Preview, print_pages
from cutline.gui.dialogs.project import ProjectForm
from support.designs import pdf_pages
from support.user import CTRL, LEFT, SHIFT


def test_project_data_is_entered_as_one_step(radial):
    radial.will_answer("Site <1>")
    radial.press(Qt.Key.Key_J, CTRL)
    assert radial.design.title.startswith("Site <1>")
    assert radial.window.document.history.count() == 1


def test_the_form_gives_back_what_it_was_given_and_what_is_entered(radial):
    assert ProjectForm(radial.design).design() == radial.design
    form = ProjectForm(radial.design)
    QTest.keyClicks(form.lines["client"], "R&D")
    for _ in range(2):
        QTest.mouseClick(form.add_revision, LEFT)
    form.points.item(0).setCheckState(Qt.CheckState.Checked)
    form.chapters.item(2).setCheckState(Qt.CheckState.Unchecked)
    design = form.design()
    assert (design.project.client, [r.id for r in design.project.revisions]) == ("R&D", ["A", "B"])
    assert (design.report.points, design.report.without) == (("GenBus",), ("review",))
    assert ProjectForm(design).design() == design


def test_the_preview_is_the_pdf_that_is_exported_and_printed(radial, tmp_path):
    preview = Preview(radial.window.document, radial.window.exports, radial.window)
    preview.show()
    radial.wait_until(preview.pdf.pageCount)
    radial.will_answer(tmp_path / "site")
    QTest.mouseClick(preview.buttons["Export PDF…"], LEFT)
    assert len(pdf_pages((tmp_path / "site.pdf").read_bytes())) == preview.pdf.pageCount()
    printer = QPrinter()
    printer.setOutputFileName(str(tmp_path / "printed.pdf"))
    printer.setPageRanges(QPageRanges.fromString("2-3"))
    print_pages(preview.pdf, printer)
    printed = PdfReader(io.BytesIO((tmp_path / "printed.pdf").read_bytes())).pages
    assert [page.images[0].image.convert("L").getextrema()[0] < 60 for page in printed] == [
        True
    ] * 2
    preview.close()


def test_copy_as_picture_is_on_white_in_any_theme(radial):
    radial.window.commands.by_id["theme_dark"].trigger()
    radial.press(Qt.Key.Key_C, CTRL | SHIFT)
    clipboard = QGuiApplication.clipboard()
    assert clipboard.image().pixelColor(1, 1).name() == "#ffffff"
    assert b">GenBus<" in bytes(clipboard.mimeData().data("image/svg+xml"))
    clipboard.clear()


def test_each_export_is_in_the_menu(radial, tmp_path):
    for ending in (".xlsx", ".csv", ".dxf", ".svg"):
        radial.will_answer(tmp_path / "site")
        radial.window.commands.by_id[f"export{ending}"].trigger()
        radial.wait_until(lambda: not radial.window.exports.busy)
        assert (tmp_path / f"site{ending}").stat().st_size > 500


def test_no_label_reads_a_tag_as_markup(radial):
    window = radial.window
    window.document.edit("Rename", retagged(radial.design, {"IT": "<b>IT", "G1": "<i>G"}))
    radial.wait_for_results()
    QTest.mouseClick(window.results.pin, LEFT)
    radial.open_tab("Review")
    radial.wait_until(lambda: "<b>IT" in window.review.view.lead.text())
    window.what_if.fail_next("<i>G")
    marked_up = [each for each in window.findChildren(QLabel) if "<" in each.text()]
    assert len(marked_up) > 1
    assert {each.textFormat() for each in marked_up} == {Qt.TextFormat.PlainText}
