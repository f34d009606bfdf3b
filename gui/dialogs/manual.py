"""Shows the manual offline: the pages of docs/, which are installed with the program."""

import re
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QImage,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextFrameFormat,
    QTextTable,
)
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
from cutline.gui.widgets.prompts import size_within_screen
from cutline.symbols.shapes import Ink

FOLDER = Path(docs.__file__).parent
_MAX_IMAGE_WIDTH = 760
_SIDEBAR_WIDTH = 210


def pages() -> dict[str, str]:
    """Return the manual's file names by title, in the order of its own table of contents."""
    index = (FOLDER / "README.md").read_text(encoding="utf-8")
    return dict(re.findall(r"^\| \[(.+?)\]\((.+?\.md)\)", index, re.MULTILINE))


def anchor_of(heading: str) -> str:
    """Return the name by which a Markdown link refers to a heading."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


class Manual(QDialog):
    """A window with the list of pages, a search box and the current page."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        file_names = pages()
        self._file_names = list(file_names.values())
        self.search = QLineEdit(placeholderText=tr("Find in the manual"), clearButtonEnabled=True)
        self.contents = QListWidget()
        self.contents.addItems(list(file_names))
        self.page = QTextBrowser(openLinks=False)
        self.page.document().setDocumentMargin(16)
        grid = QGridLayout(self)
        for row, widget in enumerate((self.search, self.contents)):
            widget.setFixedWidth(_SIDEBAR_WIDTH)
            grid.addWidget(widget, row, 0)
        grid.addWidget(self.page, 0, 1, 2, 1)
        self.setWindowTitle(tr("Manual"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(size_within_screen(parent, 1060, 640))
        self.contents.currentRowChanged.connect(self._show_page)
        self.page.anchorClicked.connect(self._follow_link)
        self.search.returnPressed.connect(self._find_next)
        self.contents.setCurrentRow(0)

    def _follow_link(self, link: QUrl) -> None:
        """Go to a page or heading of the manual.

        Other links are ignored: Cutline opens no connection, and asks no browser to.
        """
        if link.path() in self._file_names:
            self.contents.setCurrentRow(self._file_names.index(link.path()))
        if not link.fragment():
            return
        for heading in _headings(self.page.document()):
            if anchor_of(heading.text()) == link.fragment():
                # Scrolling up from the end puts the heading at the top of the view.
                self.page.moveCursor(QTextCursor.MoveOperation.End)
                self.page.setTextCursor(QTextCursor(heading))
                return

    def _find_next(self) -> None:
        """Find the next match in this page, then in the others, and last from this page's top."""
        text = self.search.text()
        if not text or self.page.find(text):
            return
        start = self.contents.currentRow()
        page_count = len(self._file_names)
        for step in range(1, page_count + 1):
            self.contents.setCurrentRow((start + step) % page_count)
            if self.page.find(text):
                return

    def _show_page(self, row: int) -> None:
        markdown = (FOLDER / self._file_names[row]).read_text(encoding="utf-8")
        document = self.page.document()
        document.setMarkdown(markdown)
        for image_name in re.findall(r"!\[.*?\]\((.+?)\)", markdown):
            image = _load_image(image_name, self.devicePixelRatioF())
            document.addResource(
                QTextDocument.ResourceType.ImageResource.value, QUrl(image_name), image
            )
        _style_tables(document)
        _space_headings(document)
        document.markContentsDirty(0, document.characterCount())
        self.page.moveCursor(QTextCursor.MoveOperation.Start)


def _load_image(name: str, pixel_ratio: float) -> QImage:
    """Load one of the manual's images, scaled smoothly to fit the page and the screen's pixels."""
    image = QImage(str(FOLDER / name))
    width = round(pixel_ratio * min(image.width(), _MAX_IMAGE_WIDTH))
    image = image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
    image.setDevicePixelRatio(pixel_ratio)
    return image


def _headings(document: QTextDocument) -> Iterator[QTextBlock]:
    block = document.begin()
    while block.isValid():
        if block.blockFormat().headingLevel():
            yield block
        block = block.next()


def _style_tables(document: QTextDocument) -> None:
    """Give the tables thin rules and some padding, in place of Qt's heavy frames."""
    for table in document.rootFrame().childFrames():
        if isinstance(table, QTextTable):
            style = table.format()
            style.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
            style.setBorderBrush(colour(Ink.RULE))
            style.setBorderCollapse(True)
            style.setCellPadding(4)
            style.setBottomMargin(10)
            table.setFormat(style)


def _space_headings(document: QTextDocument) -> None:
    """Add space around the headings, which Qt sets close to the text."""
    for heading in _headings(document):
        style = heading.blockFormat()
        style.setTopMargin(16)
        style.setBottomMargin(6)
        QTextCursor(heading).setBlockFormat(style)
