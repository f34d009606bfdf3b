"""Sets a study's section on the page."""

from collections.abc import Sequence

from cutline.engine.drawing.charts.bar_charts import SIZE
from cutline.engine.drawing.text_metrics import text_width
from cutline.engine.report.layout.blocks import (
    WIDTH,
    Column,
    Picture,
    Story,
    note,
    table,
    text,
)
from cutline.engine.text.sections import Section

_MAX_ROWS = 25


CHART_SCALE = 7.8 / SIZE


def _columns(part: Section) -> list[Column]:
    """As wide as their cells need, up to a limit; the wordiest takes the rest."""
    needs = [
        max(
            text_width(cell, 7.8, True)
            for cell in (*head.split(), *(row[n] for row in part.rows), "")
        )
        for n, head in enumerate(part.heads)
    ]
    wordiest, spare = needs.index(max(needs)), WIDTH - sum(needs) - 9 * len(needs)
    if spare >= 0 and part.figures:
        widths = (need + 9 + spare / len(needs) for need in needs)
        return [Column(part.heads[n], width, n in part.figures) for n, width in enumerate(widths)]
    return [
        Column(
            head,
            0 if n == wordiest else min(max(need + 9, 52), WIDTH / (len(needs) + 1.5)),
            n in part.figures,
        )
        for n, (head, need) in enumerate(zip(part.heads, needs, strict=True))
    ]


def section_story(part: Section, pictures: Sequence[Picture] = ()) -> Story:
    story: Story = [*([text(part.lead)] if part.lead else []), *pictures]
    shown = part._replace(rows=part.cut_to(_MAX_ROWS))
    story += table(_columns(shown), shown.rows) if part.rows else []
    return [*story, note(part.note)] if part.note else story
