"""The `.cutline` file: UTF-8 JSON with one component or wire a line."""

import hashlib
import json
from collections.abc import Collection
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from cutline.engine.model.design import (
    Bank,
    Cell,
    CommonCause,
    Component,
    Contents,
    Design,
    End,
    Grid,
    Group,
    LoadLevel,
    Note,
    Project,
    Redundancy,
    Revision,
    Settings,
    SimulationSettings,
    Sizing,
    Spares,
    Technology,
    Wire,
)
from cutline.engine.model.errors import CutlineError, DamagedError, quoted, suggestion
from cutline.engine.model.fields import FIELDS, Holds
from cutline.engine.model.kinds import KINDS
from cutline.engine.model.validation import check_design, check_kind, check_size
from cutline.engine.model.value_rules import check_value, is_cell, is_step, refuse
from cutline.engine.storage.encoding import decoded
from cutline.engine.text.translation import N_, tr

VERSION = 1
SUFFIX = ".cutline"
MAX_BYTES = 50_000_000

_INNER: dict[str, tuple[str, type[msgspec.Struct]]] = {
    "revisions": (N_("Revision"), Revision),
    "redundancy": (N_("Redundancy"), Redundancy),
    "technologies": (N_("Technology"), Technology),
    "bank": (N_("The bank"), Bank),
    "curve": (N_("Load level"), LoadLevel),
    "spares": (N_("Spares"), Spares),
}

Plain = TypeVar("Plain", bound=msgspec.Struct)


def load_design(path: str | PathLike[str]) -> Design:
    """Read a design. Raises CutlineError, naming the file and the cause."""
    return parse_file(read_file(path), path)


def read_file(path: str | PathLike[str]) -> bytes:
    try:
        with Path(path).open("rb") as stream:
            return stream.read(MAX_BYTES + 1)
    except OSError as error:
        raise CutlineError(
            tr("Cannot read {path}: {strerror}.", path=path, strerror=error.strerror)
        ) from error


def parse_file(content: bytes, path: str | PathLike[str]) -> Design:
    try:
        return parse_design(content)
    except CutlineError as error:
        raise type(error)(f"{path}: {error}") from error


def design_bytes(design: Design) -> bytes:
    """Raises CutlineError rather than give what would not open."""
    check_design(design)
    content = design_text(design).encode()
    check_length(content)
    return content


def fingerprint(design: Design) -> str:
    """Changes with anything that is saved, but for the choice of the report's contents."""
    text = design_text(msgspec.structs.replace(design, report=Contents()))
    digits = hashlib.sha256(text.encode()).hexdigest()
    return " ".join(digits[start : start + 4] for start in range(0, 16, 4))


def parse_design(content: bytes) -> Design:
    check_length(content)
    document = _parse_json(content)
    if not isinstance(document, dict) or document.get("format") != "cutline":
        raise CutlineError(tr('This is not a Cutline design: it lacks "format": "cutline".'))
    version = document.get("version")
    if type(version) is not int or version < 1:
        raise CutlineError(
            tr("The version must be a whole number from 1, not {version}.", version=quoted(version))
        )
    if version > VERSION:
        raise CutlineError(
            tr(
                "This design was made by a newer Cutline (format {version}; this one reads "
                "{version2}). Update Cutline to open it.",
                version=version,
                version2=VERSION,
            )
        )
    top = _fields(tr("The design"), document, ("format", "version", *Design.__struct_fields__))
    entries = _list(top, "components")
    check_size(len(entries))
    components = tuple(_component(entry, number) for number, entry in enumerate(entries, 1))
    kinds = {component.id: component.kind for component in components}
    design = Design(
        title=top.get("title", ""),
        description=top.get("description", ""),
        settings=_struct(tr("Settings"), top.get("settings", {}), Settings),
        grid=_struct(tr("The grid"), top.get("grid", {}), Grid),
        simulation=_struct(tr("The simulation"), top.get("simulation", {}), SimulationSettings),
        sizing=_struct(tr("Sizing"), top.get("sizing", {}), Sizing),
        symbols=top.get("symbols", Design().symbols),
        project=_struct(tr("The project"), top.get("project", {}), Project),
        report=_struct(tr("The report"), top.get("report", {}), Contents),
        notes=tuple(
            _struct(tr("Note {n}", n=n), entry, Note)
            for n, entry in enumerate(_list(top, "notes"), 1)
        ),
        components=components,
        wires=tuple(_wire(entry, n, kinds) for n, entry in enumerate(_list(top, "wires"), 1)),
        groups=tuple(Group(**_set(tr("Group"), e, Group)) for e in _list(top, "groups")),
        common_causes=tuple(
            CommonCause(**_set(tr("Common cause"), e, CommonCause))
            for e in _list(top, "common_causes")
        ),
    )
    check_design(design)
    return design


def design_text(design: Design) -> str:
    """The file's text. Items keep their order, so two revisions differ only where edited."""
    head: dict[str, object] = {"format": "cutline", "version": VERSION, "title": design.title}
    if design.description:
        head["description"] = design.description
    head["settings"] = {
        name: value
        for name, value in msgspec.structs.asdict(design.settings).items()
        if name.endswith("_s") or value != getattr(Settings(), name)
    }
    for name in ("grid", "simulation", "sizing", "symbols", "project", "report"):
        if getattr(design, name) != getattr(Design(), name):
            head[name] = getattr(design, name)
    lists: dict[str, Collection[object]] = {
        "components": design.components,
        "wires": [_wire_entry(wire) for wire in design.wires],
        "groups": design.groups,
        "common_causes": design.common_causes,
        "notes": design.notes,
    }
    blocks = [f'  "{name}": {_json(value)}' for name, value in head.items()]
    for name, items in lists.items():
        if items:
            lines = ",\n".join(f"    {_json(item)}" for item in items)
            blocks.append(f'  "{name}": [\n{lines}\n  ]')
        elif name in ("components", "wires"):
            blocks.append(f'  "{name}": []')
    return "{\n" + ",\n".join(blocks) + "\n}\n"


def _json(value: object) -> str:
    return json.dumps(msgspec.to_builtins(value), ensure_ascii=False)


def _wire_entry(wire: Wire) -> list[object]:
    ends = [f"{tag}.{terminal}" if terminal else tag for tag, terminal in wire.ends]
    route: dict[str, object] = {}
    if wire.via:
        route["via"] = wire.via
    if wire.taps != (None, None):
        route["taps"] = wire.taps
    if wire.stubs:
        route["stubs"] = wire.stubs
    return [*ends, route] if route else [*ends]


def check_length(content: bytes) -> None:
    if len(content) > MAX_BYTES:
        raise CutlineError(
            tr("The file is larger than the limit of {max_bytes} MB.", max_bytes=MAX_BYTES // 10**6)
        )


def _parse_json(content: bytes) -> object:
    if not content.strip(b"\0 \t\r\n"):
        raise DamagedError(tr("The file is empty, or was wiped by a power cut."))
    text = decoded(content).text
    if not text.lstrip().startswith("{"):
        raise DamagedError(tr("This is not a Cutline design."))
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        if text.count("{") > text.count("}") and not text[error.pos :].count("}"):
            raise DamagedError(
                tr("The file is cut short at line {lineno}.", lineno=error.lineno)
            ) from error
        raise DamagedError(
            tr(
                "The file is damaged at line {lineno}, column {colno}: {msg}.",
                lineno=error.lineno,
                colno=error.colno,
                msg=error.msg,
            )
        ) from error
    except (RecursionError, ValueError) as error:
        raise DamagedError(tr("The file is damaged: a list or a number has no end.")) from error


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    entry: dict[str, object] = {}
    for name, value in pairs:
        if name in entry:
            where = tr(" in {entry}", entry=quoted(entry["id"])) if "id" in entry else ""
            raise CutlineError(
                tr("The field {name} is given twice{where}.", name=quoted(name), where=where)
            )
        entry[name] = value
    return entry


def _list(entry: dict[str, Any], name: str) -> tuple[object, ...]:
    items = entry.get(name, ())
    if not isinstance(items, tuple):
        raise CutlineError(tr("{name} must be a list.", name=quoted(name)))
    return items


def _fields(owner: str, entry: object, valid: Collection[str]) -> dict[str, Any]:
    """An entry's fields, with lists as tuples and nulls left out. Values are checked later."""
    if not isinstance(entry, dict):
        refuse(owner, tr("it must be a set of fields between { and }."))
    fields: dict[str, Any] = {}
    for name, value in entry.items():
        if name not in valid:
            problem = tr("does not apply here") if name in FIELDS else tr("is unknown")
            refuse(
                owner,
                tr(
                    "the field {name} {problem}.{suggestion}",
                    name=quoted(name),
                    problem=problem,
                    suggestion=suggestion(name, valid),
                ),
            )
        if isinstance(value, list):
            value = tuple(value)
        elif isinstance(value, float) and value.is_integer() and name in FIELDS:
            value = int(value) if FIELDS[name].holds is Holds.COUNT else value
        if value is not None:
            fields[name] = value
    return fields


def _require(owner: str, fields: dict[str, Any], *names: str) -> None:
    for name in names:
        if name not in fields:
            refuse(owner, tr("the field {name} is missing.", name=quoted(name)))


def _component(entry: object, number: int) -> Component:
    given = entry if isinstance(entry, dict) else {}
    owner = tr("Component {value}", value=quoted(given["id"]) if "id" in given else number)
    valid: Collection[str] = Component.__struct_fields__
    if "kind" in given:
        check_kind(owner, given["kind"])
        valid = ("id", "kind", *KINDS[given["kind"]].fields)
    fields = _fields(owner, entry, valid)
    _require(owner, fields, "id", "kind")
    check_value(owner, "id", fields["id"])
    return Component(**fields)


def _set(label: str, entry: object, struct: type[Group | CommonCause]) -> dict[str, Any]:
    owner = f"{label} {quoted(entry['id'])}" if isinstance(entry, dict) and "id" in entry else label
    fields = _fields(owner, entry, struct.__struct_fields__)
    _require(owner, fields, "id", "members")
    return fields


def _struct(owner: str, entry: object, struct: type[Plain]) -> Plain:
    fields = _fields(owner, entry, struct.__struct_fields__)
    optional = len(struct.__struct_defaults__)
    _require(owner, fields, *struct.__struct_fields__[: -optional or None])
    for name in fields.keys() & _INNER.keys():
        label, inner = tr(_INNER[name][0]), _INNER[name][1]
        if struct is Sizing:
            fields[name] = _struct(label, fields[name], inner)
        else:
            each = enumerate(_list(fields, name), 1)
            fields[name] = tuple(_struct(f"{label} {n}", item, inner) for n, item in each)
    return struct(**fields)


def _wire(entry: object, number: int, kinds: dict[str, str]) -> Wire:
    owner = tr("Wire {number}", number=number)
    match entry:
        case [str(a), str(b)]:
            return Wire(_end(a, kinds), _end(b, kinds))
        case [str(a), str(b), dict(shape)]:
            route = _fields(owner, shape, ("via", "taps", "stubs"))
        case _:
            refuse(owner, tr('it must be a pair of ends, such as ["Q1.out", "Main"].'))
    via = tuple(tuple(cell) if isinstance(cell, list) else cell for cell in _list(route, "via"))
    taps = route.get("taps", (None, None))
    if not all(map(is_cell, via)):
        refuse(owner, tr("via must be a list of [x, y] in whole grid steps."))
    if not (isinstance(taps, tuple) and len(taps) == 2) or not all(
        tap is None or is_step(tap) for tap in taps
    ):
        refuse(owner, tr("taps must be two whole numbers or nulls."))
    stubs = route.get("stubs")
    if stubs is not None and not (is_cell(stubs) and all(stubs)):
        refuse(owner, tr("stubs must be two whole numbers other than 0."))
    corners = msgspec.convert(via, tuple[Cell, ...])
    return Wire(_end(a, kinds), _end(b, kinds), corners, taps, stubs)


def _end(text: str, kinds: dict[str, str]) -> End:
    """A whole id wins over id.terminal, since an id may hold dots."""
    if text in kinds:
        return End(text, KINDS[kinds[text]].terminals[0])
    tag, _, terminal = text.rpartition(".")
    return End(tag, terminal) if tag and terminal else End(text)
