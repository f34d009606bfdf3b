"""The part library: failure figures, each with its source. Some ship, and some are the user's."""

import csv
import io
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from msgspec.structs import replace

from cutline import resources
from cutline.engine.model.behaviour import acts_on_demand, is_open
from cutline.engine.model.design import Component, Design
from cutline.engine.model.errors import CutlineError
from cutline.engine.model.fields import FIELDS, FIGURE_FIELDS, in_labels
from cutline.engine.model.kinds import KINDS
from cutline.engine.model.value_rules import check_value
from cutline.engine.text.formatting import clauses, given, natural_sort_key, unaccented
from cutline.engine.text.translation import tr, translate_data

FIGURES = ("failure_rate", "repair_h", "per_length_m", "demand_failure")
_STARTING_LENGTH_M = 30


def part_heads() -> tuple[str, ...]:
    return (
        tr("Kind"),
        tr("Part"),
        tr("Failures a year"),
        tr("Repair, h"),
        tr("For length, m"),
        tr("On demand"),
        tr("Source"),
    )


@dataclass(frozen=True)
class Part:
    """One without a `kind` suits any. Parts of one `duty` can take each other's place."""

    kind: str
    name: str
    failure_rate: float
    repair_h: float
    per_length_m: float | None
    demand_failure: float | None
    source: str
    duty: str = ""

    @property
    def key(self) -> tuple[str, str]:
        return self.kind, self.name

    @property
    def figures(self) -> tuple[float | None, ...]:
        return tuple(getattr(self, name) for name in FIGURES)

    @property
    def cells(self) -> tuple[str, ...]:
        """Under `part_heads`."""
        figures = ("" if f is None else given(float(f"{f:.6g}")) for f in self.figures)
        kind = KINDS[self.kind].label if self.kind else tr("Any")
        return kind, translate_data(self.name), *figures, translate_data(self.source)

    def same_as(self, other: "Part | None") -> bool:
        return bool(other and (other.figures, other.source) == (self.figures, self.source))

    def check(self) -> None:
        if not self.name:
            raise CutlineError(tr("it has no name."))
        for name, value in zip(FIGURES, self.figures, strict=True):
            try:
                if value is not None:
                    check_value("", name, value)
            except CutlineError as error:
                raise CutlineError(in_labels(str(error).removeprefix(": "))) from error

    def fitted_to(self, component: Component) -> Component:
        """The component with this part's figures copied in, in place of its own."""
        length = component.length_m
        return replace(
            component,
            failure_rate=self.failure_rate,
            mtbf_h=None,
            outages_per_year=None,
            repair_h=self.repair_h,
            per_length_m=self.per_length_m,
            length_m=_STARTING_LENGTH_M if self.per_length_m and length is None else length,
            demand_failure=self.demand_failure if acts_on_demand(component) else None,
            part=self.name,
            source=self.source,
            log_days=None,
            logged_s=None,
        )


def _shipped(text: str) -> Iterator[Part]:
    for row in csv.DictReader(io.StringIO(text, newline="")):
        rate, repair, length, demand = (float(row[name]) if row[name] else None for name in FIGURES)
        figures = rate or 0, repair or 0, length, demand
        yield Part(row["kind"], row["name"], *figures, row["source"], row["duty"])


@cache
def parts() -> dict[str, Part]:
    """Those that ship, by name."""
    return {part.name: part for part in _shipped(resources.PARTS.read_text(encoding="utf-8"))}


def counterpart(component: Component) -> Part | None:
    """The shipped part for the same breaker in its present position, open or closed."""
    was, now = (", closed", ", open") if is_open(component) else (", open", ", closed")
    known = parts().get(component.part or "")
    if known and was in known.name and known.failure_rate == component.failure_rate:
        return parts().get(known.name.replace(was, now))
    return None


class Update(NamedTuple):
    before: Component
    after: Component

    @property
    def changes(self) -> str:
        def shown(value: float | str | None) -> str:
            if value is None:
                return tr("none")
            return translate_data(value) if isinstance(value, str) else given(value)

        pairs = (
            (n, getattr(self.before, n), getattr(self.after, n)) for n in (*FIGURE_FIELDS, "source")
        )
        return clauses(f"{FIELDS[n].label} {shown(a)} → {shown(b)}" for n, a, b in pairs if a != b)


class Library:
    """A part of the user's `own` hides a shipped one of its kind and name."""

    def __init__(self, own: Iterable[Part] = ()) -> None:
        self.own = {part.key: part for part in own}
        self.by_key = {part.key: part for part in parts().values()} | self.own

    def find(self, kind: str, name: str) -> Part | None:
        return self.by_key.get((kind, name)) or self.by_key.get(("", name))

    def search(self, kind: str | None, words: str = "") -> list[Part]:
        """Those with all the words, the user's first. A `kind` of None is any."""
        wanted = unaccented(words).split()
        fitting = (p for p in self.by_key.values() if kind is None or p.kind in (kind, ""))
        found = [p for p in fitting if all(w in unaccented(" ".join(p.cells)) for w in wanted)]
        return sorted(found, key=lambda part: part.key not in self.own)

    def updates(self, design: Design) -> list[Update]:
        """For the components whose part has other figures here. A typed figure has no part."""
        named = ((c, self.find(c.kind, c.part)) for c in design.components if c.part)
        found = (Update(c, part.fitted_to(c)) for c, part in named if part)
        return sorted((u for u in found if u.changes), key=lambda u: natural_sort_key(u.before.id))
