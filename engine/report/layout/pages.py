"""Pages, running heads, bookmarks and the contents."""

from io import BytesIO

from reportlab.lib.pagesizes import A4, LETTER
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, Flowable, Frame, PageTemplate

from cutline.engine.drawing.text_metrics import fitted, font_name
from cutline.engine.report.data import ReportData
from cutline.engine.report.layout.blocks import MARGIN, WIDTH, Bookmark, Story
from cutline.engine.report.layout.painter import paint
from cutline.engine.solver.design_solver import Progress
from cutline.engine.text.formatting import one_line
from cutline.engine.text.translation import tr
from cutline.symbols.shapes import Align, Ink, Pen, Shape, Text, line

TEXT_PAGE, SHEET_PAGE = "text", "sheet"
_TEXT_PAPERS = {"A4": A4, "Letter": LETTER}


def text_height(brief: ReportData) -> float:
    return _TEXT_PAPERS[brief.design.report.paper][1] - 2 * MARGIN - 18


def show_later(canvas: Canvas, key: str, x: float, y: float) -> None:
    """Reserve a place, ending at x, for a text that is known only when all pages are made."""
    canvas.saveState()
    canvas.translate(x, y)
    canvas.doForm(key)
    canvas.restoreState()


def page_number_key(canvas: Canvas) -> str:
    return f"page{canvas.getPageNumber()}"


class ContentsList(Flowable):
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
    def __init__(self, stream: BytesIO, brief: ReportData, sheet: tuple[float, float]) -> None:
        self._paper = paper = _TEXT_PAPERS[brief.design.report.paper]
        self._left = (paper[0] - WIDTH) / 2
        super().__init__(
            stream,
            pagesize=paper,
            title=tr("{title}: reliability report", title=one_line(brief.title)),
            creator=brief.program,
            author=one_line(brief.design.project.author),
            subject=tr("Design {fingerprint}", fingerprint=brief.fingerprint),
            invariant=1,
            initialFontName=font_name(),
        )
        self._brief = brief
        self._pages_of: dict[str, int] = {}
        self._doSave = False  # The page numbers are written after the last page.
        body = Frame(self._left, MARGIN + 8, WIDTH, text_height(brief), 0, 0, 0, 0)
        self.addPageTemplates(
            [
                PageTemplate(TEXT_PAGE, [body], onPage=self._running_heads, pagesize=paper),
                PageTemplate(SHEET_PAGE, [Frame(0, 0, *sheet, 0, 0, 0, 0)], pagesize=sheet),
            ]
        )

    def _running_heads(self, canvas: Canvas, _: BaseDocTemplate) -> None:
        brief, foot, rule = self._brief, self._paper[1] - 72, Pen(Ink.RULE, width=0.6)
        shapes: list[Shape] = [
            line((0, foot - 9), (WIDTH, foot - 9), pen=rule),
            Text(0, foot, f"{brief.day.isoformat()}  ·  {brief.stamp}", 7.5, Ink.MUTED),
        ]
        if canvas.getPageNumber() > 1:
            number = fitted(brief.reference or tr("Reliability report"), 7.5, 170)
            shapes += [
                Text(0, 0, fitted(brief.title, 7.5, WIDTH - 180), 7.5, Ink.MUTED),
                Text(WIDTH, 0, number, 7.5, Ink.MUTED, Align.RIGHT),
                line((0, 9), (WIDTH, 9), pen=rule),
            ]
        paint(canvas, shapes, self._left, self._paper[1] - 36, 1)
        show_later(canvas, page_number_key(canvas), self._left + WIDTH, 36)

    def afterFlowable(self, flowable: Flowable) -> None:
        if isinstance(flowable, Bookmark) and flowable.level == 0:
            self._pages_of[flowable.key] = self.page

    def finish(self) -> None:
        canvas, total = self.canv, self.page
        late = {
            f"page{n}": (tr("Page {n} of {total}", n=n, total=total), 7.5)
            for n in range(1, total + 1)
        }
        late.update((key, (str(page), 8.5)) for key, page in self._pages_of.items())
        for key, (words, size) in late.items():
            canvas.beginForm(key, -200, -10, 1, 10)
            paint(canvas, [Text(0, 0, words, size, Ink.MUTED, Align.RIGHT)], 0, 0, 1)
            canvas.endForm()
        canvas.setDateFormatter(lambda *_: f"D:{self._brief.day:%Y%m%d}000000Z")
        canvas.save()


def typeset(
    brief: ReportData, story: Story, sheet: tuple[float, float], progress: Progress | None
) -> bytes:
    """`sheet` is the size of the drawing sheets, in points."""
    for number, mark in enumerate(b for b in story if isinstance(b, Bookmark)):
        mark.key = f"mark{number}"
    stream = BytesIO()
    document = _Document(stream, brief, sheet)
    if progress:
        document.setProgressCallBack(
            lambda kind, done: kind == "PROGRESS" and progress(done, len(story))
        )
    document.build(list(story))
    document.finish()
    return stream.getvalue()
