"""The guideline that components wired together are at the same voltage."""

import math
from collections.abc import Iterator, Sequence

from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.model.design import Component, Design
from cutline.engine.model.findings import Finding, Severity
from cutline.engine.model.kinds import kind_of
from cutline.engine.studies.review.guidelines.guideline import Guideline
from cutline.engine.studies.review.losses import StatedVoltage, stated_voltages, voltage_levels
from cutline.engine.text.formatting import format_number
from cutline.engine.text.translation import tr

_MAX_RATIO = 1.1  # So that 380, 400 and 415 V are one voltage.
_DIGITS = 5


def check_voltages(system: PowerSystem) -> Iterator[Guideline]:
    """Find different voltages that meet with no transformer or converter between them."""
    if not any(c.voltage_v or c.output_voltage_v for c in system.design.components):
        return
    by_net = stated_voltages(system.network)
    by_level = {level: by_net[net] for net, level in voltage_levels(system.network).items()}
    for stated in by_level.values():
        voltages = _line_voltages(system.design, stated)
        if voltages and voltages[-1].volts > _MAX_RATIO * voltages[0].volts:
            yield _mismatch(high=voltages[-1], low=voltages[0])


def _line_voltages(design: Design, stated: Sequence[StatedVoltage]) -> list[StatedVoltage]:
    """Sort the voltages of one level, lowest first, without those from phase to neutral."""
    line_volts = max((voltage.volts for voltage in stated), default=0)
    voltages = (v for v in stated if not _is_phase_to_neutral(design.by_id[v.tag], line_volts))
    return sorted(voltages, key=lambda voltage: voltage.volts)


def _is_phase_to_neutral(component: Component, line_volts: float) -> bool:
    """Whether it is a load or a cable whose voltage is that of one phase."""
    kind = kind_of(component)
    is_cable = kind.name == "cable"
    ratio = math.sqrt(3) * (component.voltage_v or 0) / line_volts
    return (kind.is_load or is_cable) and 1 / _MAX_RATIO <= ratio <= _MAX_RATIO


def _mismatch(high: StatedVoltage, low: StatedVoltage) -> Guideline:
    message = tr(
        "{high_tag} at {high_volts} V is wired to {low_tag} at {low_volts} V, with no transformer "
        "or converter between them.",
        high_tag=high.tag,
        high_volts=format_number(high.volts, _DIGITS),
        low_tag=low.tag,
        low_volts=format_number(low.volts, _DIGITS),
    )
    return Guideline(Finding(Severity.WARNING, "unlike-voltages", (high.tag, low.tag), message))
