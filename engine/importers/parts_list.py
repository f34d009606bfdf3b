"""A list of parts with their failure figures."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from cutline.engine.failure_data.part_library import Part
from cutline.engine.importers.numbers import Numbers, is_bare, is_blank
from cutline.engine.importers.questions import Answers, RowError, question
from cutline.engine.importers.schedule import from_plain_text
from cutline.engine.importers.spreadsheet import (
    Form,
    LeftOut,
    Record,
    Table,
    folded,
    read_table,
    words_of,
)
from cutline.engine.importers.units import unit_in
from cutline.engine.model.errors import CutlineError, quoted
from cutline.engine.model.fields import FIELDS
from cutline.engine.model.kinds import KINDS
from cutline.engine.text.formatting import format_list, stated
from cutline.engine.text.time_units import HOURS_A_YEAR
from cutline.engine.text.translation import N_, stored, tr

UNSOURCED = stored("From the engineer's parts list")

_FAILS = "fail|echec|refus|defaillance|probab"
# The first that matches a heading's words decides. Among a role's headings, the lower rank wins.
_HEADINGS = [
    (role, rank, re.compile(pattern))
    for role, rank, pattern in (
        ("source", 0, r"(data )?sources?( .*)?|origine?|provenance|fonte"),
        ("demand", 0, rf"(?=.*\b({_FAILS}))(?=.*\b(demand|sollicitation|demarrage|start)).*|pfd"),
        ("demand", 1, r"(on )?demand"),
        ("mtbf", 0, r".*\b(mtbf|mttf|m t b f|between failures?|time to failure)\b.*"),
        ("mtbf", 0, r".*\b(entre (les )?(pannes|defaillances)|bon fonctionnement)\b.*"),
        ("repair", 0, r"(?!.*\b(rate|taux|cost|cout)\b).*\b(mttr|m t t r|repair|reparation)\b.*"),
        ("rate", 0, r".*\b((failure|fail|fault|outage) ?rate|failure frequency|lambda|λ)\b.*"),
        ("rate", 0, r"(taux|tx|frequence) d(es?)? (defaillance|panne|avarie)s?\b.*"),
        ("rate", 1, r"(annual )?(rate|taux|fits?|afr|frequence (annu|mensu)elle)( (per|par) .*)?"),
        ("repair", 1, r"r( h)?|(mean |average )?(down ?time|duration|mdt|duree)( h)?"),
        ("repair", 1, r"(mean )?(outage|restoration|replacement) (time|duration)( h)?"),
        ("repair", 1, r".*(time|hours) per failure|time to restore|.*\b(depannage|intervention)"),
        ("rate", 2, r"(\w+ ){0,2}(failures|defaillances|pannes)\b.*|frequency|frequence"),
        ("length", 0, r"(per length|rate is for|(par|pour) longueur|longueur de reference)\b.*"),
        ("length", 1, r"((reference|unit|base) length|length|longueur)\b.*"),
        ("kind", 0, r"kind|genre|sorte|(component|equipment|part) (kind|type)|type (de|d) \w+"),
        ("kind", 1, r"type|category|categorie|class|classe|famille|nature|tipo"),
        (
            "name",
            0,
            r"((part|component|equipment|item) )?name|(nom|designation)( d(es?|u)? .*)?",
        ),
        (
            "name",
            0,
            r"libelle|intitule|nome",
        ),
        ("name", 1, r"(part|component|equipment|composant|equipement|materiel|piece|device)s?"),
        ("name", 2, r"(\w+ )?description( of .*)?|modele?|article|appareil|asset|element"),
        ("name", 3, r"item|tag|id|repere|label"),
        ("source", 1, r"references?|ref"),
    )
]
_KIND_WORDS = {
    "utility": "grid, mains, utility supply, reseau, secteur, reseau public",
    "generator": "genset, diesel generator, groupe electrogene, groupe, generateur",
    "battery": "batterie, batteries",
    "bus": "switchgear, switchboard, pdu, panel, jeu de barres, tableau, tgbt",
    "cable": "line, bus duct, ligne",
    "transformer": "transformateur, transfo",
    "breaker": "circuit breaker, cb, mccb, acb, disjoncteur",
    "disconnector": "sectionneur, disconnect switch",
    "fuse": "fusible",
    "static_switch": "static bypass, interrupteur statique, contacteur statique",
    "transfer_switch": "ats, sts, inverseur, inverseur de source, inverseur de sources",
    "rectifier": "redresseur",
    "ups": "asi, static ups",
    "rotary_ups": "drups, asi dynamique, asi rotative",
    "load": "charge",
}
_KINDS = {
    folded(word): kind.name for kind in KINDS.values() for word in (kind.name, kind.english_label)
}
_KINDS |= {word: kind for kind, words in _KIND_WORDS.items() for word in words.split(", ")}
_TIMES = {"h": N_("Hours"), "year": N_("Years"), "day": N_("Days"), "min": N_("Minutes")}
_RATES = {"/year": N_("A year"), "/h": N_("An hour"), "/1e6 h": N_("A million hours"), "FIT": "FIT"}
_UNIT_IN_WORDS = re.compile(r"\b(per|par|in|en) [\w^ ]*?(hours|heures|years|ans|days|jours|fit)\b")
_LEAST_MTBF_H, _LEAST_RATE, _MOST_RATE = 500, 5e-5, 500


def _recognise(heading: str) -> tuple[str, int] | None:
    words = " ".join(words_of(heading))
    claim = next(((role, rank) for role, rank, names in _HEADINGS if names.fullmatch(words)), None)
    # A count of failures, or a frequency in hertz, is no rate.
    return None if claim == ("rate", 2) and not unit_in(heading).hours else claim


def _lacking(roles: Sequence[str]) -> tuple[str, ...]:
    needs = (("rate", "mtbf"), ("repair",), ("name", "kind"))
    return next((any_of for any_of in needs if not {*any_of} & {*roles}), ())


PARTS = Form(
    {
        "kind": N_("Kind"),
        "name": N_("Name"),
        "rate": N_("Failure rate"),
        "mtbf": "MTBF",
        "repair": N_("Repair time"),
        "length": N_("Rate is for"),
        "demand": N_("Fails on demand"),
        "source": N_("Source"),
    },
    _recognise,
    _lacking,
    numeric=("rate", "mtbf", "repair", "length", "demand"),
    totals=r"(grand |sous.?|sub.?)?tota(l|ls|ux)\W*",
)


@dataclass(frozen=True)
class PartsList:
    parts: tuple[Part, ...]
    left_out: tuple[LeftOut, ...]
    notes: tuple[str, ...]
    reading: str


def read_parts(content: bytes, answers: Answers, unsourced: str = UNSOURCED) -> PartsList:
    """`unsourced` is the source of a part that names none."""
    table = read_table(content, PARTS, answers)
    if table.doubtful_letters:
        pages = {"cp1252": tr("Western European"), "cp1256": tr("Arabic"), "cp1251": tr("Cyrillic")}
        message = tr(
            "The file does not say how its accents are encoded. Best save it as CSV UTF-8."
        )
        raise question(message, "encoding", pages | {"gb18030": tr("Chinese")})
    # A row with a name alone is the title of a section.
    figures = [role for role in PARTS.numeric if role in table.headings]
    table.records = [
        record
        for record in table.records
        if len([*filter(None, record.others)]) > 1 or any(record.cells[role] for role in figures)
    ]
    for place, record in enumerate(table.records):
        texts = [
            c for role in figures if isinstance(c := record.cells[role], str) and not is_blank(c)
        ]
        wordy = texts and not any(re.match(r"[^(\[]*\d", text) for text in texts)
        if wordy and (
            (not place and (texts[1:] or not _text(record, "name"))) or all(map(_recognise, texts))
        ):
            raise CutlineError(
                tr(
                    "{place} looks like another heading. Keep to one, on one row.",
                    place=record.place,
                )
            )
    found, failed = table.each(_Reader(table, unsourced).part)
    parts: dict[tuple[str, str], tuple[Record, Part]] = {}
    for record, part in found:
        first, known = parts.setdefault(part.key, (record, part))
        if known != part:
            failed.append(
                (
                    record,
                    RowError(tr("{place} has this name, with other figures.", place=first.place)),
                )
            )
    failed.sort(key=lambda pair: (pair[0].sheet, pair[0].number))
    left_out = tuple(LeftOut(record.place, str(error)) for record, error in failed)
    if not parts:
        raise CutlineError(
            tr("No part could be read. {names}", names="".join(map(str, left_out[:1]))).strip()
        )
    if unknown := sorted({_text(r, "kind") for r, part in found if not part.kind} - {"", "any"}):
        names = format_list([*map(quoted, unknown)])
        table.notes.append(
            tr("Not a kind that Cutline knows, so offered for any: {names}.", names=names)
        )
    kept = tuple(part for _, part in parts.values())
    return PartsList(kept, left_out, tuple(table.notes), table.reading)


def _text(record: Record, role: str) -> str:
    cell = record.cells.get(role, "")
    text = stated(cell) if isinstance(cell, float) else from_plain_text(str(cell))
    return " ".join(text.split())


def _tidy(value: float) -> float:
    """Without the noise that a change of unit leaves."""
    return float(f"{value:.12g}")


class _Reader:
    def __init__(self, table: Table, unsourced: str) -> None:
        self._table, self._unsourced = table, unsourced
        self._numbers = numbers = Numbers(table, large=("mtbf", "length"))
        self._rate = numbers.unit("rate", _RATES)
        self._mtbf_h = numbers.unit("mtbf", _TIMES).hours
        on_the_clock = re.search(r"\bh+:m", folded(table.headings["repair"]))
        self._repair_h = 1 if on_the_clock else numbers.unit("repair", _TIMES, True).hours
        self._check_units_elsewhere()
        self._metres = numbers.unit(
            "length", {"m": tr("Metres"), "km": tr("Kilometres"), "ft": tr("Feet")}
        )
        self._percent = numbers.unit(
            "demand", {"%": tr("Per cent"), "per unit": tr("From 0 to 1")}
        ).percent
        mtbfs = [] if self._mtbf_h else self._bare("mtbf", "mtbf_h")
        if mtbfs and max(mtbfs) < _LEAST_MTBF_H:
            raise numbers.no_unit("mtbf", _TIMES, tr("it has no unit, and is small for hours."))
        rates = [] if self._rate.hours else self._bare("rate", "failure_rate")
        if rates and (0 < max(rates) < _LEAST_RATE or min(rates) > _MOST_RATE):
            raise numbers.no_unit("rate", _RATES, tr("it has no unit, and is unlikely for a year."))
        plain = _recognise(table.headings.get("length", "")) == ("length", 1)
        if plain and "column length" not in table.answers:
            heading = table.all_headings[table.columns.pop("length")]
            table.notes.append(
                tr(
                    "{heading} was not used. If the rate is for that length, head the column "
                    '"Rate is for".',
                    heading=quoted(heading),
                )
            )

    def _check_units_elsewhere(self) -> None:
        """In the title or in a column of their own, where they could go with any figure."""
        table, stated = (
            self._table,
            {"rate": self._rate.hours, "mtbf": self._mtbf_h, "repair": self._repair_h},
        )
        for index, heading in table.unused():
            role = next((r for r in stated if table.columns.get(r) == index - 1), None)
            cells = {
                str(cell) for r in table.records for cell in r.others[index : index + 1] if cell
            }
            units = {unit_in(f"({cell})", role == "repair") for cell in cells}
            named = (
                re.fullmatch(r"unit[se]?s?|uom", folded(heading))
                and f"unit {role}" not in table.answers
            )
            if role and named and any(unit.hours or unit.metres for unit in units):
                if len(units) > 1:
                    raise CutlineError(
                        tr(
                            "{heading} has several units. Write each after its figure.",
                            heading=quoted(heading),
                        )
                    )
                why = tr("its unit seems to be in the column {heading}.", heading=quoted(heading))
                raise self._numbers.no_unit(role, {cell: cell for cell in sorted(cells)[:1]}, why)
        said = _UNIT_IN_WORDS.search(folded(table.title))
        for role in (
            role for role, unit in stated.items() if said and not unit and role in table.columns
        ):
            choices = _RATES if role == "rate" else _TIMES
            raise self._numbers.no_unit(
                role, choices, tr("it has no unit, and the title names one.")
            )

    def _bare(self, role: str, name: str) -> list[float]:
        def value(record: Record) -> float | None:
            entry = self._numbers.read(record, role, FIELDS[name], 1)
            return entry[1] if entry and is_bare(record.cells[role]) else None

        return [number for _, number in self._table.each(value)[0] if number is not None]

    def part(self, record: Record) -> Part:
        numbers, rates = self._numbers, []
        for role, name, scale in (
            ("rate", "failure_rate", self._rate.a_year),
            ("mtbf", "mtbf_h", self._mtbf_h or 1),
        ):
            if entry := numbers.read(record, role, FIELDS[name], scale):
                if entry[0] == "mtbf_h" and entry[1] <= 0:
                    raise RowError(tr("its MTBF must be more than 0."))
                rates.append(HOURS_A_YEAR / entry[1] if entry[0] == "mtbf_h" else entry[1])
        if not rates:
            raise RowError(tr("it has no failure rate or MTBF."))
        if abs(rates[0] - rates[-1]) > 0.1 * abs(rates[-1]):
            raise RowError(tr("its failure rate and its MTBF disagree."))
        repair = numbers.hours(record, "repair", FIELDS["repair_h"], self._repair_h or 1)
        if repair is None:
            raise RowError(tr("it has no repair time."))
        length = "length" in self._table.columns and numbers.read(
            record, "length", FIELDS["per_length_m"], self._metres.metres or 1
        )
        demand = numbers.read(
            record, "demand", FIELDS["demand_failure"], 0.01 if self._percent else 1
        )
        kind = _KINDS.get(" ".join(words_of(_text(record, "kind"))), "")
        per_length = length[1] if length and length[1] else self._rate.metres
        part = Part(
            kind,
            _text(record, "name") or _text(record, "kind"),
            _tidy(rates[0]),
            _tidy(repair),
            _tidy(per_length) if per_length and (length or kind in ("cable", "")) else None,
            _tidy(demand[1]) if demand and demand[1] else None,
            self._unsourced if is_blank(_text(record, "source")) else _text(record, "source"),
        )
        try:
            part.check()
        except CutlineError as error:
            raise RowError(str(error)) from error
        return part
