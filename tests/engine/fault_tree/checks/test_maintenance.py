"""More maintenance than can be done one job at a time."""

from support.designs import design_of
from support.findings import findings_of, only_finding

CODE = "too-much-maintenance"


def serviced(cable_h):
    """The three units of G take 3 × 12 × 200 = 7,200 h a year."""
    bank = {"units": 3, "needs": 1, "maintenance_per_year": 12, "maintenance_h": 200}
    cable = {"maintenance_per_year": 2, "maintenance_h": cable_h}
    parts = {"Grid": "utility", "C": ("cable", cable), "G": ("generator", bank), "Main": "bus"}
    return design_of(parts | {"IT": "load"}, "Grid-C.in C.out-Main G-Main Main-IT")


def test_jobs_that_fill_a_year_are_reported_with_the_longest_first():
    finding = only_finding(serviced(780), CODE)
    assert finding.components == ("G", "C")
    assert "The maintenance of G and C takes 8,760 h a year in all" in finding.message


def test_jobs_that_fit_into_a_year_are_not():
    assert findings_of(serviced(779), CODE) == []
