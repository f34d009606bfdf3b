"""The manual, offline: the pages of docs/, which are installed with the program."""

import re
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextCursor, QTextDocument, QTextFrameFormat, QTextTable
from PySide6.QtWidgets import (
    QDialog,
    QGridLayout,
    QLineEdit,
    QListWidget,
    QTextBrowser,
    QWidget,
)

from cutline import docs
from cutline.engine.text.translation import tr
from cutline.gui.settings.theme import colour
from cutline.gui.widgets.prompts import on_screen
from cutline.symbols.shapes import Ink

FOLDER = Path(docs.__file__).parent
_PICTURE_WIDTH = 760


def pages() -> dict[str, str]:
    """File names by title, in the order of the manual's own list."""
    index = (FOLDER / "README.md").read_text(encoding="utf-8")
    return dict(re.findall(r"^\| \[(.+?)\]\((.+?\.md)\)", index, re.MULTILINE))


def anchor_of(heading: str) -> str:
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._names = list(pages().values())
        self.search = QLineEdit(placeholderText=tr("Find in the manual"), clearButtonEnabled=True)
        self.contents, self.page = QListWidget(), QTextBrowser(openLinks=False)
        self.contents.addItems(list(pages()))
        self.page.document().setDocumentMargin(16)
        grid = QGridLayout(self)
        for row, widget in enumerate((self.search, self.contents)):
            widget.setFixedWidth(210)
            grid.addWidget(widget, row, 0)
        grid.addWidget(self.page, 0, 1, 2, 1)
        self.setWindowTitle(tr("Manual"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(on_screen(parent, 1060, 640))
        self.contents.currentRowChanged.connect(self._show)
        self.page.anchorClicked.connect(self.follow)
        self.search.returnPressed.connect(self._find_next)
        self.contents.setCurrentRow(0)

    def follow(self, link: QUrl) -> None:
        """Only within the manual: Cutline opens no connection, and asks no browser to."""
        if link.path() in self._names:
            self.contents.setCurrentRow(self._names.index(link.path()))
        block = self.page.document().begin()
        while link.fragment() and block.isValid():
            if block.blockFormat().headingLevel() and anchor_of(block.text()) == link.fragment():
                self.page.moveCursor(QTextCursor.MoveOperation.End)  # So that it lands at the top.
                self.page.setTextCursor(QTextCursor(block))
                break
            block = block.next()

    def _find_next(self) -> None:
        start = self.contents.currentRow()
        for step in range(len(self._names) + 1):
            if step:
                self.contents.setCurrentRow((start + step) % len(self._names))
            if not self.search.text() or self.page.find(self.search.text()):
                return

    def _show(self, row: int) -> None:
        text, document = (
            (FOLDER / self._names[row]).read_text(encoding="utf-8"),
            self.page.document(),
        )
        document.setMarkdown(text)
        for name in re.findall(r"!\[.*?\]\((.+?)\)", text):
            picture, ratio = QImage(str(FOLDER / name)), self.devicePixelRatioF()
            width = round(ratio * min(picture.width(), _PICTURE_WIDTH))
            picture = picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
            picture.setDevicePixelRatio(ratio)
            document.addResource(
                QTextDocument.ResourceType.ImageResource.value, QUrl(name), picture
            )
        _set_out(document)
        self.page.moveCursor(QTextCursor.MoveOperation.Start)


def _set_out(document: QTextDocument) -> None:
    """Qt sets Markdown tight, and its tables in heavy frames."""
    for table in document.rootFrame().childFrames():
        if isinstance(table, QTextTable):
            form = table.format()
            form.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
            form.setBorderBrush(colour(Ink.RULE))
            form.setBorderCollapse(True)
            form.setCellPadding(4)
            form.setBottomMargin(10)
            table.setFormat(form)
    block = document.begin()
    while block.isValid():
        if (style := block.blockFormat()).headingLevel():
            style.setTopMargin(16)
            style.setBottomMargin(6)
            QTextCursor(block).setBlockFormat(style)
        block = block.next()
    document.markContentsDirty(0, document.characterCount())
