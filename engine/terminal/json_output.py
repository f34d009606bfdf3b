"""What the commands' JSON has in common. Its keys are a promise to users' scripts."""

import json
import math

from cutline.engine.model.findings import Finding

Json = dict[str, object]


def print_json(content: Json) -> None:
    """Print strict JSON on one line. An infinite value must have gone through `finite_or_none`."""
    print(json.dumps(content, allow_nan=False))


def finite_or_none(value: float) -> float | None:
    """Return None for infinity, which JSON cannot hold."""
    return None if math.isinf(value) else value


def finding_json(finding: Finding) -> Json:
    """Return a finding as JSON. It has the key `fix` only if it offers one."""
    content: Json = {
        "severity": finding.severity,
        "code": finding.code,
        "components": finding.components,
        "message": finding.message,
    }
    if finding.fix:
        content["fix"] = finding.fix.label
    return content
