"""The components as a table, and taking in cells that were typed or pasted from a spreadsheet."""

import csv
import io
import re
from collections.abc import Mapping, Sequence

from cutline.engine.failure_data.field_entry import as_text, entered, gathered, with_entries
from cutline.engine.model.design import Design
from cutline.engine.model.edits import replaced
from cutline.engine.model.errors import CutlineError, quoted, suggestion
from cutline.engine.model.fields import FIELDS, unit_words
from cutline.engine.model.kinds import kind_of
from cutline.engine.text.formatting import headed
from cutline.engine.text.translation import tr

COLUMNS = (
    *("id", "kind", "failure_rate", "repair_h", "rating_kva", "demand_kva", "mtbf_h"),
    *(
        "outages_per_year",
        "length_m",
        "per_length_m",
        "demand_failure",
        "normally_open",
        "operate_s",
    ),
    *("autonomy_h", "units", "needs", "critical", "tolerance_s", "room", "voltage_v", "cost"),
    *("description", "source"),
)

_FORMULA = re.compile(r"['\s]*[=+@-]")

Cells = Mapping[str, Mapping[str, str]]
"""Text by tag, and then by field."""


def heading_of(name: str) -> str:
    if name == "kind":
        return tr("Kind")
    field = FIELDS[name]
    return f"{field.label}, {unit_words(field.unit)}" if field.unit else field.label


def cell_text(design: Design, tag: str, name: str, comma: bool) -> str:
    component = design.by_id[tag]
    return kind_of(component).label if name == "kind" else as_text(getattr(component, name), comma)


def is_editable(design: Design, tag: str, name: str) -> bool:
    return name == "id" or name in kind_of(design.by_id[tag]).fields


def as_plain_text(cell: str) -> str:
    """For a spreadsheet, which must not take a user's text for a formula."""
    return f"'{cell}" if _FORMULA.match(cell) else cell


def from_plain_text(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and _FORMULA.match(cell) else cell


def clipboard_text(rows: Sequence[Sequence[str]]) -> str:
    stream = io.StringIO()
    guarded = (map(as_plain_text, row) for row in rows)
    csv.writer(stream, dialect="excel-tab", lineterminator="\n").writerows(guarded)
    return stream.getvalue()


def pasted_cells(design: Design, text: str, tags: Sequence[str], names: Sequence[str]) -> Cells:
    """Where pasted text goes. `tags` and `names` are the rows and columns from the cursor on.

    A first row of headings says which column is which, and a column of tags which row: only
    tags alone rename. A single value is for the caller to spread.
    """
    try:
        rows = list(csv.reader(io.StringIO(text.lstrip("\ufeff"), newline=""), dialect="excel-tab"))
    except csv.Error as error:
        raise CutlineError(tr("The clipboard is not a table: {error}.", error=error)) from error
    rows = [[*map(from_plain_text, row)] for row in rows]
    while rows and not any(rows[-1]):
        rows.pop()
    if not rows:
        raise CutlineError(tr("The clipboard holds no cells."))
    known = {_folded(words): name for name in COLUMNS for words in (name, heading_of(name))}
    known |= {_folded(FIELDS[name].label): name for name in COLUMNS if name in FIELDS}
    headed = len(rows) > 1 and "id" in (known.get(_folded(cell)) for cell in rows[0])
    if headed:
        for cell in rows[0]:
            if _folded(cell) not in known:
                hint = suggestion(cell, map(heading_of, COLUMNS))
                raise CutlineError(
                    tr("There is no column {cell}.{hint}", cell=quoted(cell), hint=hint)
                )
        names = [known[_folded(cell)] for cell in rows.pop(0)]
    if (width := max(map(len, rows))) > len(names):
        raise CutlineError(
            tr(
                "The clipboard has {width} columns, and {count} are left here.",
                width=width,
                count=len(names),
            )
        )
    records = [dict(zip(names, row or [""], strict=False)) for row in rows]
    if headed or (width > 1 and "id" in names[:width]):
        records = [record for record in records if any(record.values())]
        tags = [record.get("id", "").strip() for record in records]
        for number, tag in enumerate(tags):
            if tag not in design.by_id:
                hint = suggestion(tag, design.by_id)
                raise CutlineError(
                    tr("There is no component {tag}.{hint}", tag=quoted(tag), hint=hint)
                )
            if tag in tags[:number]:
                raise CutlineError(tr("The clipboard has two rows for {tag}.", tag=quoted(tag)))
    if len(records) > len(tags):
        raise CutlineError(
            tr(
                "The clipboard has {count} rows, and {count2} are left here.",
                count=len(records),
                count2=len(tags),
            )
        )
    return dict(zip(tags, records, strict=False))


def _folded(words: str) -> str:
    return re.sub(r"[\W_]", "", words.casefold())


def with_cells(design: Design, cells: Cells, comma: bool) -> Design:
    """All of them, or an error that names the first bad one. The result has yet to be checked."""
    items = {}
    for tag, row in cells.items():
        entries = []
        for name, text in row.items():
            if text.strip() == cell_text(design, tag, name, comma):
                continue
            if name == "kind":
                kind = kind_of(design.by_id[tag])
                if _folded(text) not in ("", _folded(kind.name), _folded(kind.label)):
                    raise CutlineError(
                        tr(
                            "{tag}: its kind is {label}, not {text}.",
                            tag=quoted(tag),
                            label=kind.label,
                            text=quoted(text),
                        )
                    )
                continue
            try:
                if not is_editable(design, tag, name):
                    raise CutlineError(
                        tr("{label} does not apply to it.", label=FIELDS[name].label)
                    )
                entries.append(entered(text, FIELDS[name], comma=comma))
            except CutlineError as error:
                raise CutlineError(headed(quoted(tag), error)) from error
        if entries:
            items[tag] = with_entries(design.by_id[tag], gathered(entries))
    return replaced(design, items)
