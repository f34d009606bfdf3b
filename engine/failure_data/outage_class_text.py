"""Outage classes as typed text: one class from three cells, or all of them in one line.

`comma` says that the user's language writes decimals with a comma.
"""

import csv
import io
import re
from collections.abc import Sequence
from dataclasses import replace

from cutline.engine.model.design import OutageClass
from cutline.engine.model.errors import CutlineError, quoted
from cutline.engine.model.fields import FIELDS
from cutline.engine.model.quantities import read_number, write_digits
from cutline.engine.text.formatting import to_single_line, with_heading
from cutline.engine.text.translation import N_, tr

_DURATION = replace(FIELDS["repair_h"], english_label=N_("Mean duration"))
_TIMES_SIGN = re.compile(r"[×xX*]")


def read_class(number: int, name: str, count: str, duration: str, comma: bool) -> OutageClass:
    """Read the name, outages a year and mean duration of the class `number`, counted from 1.

    Raises CutlineError, naming the class.
    """
    heading = tr("Outage class {number}", number=number)
    if not (count.strip() and duration.strip()):
        problem = tr("enter both the outages a year and their mean duration.")
        raise CutlineError(with_heading(heading, problem))
    try:
        return OutageClass(
            name=name.strip(),
            outages_per_year=read_number(count, FIELDS["outages_per_year"], comma=comma),
            repair_h=read_number(duration, _DURATION, comma=comma),
        )
    except CutlineError as error:
        raise CutlineError(with_heading(heading, error)) from error


def write_classes(classes: Sequence[OutageClass], comma: bool) -> str:
    """Write classes in one line, such as "Faults: 120 × 0.5 h; Load shedding: 6 × 20 h"."""
    entries = []
    for c in classes:
        figures = f"{write_digits(c.outages_per_year, comma)} × {write_digits(c.repair_h, comma)} h"
        entry = io.StringIO()  # A name that holds a semicolon is put in quotation marks.
        writer = csv.writer(entry, delimiter=";", lineterminator="")
        writer.writerow([f"{to_single_line(c.name)}: {figures}" if c.name else figures])
        entries.append(entry.getvalue())
    return "; ".join(entries)


def read_classes(text: str, comma: bool) -> tuple[OutageClass, ...]:
    """Read a line such as `write_classes` gives, or raise CutlineError. Names are optional."""
    try:
        entries = next(csv.reader([to_single_line(text)], delimiter=";", skipinitialspace=True))
    except csv.Error as error:
        raise _unreadable(text) from error
    classes = []
    for number, entry in enumerate(filter(str.strip, entries), start=1):
        name, _, figures = entry.rpartition(":")
        count, *duration = _TIMES_SIGN.split(figures)
        if len(duration) != 1:
            raise _unreadable(entry)
        classes.append(read_class(number, name, count, duration[0], comma))
    return tuple(classes)


def _unreadable(text: str) -> CutlineError:
    return CutlineError(
        tr(
            "{text} is not an outage class. Write the outages a year and their mean duration, "
            "like this: Short: 120 x 30 min; Long: 6 x 20 h",
            text=quoted(text),
        )
    )
