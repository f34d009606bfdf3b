"""The chapter of inputs: every figure that the results rest on, with its source."""

from cutline.engine.drawing.charts.outage_histogram import histogram
from cutline.engine.failure_data.outage_record import logs_of, record_section, reserves_of
from cutline.engine.model import behaviour
from cutline.engine.model.design import CommonCause, Component, Design
from cutline.engine.model.fields import FIELDS, LOG_FIELDS, PLACING_FIELDS, Holds, unit_words
from cutline.engine.model.kinds import KINDS, kind_of
from cutline.engine.report.chapters.results import like_rows, written
from cutline.engine.report.data import ReportData
from cutline.engine.report.layout.blocks import (
    WIDTH,
    Column,
    Picture,
    Story,
    chapter,
    item,
    note,
    section,
    table,
)
from cutline.engine.report.layout.sections import CHART_SCALE, section_story
from cutline.engine.text.formatting import (
    clauses,
    format_duration,
    format_list,
    given,
    natural_sort_key,
    short,
)
from cutline.engine.text.translation import tr, translate_data

_ELSEWHERE = (
    "failure_rate",
    "repair_h",
    "per_length_m",
    "fault_share",
    "part",
    "source",
    *LOG_FIELDS,
)
_DRAWING_ONLY = ("symbol", *PLACING_FIELDS)


def inputs_chapter(brief: ReportData, title: str) -> Story:
    design = brief.design
    sources: dict[str, int] = {}

    def cited(owner: Component | CommonCause) -> str:
        return (
            f"[{sources.setdefault(owner.source, len(sources) + 1)}]"
            if owner.source
            else tr("none")
        )

    def cells(c: Component) -> tuple[str, ...]:
        what, data = translate_data(c.part) if c.part else kind_of(c).label, _other_data(design, c)
        if not behaviour.has_figures(c):
            return what, data, tr("never fails"), "", "", ""
        repair = "" if c.repair_h is None else given(c.repair_h)
        return (
            what,
            data,
            short(behaviour.rate_of(c), 5),
            repair,
            given(behaviour.fault_share(c)),
            cited(c),
        )

    order = list(KINDS)
    components = sorted(
        design.components, key=lambda c: (order.index(c.kind), natural_sort_key(c.id))
    )
    columns = [
        Column(tr("Tags")),
        Column(tr("Part"), 96),
        Column(tr("Other data"), 108),
        Column(tr("λ, a year"), 56, True),
        Column("r, h", 36, True),
        Column(tr("Fault share"), 35, True),
        Column(tr("Source"), 40, True),
    ]
    rows = [
        (written(tags), *rest) for tags, rest in like_rows((c.id, cells(c)) for c in components)
    ]
    story = [
        *chapter(title),
        note(
            tr(
                "λ is the failure rate in force, r the repair time, and the fault share the part "
                "of the failures that are short circuits."
            )
        ),
        *table(columns, rows),
    ]
    if design.common_causes:
        causes = [
            (c.id, part, _cause_figures(c), cited(c))
            for c in design.common_causes
            for part in _members(c.members)
        ]
        columns = [
            Column(tr("Tag"), 90),
            Column(tr("Members")),
            Column(tr("Figures"), 130),
            Column(tr("Source"), 40, True),
        ]
        story += [*section(tr("Common causes")), *table(columns, causes)]
    if design.groups:
        groups = [
            (
                g.id,
                part,
                tr("{needs} of {count}", needs=g.needs or len(g.members), count=len(g.members)),
            )
            for g in design.groups
            for part in _members(g.members)
        ]
        columns = [Column(tr("Tag"), 90), Column(tr("Members")), Column(tr("Needs"), 70, True)]
        story += [*section(tr("Groups")), *table(columns, groups)]
    for record, tags in logs_of(design).items():
        part = record_section(record, reserves_of(design))
        chart = Picture(histogram(record, WIDTH / CHART_SCALE), CHART_SCALE, 6)
        story += section(tr("Outage log of {tags}", tags=format_list(tags)), chart.height + 30)
        story += section_story(part, [chart])
    if sources:
        story += [
            *section(tr("Sources")),
            *(item(f"[{n}]", translate_data(source), 7.8) for source, n in sources.items()),
        ]
    return story


def _members(tags: tuple[str, ...]) -> list[str]:
    return [written(part) for part, _ in like_rows((tag, None) for tag in tags)]


def _cause_figures(cause: CommonCause) -> str:
    if cause.beta is not None:
        return tr("beta {beta}", beta=given(cause.beta))
    return tr(
        "{rate_of} a year, {repair_h} h",
        rate_of=short(behaviour.rate_of(cause), 5),
        repair_h=given(cause.repair_h or 0),
    )


def _other_data(design: Design, c: Component) -> str:
    """Each field that was given and has no column, and the operating time in force."""
    said = []
    if c.per_length_m is not None and c.failure_rate is not None:
        said.append(
            tr(
                "{failure_rate} a year for {per_length_m} m",
                failure_rate=given(c.failure_rate),
                per_length_m=given(c.per_length_m),
            )
        )
    for name in kind_of(c).fields:
        field, value = FIELDS[name], getattr(c, name)
        if name == "operate_s" and value is None and (behaviour.is_open(c) or kind_of(c).operate_s):
            value = behaviour.operates_at(c, design.settings)
        used_above = name in _ELSEWHERE and (name != "per_length_m" or c.failure_rate is not None)
        if value is None or used_above or name in _DRAWING_ONLY:
            continue
        label = field.label if field.label.isupper() else field.label.lower()
        if field.holds is Holds.FLAG:
            said.append(label if value else tr("not {label}", label=label))
        elif field.holds is Holds.TAGS:
            said.append(f"{label} {', '.join(value)}")
        elif name == "flow":
            said.append(tr("forward only") if value == "forward" else tr("both ways"))
        elif isinstance(value, str):
            said.append(value if name == "description" else f"{label} {value}")
        elif field.unit == "s" or name == "autonomy_h":
            said.append(f"{label} {format_duration(value * (3600 if field.unit == 'h' else 1), 5)}")
        else:
            unit = design.settings.currency if name.endswith("cost") else unit_words(field.unit)
            said.append(f"{label} {given(value)} {unit}".strip())
    return clauses(said)
