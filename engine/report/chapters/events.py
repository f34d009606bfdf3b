"""The chapter of events: the failure modes in each, and their sums."""

from collections.abc import Collection

from cutline.engine.fault_tree.events import Event
from cutline.engine.fault_tree.failure_modes import Effect
from cutline.engine.report.chapters.results import like_rows, written
from cutline.engine.report.data import ReportData
from cutline.engine.report.layout.blocks import Column, Story, chapter, note, table
from cutline.engine.solver.wording import cell
from cutline.engine.text.formatting import short
from cutline.engine.text.translation import tr


def events_chapter(brief: ReportData, title: str, cited: Collection[int]) -> Story:
    rows: list[tuple[str, ...]] = []
    heads = []
    for event in (brief.analysis.events[number] for number in sorted(cited)):
        heads.append(len(rows))
        rows.append((str(event.number), event.name, "", "", "", cell(event.w), cell(event.q)))
        rows += _mode_rows(event)
    columns = (
        Column(tr("Event"), 34, True),
        Column(tr("Name, and its failure modes")),
        Column(tr("Mode"), 46),
        Column(tr("λ, a year"), 60, True),
        Column("r, h", 42, True),
        Column(tr("w, a year"), 62, True),
        Column("q", 62, True),
    )
    return [
        *chapter(title),
        note(
            tr(
                "An event stands for failure modes that always have the same effect; its w (how "
                "often it begins) and q (the chance that it is in force) are their sums. A fault "
                "is a short circuit, which also takes down what is joined to it. For components "
                "listed together, λ and r are of each, w and q of all. Only events cited in this "
                "report are listed."
            )
        ),
        *table(columns, rows, bold_rows=heads, ruled_rows=heads),
    ]


def _mode_rows(event: Event) -> list[tuple[str, ...]]:
    named = (
        (
            tr("{owner} unit {unit}", owner=m.owner, unit=m.unit) if m.unit else m.owner,
            (m.effect, m.rate, m.repair_h, m.w, m.q),
        )
        for m in event.modes
    )
    return [
        (
            "",
            written(tags),
            tr(effect),
            "" if effect is Effect.DEMAND else cell(rate),
            short(repair, 5),
            cell(w * len(tags)),
            cell(q * len(tags)),
        )
        for tags, (effect, rate, repair, w, q) in like_rows(named)
    ]
