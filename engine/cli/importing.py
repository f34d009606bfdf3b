"""`parts` and `outages`. The keys of the JSON are a promise to users' scripts."""

import json
import math
import re
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, TypeVar

from cutline.engine.cli.json_output import Json
from cutline.engine.cli.text_output import columns, section_text
from cutline.engine.cli.values import add_number, number
from cutline.engine.failure_data.outage_record import OutageRecord, record_section
from cutline.engine.failure_data.part_library import part_heads
from cutline.engine.importers.questions import DATE_ORDERS, MARKS, AmbiguousError, Answers
from cutline.engine.model.errors import CutlineError, quoted
from cutline.engine.storage.design_file import read_file
from cutline.engine.text import formatting

if TYPE_CHECKING:
    from cutline.engine.importers.outage_log import Log

_LISTED, _BAR = 50, 30

Value = TypeVar("Value")


def add_answers(parser: ArgumentParser, dated: bool = False) -> None:
    group = parser.add_argument_group(
        "where the file is ambiguous, a message asks for one of these"
    )
    group.add_argument("--sheet", metavar="NAME", help='of a workbook, or "all"')
    group.add_argument("--encoding", metavar="NAME", help="such as cp1252")
    group.add_argument("--decimal", choices=MARKS, help="the decimal mark")
    if dated:
        group.add_argument("--dates", choices=DATE_ORDERS, help="how 01/02/24 is meant")
    group.add_argument("--column", action="append", metavar="ROLE=HEADING", help="what a column is")
    group.add_argument("--unit", action="append", metavar="ROLE=UNIT", help="a column's unit")


def _read(options: Namespace, reader: Callable[[bytes, Answers], Value]) -> Value:
    given = ((key, vars(options).get(key)) for key in ("sheet", "encoding", "decimal", "dates"))
    answers = {key: value for key, value in given if value}
    for key in ("column", "unit"):
        for pair in vars(options)[key] or ():
            role, _, value = pair.partition("=")
            if not (role and value):
                raise CutlineError(f"Write --{key} as ROLE={key.upper()}, not {quoted(pair)}.")
            answers[f"{key} {role.strip().lower()}"] = value
    content = read_file(options.file)
    try:
        return reader(content, answers)
    except AmbiguousError as error:
        calls = formatting.format_list([_option(*choice) for choice in error.choices], 8, "or")
        raise CutlineError(f"{options.file}: {error} Give {calls}.") from error
    except CutlineError as error:
        raise CutlineError(f"{options.file}: {error}") from error


def _option(key: str, answer: str) -> str:
    flag, _, role = key.partition(" ")
    value = " ".join((f"{role}={answer}" if role else answer).split())
    return f"--{flag} {value}" if re.fullmatch(r"[\w=/.-]+", value) else f'--{flag} "{value}"'


def _remark(left_out: Sequence[object], notes: Sequence[str]) -> None:
    lines = [f"Left out. {row}" for row in left_out[:_LISTED]]
    if left_out[_LISTED:]:
        lines.append(
            f"Left out: {formatting.format_count(len(left_out) - _LISTED, 'more row', 'more rows')}."
        )
    for line in (*lines, *notes):
        print(f"cutline-cli: {line}", file=sys.stderr)


def parts(options: Namespace) -> int:
    from cutline.engine.importers.parts_list import read_parts

    found = _read(options, read_parts)
    print(columns([part_heads(), *(part.cells for part in found.parts)], range(2, 6)))
    _remark(found.left_out, found.notes)
    return int(bool(found.left_out))


def add_outage_options(parser: ArgumentParser) -> None:
    add_number(parser, "--days", "log_days", "how long the log was kept", required=True)
    for flag, sample in (("--battery", "20min"), ("--fuel", "48h")):
        parser.add_argument(
            flag, type=_seconds, metavar="TIME", help=f"its autonomy, such as {sample}"
        )


def _seconds(text: str) -> float:
    if not re.search("[a-df-z]", text.lower()):
        raise ArgumentTypeError(f"it needs a unit: {text}min or {text}h.")
    return round(3600 * number("autonomy_h", text), 6)


def outages(options: Namespace) -> int:
    from cutline.engine.importers.outage_log import read_log

    days, given = options.days, {name: vars(options)[name] for name in ("battery", "fuel")}
    reserves = {name: seconds for name, seconds in given.items() if seconds is not None}
    log = _read(options, lambda content, answers: read_log(content, days, answers))
    record = OutageRecord(log.durations_s, days)
    record.check()
    if options.json:
        print(json.dumps(_outages_json(log, record, reserves), allow_nan=False))
    else:
        section = record_section(record, {name.title(): s for name, s in reserves.items()})
        print(section_text(section._replace(lead=f"{section.lead} {log.tally}")))
        print(f"\n{_histogram(record)}")
    _remark(log.left_out, log.notes)
    return 0


def _histogram(record: OutageRecord) -> str:
    count, most = len(record.durations_s), max(band.observed for band in record.bands)
    rows = [("Up to", "Outages", "Predicted", "Longer", "Predicted", "")]
    rows += [
        (
            formatting.format_duration(band.high_s) if band.high_s < math.inf else "any",
            f"{band.observed:,}",
            f"{band.predicted:,.1f}",
            formatting.percent(record.longer_than(band.high_s) / count),
            formatting.percent(record.predicted_share(band.high_s)),
            "#" * math.ceil(_BAR * band.observed / most),
        )
        for band in record.bands
    ]
    return columns(rows, range(5))


def _outages_json(log: "Log", record: OutageRecord, reserves: dict[str, float]) -> Json:
    return {
        "outages_per_year": record.outages_per_year,
        "outages_per_year_interval": record.outages_interval,
        "repair_h": record.repair_h,
        "repair_h_interval": record.repair_interval,
        "outages": len(log.durations_s),
        "merged_rows": log.merged,
        "left_out": [{"row": row.place, "reason": row.reason} for row in log.left_out],
        "histogram": [
            {
                "up_to_h": band.high_s / 3600 if band.high_s < math.inf else None,
                "observed": band.observed,
                "predicted": band.predicted,
            }
            for band in record.bands
        ],
        "share_longer_than": {
            name: {
                "observed": record.longer_than(seconds) / len(log.durations_s),
                "predicted": record.predicted_share(seconds),
            }
            for name, seconds in reserves.items()
        },
    }
