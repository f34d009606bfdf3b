"""The dialog for the project's data and the report's contents. All of it is one undo step."""

from datetime import date

from msgspec.structs import astuple, replace
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPixmap
from PySide6.QtWidgets import (
    QComboBox,
    QFormLayout,
    QGridLayout,
    QHeaderView,
    QLineEdit,
    QPlainTextEdit,
    QTableWidget,
    QTableWidgetItem,
    QTabWidget,
    QWidget,
)

from cutline.engine.model.design import Contents, Design, Project, Revision
from cutline.engine.model.errors import CutlineError
from cutline.engine.model.fields import CHAPTERS, EXTRA_CHAPTERS, FIELDS
from cutline.engine.report.layout.logo import logo_picture, logo_text
from cutline.engine.text.formatting import natural_sort_key
from cutline.engine.text.translation import LANGUAGES, tr
from cutline.gui.document.document import Document
from cutline.gui.widgets import prompts
from cutline.gui.widgets.basic import Ticks, label, side_by_side, tool_button, tooltip

_LINES = ("client", "site", "company", "document_number", "status", "author", "checker", "approver")
_AUTOMATIC = {"sheet": tr("The smallest that can be read"), "language": tr("That of the editor")}


class ProjectForm(QTabWidget):
    def __init__(self, design: Design) -> None:
        super().__init__()
        self._design, self._logo = design, design.project.logo
        self.setMinimumSize(600, 390)
        self.lines = {"title": QLineEdit(design.title, maxLength=2**30)}
        self.lines |= {
            name: QLineEdit(getattr(design.project, name), maxLength=2**30) for name in _LINES
        }
        self.summary = QPlainTextEdit(tabChangesFocus=True, placeholderText=FIELDS["summary"].help)
        self.summary.setPlainText(design.project.summary)
        self.addTab(self._project_page(), tr("Project"))
        self.addTab(self.summary, tr("Your summary"))
        self.addTab(self._revisions_page(), tr("Revisions"))
        self.addTab(self._contents_page(), tr("Contents"))
        self.setFocusProxy(self.lines["title"])

    def _project_page(self) -> QWidget:
        page = QWidget()
        form = QFormLayout(page)
        for name, entry in self.lines.items():
            entry.setToolTip(tooltip(FIELDS[name].help))
            entry.setCursorPosition(0)
            form.addRow(FIELDS[name].label, entry)
        self._picture, self.choose_logo, remove = (
            label(),
            tool_button(tr("Choose…")),
            tool_button(tr("Remove")),
        )
        self.choose_logo.clicked.connect(self._choose_logo)
        remove.clicked.connect(lambda: self._show_logo(""))
        form.addRow(tr("Logo"), side_by_side(self.choose_logo, remove, self._picture))
        self._show_logo(self._logo)
        return page

    def _choose_logo(self) -> None:
        if path := prompts.ask_existing(self, tr("Logo"), tr("Pictures (*.png *.jpg *.jpeg)")):
            try:
                self._show_logo(logo_text(path))
            except CutlineError as error:
                prompts.warn(self, str(error))

    def _show_logo(self, text: str) -> None:
        self._logo = text
        try:
            picture = logo_picture(text) if text else None
        except CutlineError as error:
            self._picture.setText(str(error))
            return
        shown = QPixmap()
        if picture:
            size = picture.width, picture.height, 3 * picture.width
            shown = QPixmap.fromImage(QImage(picture.tobytes(), *size, QImage.Format.Format_RGB888))
            shown = shown.scaled(
                160,
                44,
                Qt.AspectRatioMode.KeepAspectRatio,
                Qt.TransformationMode.SmoothTransformation,
            )
        self._picture.setPixmap(shown)

    def _revisions_page(self) -> QWidget:
        page, self.revisions = QWidget(), QTableWidget(0, 4)
        self.revisions.setHorizontalHeaderLabels(
            [tr("Revision"), tr("Date"), tr("Change"), tr("By")]
        )
        self.revisions.horizontalHeader().setSectionResizeMode(2, QHeaderView.ResizeMode.Stretch)
        self.revisions.verticalHeader().hide()
        for revision in self._design.project.revisions:
            self._append(revision)
        self.add_revision, remove = tool_button(tr("Add the next")), tool_button(tr("Remove"))
        self.add_revision.clicked.connect(self._add_next)
        remove.clicked.connect(lambda: self.revisions.removeRow(self.revisions.currentRow()))
        form = QFormLayout(page)
        form.addRow(side_by_side(self.add_revision, remove))
        form.addRow(self.revisions)
        return page

    def _append(self, revision: Revision) -> None:
        row = self.revisions.rowCount()
        self.revisions.insertRow(row)
        for column, words in enumerate(astuple(revision)):
            self.revisions.setItem(row, column, QTableWidgetItem(words))

    def _add_next(self) -> None:
        last = next((revision.id for revision in reversed(self._revisions())), "@")
        following = last[:-1] + chr(ord(last[-1]) + 1) if last[-1:] not in "9Zz" else ""
        following = str(int(last) + 1) if last.isdecimal() and len(last) < 9 else following
        self._append(Revision(following, date.today().isoformat(), "", self.lines["author"].text()))
        self.revisions.setCurrentCell(self.revisions.rowCount() - 1, 2)
        self.revisions.setFocus()

    def _revisions(self) -> tuple[Revision, ...]:
        table = self.revisions
        rows = ([table.item(row, column) for column in range(4)] for row in range(table.rowCount()))
        cells = ([cell.text().strip() if cell else "" for cell in row] for row in rows)
        return tuple(Revision(*row) for row in cells if any(row))

    def _contents_page(self) -> QWidget:
        page, report = QWidget(), self._design.report
        form = QFormLayout(page)
        self.choices = {name: QComboBox() for name in ("language", "paper", "sheet")}
        for name, box in self.choices.items():
            box.addItems(
                [
                    _AUTOMATIC[name] if c == "auto" else LANGUAGES.get(c, c)
                    for c in FIELDS[name].choices
                ]
            )
            box.setCurrentIndex(FIELDS[name].choices.index(getattr(report, name)))
            form.addRow(FIELDS[name].label, box)
        self.chapters = Ticks(
            {key: tr(title) for key, title in (CHAPTERS | EXTRA_CHAPTERS).items()},
            {*CHAPTERS, *report.also} - {*report.without},
        )
        self.points = Ticks(
            {tag: tag for tag in sorted(self._design.points, key=natural_sort_key)}, report.points
        )
        lists = QGridLayout(holder := QWidget())
        lists.setContentsMargins(0, 0, 0, 0)
        titles = tr("Chapters"), tr("Points to explain (none: the leading ones)")
        for column, ticks in enumerate((self.chapters, self.points)):
            lists.addWidget(label(titles[column]), 0, column)
            lists.addWidget(ticks, 1, column)
        form.addRow(holder)
        return page

    def design(self) -> Design:
        self.revisions.setCurrentCell(-1, -1)  # Takes in a cell that is being typed in.
        texts = {name: entry.text().strip() for name, entry in self.lines.items()}
        title, summary = texts.pop("title"), self.summary.toPlainText().strip()
        project = replace(
            Project(summary=summary, revisions=self._revisions(), logo=self._logo), **texts
        )
        language, paper, sheet = (
            FIELDS[name].choices[box.currentIndex()] for name, box in self.choices.items()
        )
        # Those that were chosen before keep their order, since the first leads the report.
        ticked, kept = self.points.ticked(), self.chapters.ticked()
        points = dict.fromkeys(
            (*(tag for tag in self._design.report.points if tag in ticked), *ticked)
        )
        contents = Contents(
            paper,
            sheet,
            language,
            tuple(points),
            tuple(c for c in CHAPTERS if c not in kept),
            tuple(c for c in EXTRA_CHAPTERS if c in kept),
        )
        return replace(self._design, title=title, project=project, report=contents)


def edit_project(document: Document, parent: QWidget) -> None:
    form = ProjectForm(document.design)
    while not prompts.ask_form(parent, tr("Project and report"), [("", form)], keep=form):
        if form.design() == document.design or prompts.confirm(
            parent, tr("Discard what you entered?")
        ):
            form.deleteLater()
            return
    document.edit(tr("Change project data"), form.design())
    form.deleteLater()
