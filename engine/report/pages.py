"""Pages, running heads, bookmarks and the contents."""

from io import BytesIO

from reportlab.lib.pagesizes import A4
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, Flowable, Frame, PageTemplate

from cutline.engine.drawing.text import fitted, font_name
from cutline.engine.report.blocks import MARGIN, WIDTH, Bookmark, Story
from cutline.engine.report.brief import Brief
from cutline.engine.report.painter import paint
from cutline.symbols.shapes import Align, Ink, Pen, Shape, Text, line

TEXT_PAGE = "text"
PAPERS = {
    "A4": A4,
    "A3": (A4[1], 2 * A4[0]),
    "A2": (2 * A4[0], 2 * A4[1]),
    "A1": (2 * A4[1], 4 * A4[0]),
}


def paper_name(paper: str, landscape: bool) -> str:
    return f"{paper} landscape" if landscape else paper


def show_later(canvas: Canvas, key: str, x: float, y: float) -> None:
    """Reserve a place, ending at x, for a text that is known only when all pages are made."""
    canvas.saveState()
    canvas.translate(x, y)
    canvas.doForm(key)
    canvas.restoreState()


def page_number_key(canvas: Canvas) -> str:
    return f"page{canvas.getPageNumber()}"


class Contents(Flowable):
    """The chapters with their pages, in two columns. Each line is a link."""

    _LINE = 13.0

    def __init__(self, story: Story) -> None:
        super().__init__()
        self._chapters = [b for b in story if isinstance(b, Bookmark) and b.level == 0]
        self._rows = (len(self._chapters) + 1) // 2
        self.width, self.height = WIDTH, self._rows * self._LINE

    def draw(self) -> None:
        span = WIDTH / 2 - 15
        for number, mark in enumerate(self._chapters):
            column, row = divmod(number, self._rows)
            x, y = column * (span + 30), self.height - (row + 0.5) * self._LINE
            paint(self.canv, [Text(0, 0, fitted(mark.title, 8.5, span - 25), 8.5)], x, y, 1)
            show_later(self.canv, mark.key, x + span, y)
            self.canv.linkRect("", mark.key, (x, y - 6, x + span, y + 6), relative=1, thickness=0)


class _Document(BaseDocTemplate):
    def __init__(self, stream: BytesIO, brief: Brief) -> None:
        super().__init__(
            stream,
            pagesize=A4,
            title=f"{brief.title}: reliability report",
            creator=brief.program,
            author="",
            subject="",
            invariant=1,
            initialFontName=font_name(),
        )
        self._brief = brief
        self._pages_of: dict[str, int] = {}
        self._doSave = False  # The page numbers are written after the last page.
        body = Frame(MARGIN, MARGIN + 8, WIDTH, A4[1] - 2 * MARGIN - 18, 0, 0, 0, 0)
        templates = [PageTemplate(TEXT_PAGE, [body], onPage=self._running_heads, pagesize=A4)]
        for paper, upright in PAPERS.items():
            for size in (upright, upright[::-1]):
                whole = Frame(0, 0, *size, 0, 0, 0, 0)
                templates.append(
                    PageTemplate(paper_name(paper, size != upright), [whole], pagesize=size)
                )
        self.addPageTemplates(templates)

    def _running_heads(self, canvas: Canvas, _: BaseDocTemplate) -> None:
        brief, foot, rule = self._brief, A4[1] - 72, Pen(Ink.RULE, width=0.6)
        shapes: list[Shape] = [
            line((0, foot - 9), (WIDTH, foot - 9), pen=rule),
            Text(0, foot, f"{brief.day.isoformat()}  ·  {brief.program}", 7.5, Ink.MUTED),
        ]
        if canvas.getPageNumber() > 1:
            shapes += [
                Text(0, 0, fitted(brief.title, 7.5, WIDTH - 90), 7.5, Ink.MUTED),
                Text(WIDTH, 0, "Reliability report", 7.5, Ink.MUTED, Align.RIGHT),
                line((0, 9), (WIDTH, 9), pen=rule),
            ]
        paint(canvas, shapes, MARGIN, A4[1] - 36, 1)
        show_later(canvas, page_number_key(canvas), MARGIN + WIDTH, 36)

    def afterFlowable(self, flowable: Flowable) -> None:
        if isinstance(flowable, Bookmark) and flowable.level == 0:
            self._pages_of[flowable.key] = self.page

    def finish(self) -> None:
        canvas, total = self.canv, self.page
        late = {f"page{n}": (f"Page {n} of {total}", 7.5) for n in range(1, total + 1)}
        late.update((key, (str(page), 8.5)) for key, page in self._pages_of.items())
        for key, (words, size) in late.items():
            canvas.beginForm(key, -200, -10, 1, 10)
            paint(canvas, [Text(0, 0, words, size, Ink.MUTED, Align.RIGHT)], 0, 0, 1)
            canvas.endForm()
        canvas.save()


def typeset(brief: Brief, story: Story) -> bytes:
    for number, mark in enumerate(b for b in story if isinstance(b, Bookmark)):
        mark.key = f"mark{number}"
    stream = BytesIO()
    document = _Document(stream, brief)
    document.build(list(story))
    document.finish()
    return stream.getvalue()
