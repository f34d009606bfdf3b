"""Short ways to look at the findings of a design, and to apply their fixes."""

from cutline.engine import analyse
from cutline.engine.model.validation import check_design


def findings_of(design, code):
    return [finding for finding in analyse(design).findings if finding.code == code]


def only_finding(design, code):
    (finding,) = findings_of(design, code)
    return finding


def fixed(design, code):
    """The design after the fix of its one finding with that code, which is then gone."""
    edited = only_finding(design, code).fix.apply(design)
    check_design(edited)
    assert findings_of(edited, code) == []
    return edited


def downtime(design, tag):
    return analyse(design).points[tag].downtime_h_per_year
