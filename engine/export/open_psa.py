"""A fault tree in the Open-PSA Model Exchange Format, for other solvers to confirm."""

from collections.abc import Mapping, Sequence
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from cutline.engine.fault_tree.events import Event
from cutline.engine.fault_tree.gates import Op
from cutline.engine.solver.results import PhaseTree, TreeGate
from cutline.engine.text.formatting import one_line

Reference = tuple[str, str]
"""An element name, such as "gate", and the name that it refers to."""


def open_psa(point: str, tree: PhaseTree, events: Mapping[int, Event]) -> bytes:
    """Basic events are failure modes with their q. Names are ours; users' tags go in labels."""
    root = Element("opsa-mef")
    fault_tree = _define(root, "define-fault-tree", "Tree", f"{point} without supply")
    data = SubElement(root, "model-data")
    if not tree.gates:
        _formula(
            _define(fault_tree, "define-gate", "Gate-A", point), "or", [("house-event", "Fixed")]
        )
        fixed = SubElement(data, "define-house-event", name="Fixed")
        SubElement(fixed, "constant", value=str(tree.always_lost).lower())
    for gate in tree.gates.values():
        _gate(fault_tree, gate)
    for event in (events[number] for number in sorted(tree.events)):
        names = [f"Mode-{event.number}-{i}" for i in range(1, len(event.modes) + 1)]
        merged = _define(fault_tree, "define-gate", f"Event-{event.number}", event.name)
        _formula(merged, "or", [("basic-event", name) for name in names])
        for name, mode in zip(names, event.modes, strict=True):
            unit = f" unit {mode.unit}" if mode.unit else ""
            basic = _define(data, "define-basic-event", name, f"{mode.owner}{unit}: {mode.effect}")
            SubElement(basic, "float", value=repr(mode.q))
    _drop_unused(root)
    ElementTree.indent(root)
    content: bytes = ElementTree.tostring(root, "utf-8", xml_declaration=True)
    return content + b"\n"


def _drop_unused(root: Element) -> None:
    """A unit too small to matter to its vote would be read as a second top event."""
    defined = {item.attrib["name"]: item for part in root for item in part.iterfind("*[@name]")}
    used, waiting = set(), ["Gate-A"]
    while waiting:
        if (name := waiting.pop()) not in used:
            used.add(name)
            waiting += (item.attrib["name"] for item in defined[name].iterfind(".//*[@name]"))
    for part in root:
        part[:] = [item for item in part if item.get("name", "Gate-A") in used]


def _define(parent: Element, element: str, name: str, label: str = "") -> Element:
    definition = SubElement(parent, element, name=name)
    if text := one_line(label).strip():
        SubElement(definition, "label").text = text
    return definition


def _formula(parent: Element, op: str, inputs: Sequence[Reference], **attributes: str) -> None:
    formula = SubElement(parent, op, attributes) if len(inputs) > 1 else parent
    for element, name in inputs:
        SubElement(formula, element, name=name)


def _gate(fault_tree: Element, gate: TreeGate) -> None:
    name = f"Gate-{gate.letter}"
    inputs = [("gate", f"Gate-{i}" if isinstance(i, str) else f"Event-{i}") for i in gate.inputs]
    definition = _define(fault_tree, "define-gate", name, gate.label)
    if gate.op is not Op.VOTE:
        _formula(definition, gate.op.value.lower(), inputs)
    elif set(gate.weights) == {1} and len(set(inputs)) == len(inputs):
        _formula(definition, "atleast", inputs, min=str(gate.threshold))
    else:
        _formula(definition, "or", [_weighted_vote(fault_tree, name, inputs, gate)])


def _weighted_vote(
    fault_tree: Element, name: str, inputs: list[Reference], gate: TreeGate
) -> Reference:
    """The format has no weights, so decide one input at a time: with it failed, or regardless."""

    def part(first: int, wanted: int, suffix: str = "") -> Reference:
        return "gate", f"{name}-{first}-{wanted}{suffix}"

    wanted_here = {gate.threshold}
    for first, weight in enumerate(gate.weights):
        available, wanted_next = sum(gate.weights[first + 1 :]), set()
        for wanted in sorted(wanted_here):
            ways = [inputs[first]]
            if wanted > weight:
                ways = [part(first, wanted, "-with")]
                both = _define(fault_tree, "define-gate", ways[0][1])
                _formula(both, "and", [inputs[first], part(first + 1, wanted - weight)])
                wanted_next.add(wanted - weight)
            if wanted <= available:
                ways.append(part(first + 1, wanted))
                wanted_next.add(wanted)
            _formula(_define(fault_tree, "define-gate", part(first, wanted)[1]), "or", ways)
        wanted_here = wanted_next
    return part(0, gate.threshold)
