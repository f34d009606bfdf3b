"""Writes a fault tree in the Open-PSA Model Exchange Format, so that other solvers can check it."""

from collections.abc import Mapping, Sequence
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from cutline.engine.fault_tree.events import Event
from cutline.engine.fault_tree.failure_modes import FailureMode
from cutline.engine.fault_tree.gates import Op
from cutline.engine.solver.results import TOP_GATE, StageTree, TreeGate
from cutline.engine.text.formatting import to_single_line

_TOP_NAME = f"Gate-{TOP_GATE}"
_MAINTENANCE_NOTE = (
    "In this tree, as in Cutline's exact check, two maintenance jobs can coincide, and one job can "
    "cut the supply alone. Cutline's interruptions and downtime leave out both cases, and it shows "
    "planned shutdowns apart."
)

Reference = tuple[str, str]
"""An element name, such as "gate", and the name that it refers to."""


def make_open_psa(point: str, tree: StageTree, events: Mapping[int, Event]) -> bytes:
    """Make an Open-PSA file of a study point's fault tree.

    Its basic events are the failure modes, with their q. All names are generated; the user's tags
    appear only in labels. It is the plain tree of the exact check, in which two maintenance jobs
    can coincide, and the file's own label says so.
    """
    root = Element("opsa-mef")
    if any(events[number].is_planned for number in tree.events):
        SubElement(root, "label").text = _MAINTENANCE_NOTE
    fault_tree = _define(root, "define-fault-tree", "Tree", f"{point} without supply")
    model_data = SubElement(root, "model-data")
    if not tree.gates:
        top = _define(fault_tree, "define-gate", _TOP_NAME, point)
        _add_formula(top, "or", [("house-event", "Fixed")])
        fixed = SubElement(model_data, "define-house-event", name="Fixed")
        SubElement(fixed, "constant", value=str(tree.always_lost).lower())
    for gate in tree.gates.values():
        _define_gate(fault_tree, gate)
    for number in sorted(tree.events):
        _define_event(fault_tree, model_data, events[number])
    _remove_unused(root)
    ElementTree.indent(root)
    content: bytes = ElementTree.tostring(root, "utf-8", xml_declaration=True)
    return content + b"\n"


def _define(parent: Element, element: str, name: str, label: str = "") -> Element:
    definition = SubElement(parent, element, name=name)
    if text := to_single_line(label).strip():
        SubElement(definition, "label").text = text
    return definition


def _add_formula(parent: Element, op: str, inputs: Sequence[Reference], **attributes: str) -> None:
    """Give a gate its formula. A single input is written without an operator."""
    if len(inputs) > 1:
        parent = SubElement(parent, op, attributes)
    for element, name in inputs:
        SubElement(parent, element, name=name)


def _define_event(fault_tree: Element, model_data: Element, event: Event) -> None:
    """Define an event as an OR gate, with a basic event for each of its failure modes."""
    names = [f"Mode-{event.number}-{i}" for i in range(1, len(event.modes) + 1)]
    gate = _define(fault_tree, "define-gate", f"Event-{event.number}", event.name)
    _add_formula(gate, "or", [("basic-event", name) for name in names])
    for name, mode in zip(names, event.modes, strict=True):
        basic_event = _define(model_data, "define-basic-event", name, _mode_label(mode))
        SubElement(basic_event, "float", value=repr(mode.q))


def _mode_label(mode: FailureMode) -> str:
    """Name a failure mode, such as "G1 unit 2: open" or "Grid class 1: open"."""
    unit = f" unit {mode.unit}" if mode.unit else ""
    outage_class = f" class {mode.outage_class}" if mode.outage_class else ""
    return f"{mode.owner}{unit}{outage_class}: {mode.effect}"


def _reference_to(gate_input: str | int) -> Reference:
    if isinstance(gate_input, str):
        return "gate", f"Gate-{gate_input}"
    return "gate", f"Event-{gate_input}"


def _define_gate(fault_tree: Element, gate: TreeGate) -> None:
    name = f"Gate-{gate.letter}"
    inputs = list(map(_reference_to, gate.inputs))
    definition = _define(fault_tree, "define-gate", name, gate.label)
    if gate.op is not Op.VOTE:
        _add_formula(definition, gate.op.value.lower(), inputs)
    elif set(gate.weights) == {1} and len(set(inputs)) == len(inputs):
        _add_formula(definition, "atleast", inputs, min=str(gate.threshold))
    else:
        _add_formula(definition, "or", [_define_weighted_vote(fault_tree, name, inputs, gate)])


def _define_weighted_vote(
    fault_tree: Element, name: str, inputs: list[Reference], gate: TreeGate
) -> Reference:
    """Define a vote with weights, which the format lacks, out of AND and OR gates.

    Each helper gate is true when the inputs from one position on reach the weight still needed:
    either with the input at that position failed, or without its help.
    """

    def helper_name(position: int, needed: int) -> str:
        return f"{name}-{position}-{needed}"

    def helper(position: int, needed: int) -> Reference:
        return "gate", helper_name(position, needed)

    needed_here = {gate.threshold}
    for position, weight in enumerate(gate.weights):
        weight_after = sum(gate.weights[position + 1 :])
        needed_next = set()
        for needed in sorted(needed_here):
            alternatives = [inputs[position]]
            if needed > weight:
                and_name = f"{helper_name(position, needed)}-with"
                both = [inputs[position], helper(position + 1, needed - weight)]
                _add_formula(_define(fault_tree, "define-gate", and_name), "and", both)
                alternatives = [("gate", and_name)]
                needed_next.add(needed - weight)
            if needed <= weight_after:
                alternatives.append(helper(position + 1, needed))
                needed_next.add(needed)
            definition = _define(fault_tree, "define-gate", helper_name(position, needed))
            _add_formula(definition, "or", alternatives)
        needed_here = needed_next
    return helper(0, gate.threshold)


def _remove_unused(root: Element) -> None:
    """Remove the definitions that the top gate does not depend on.

    A unit that is too small to matter to its vote would otherwise be read as a second top event.
    """
    definitions = {
        child.attrib["name"]: child for section in root for child in section.iterfind("*[@name]")
    }
    used = set()
    pending = [_TOP_NAME]
    while pending:
        name = pending.pop()
        if name not in used:
            used.add(name)
            pending += (child.attrib["name"] for child in definitions[name].iterfind(".//*[@name]"))
    for section in root:
        section[:] = [
            child for child in section if "name" not in child.attrib or child.attrib["name"] in used
        ]
