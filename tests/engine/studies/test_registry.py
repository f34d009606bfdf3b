"""A study is registered once, and the command line and the report follow."""

import pkgutil

from msgspec.structs import replace

from cutline.engine import load_design, studies
from cutline.engine.storage.design_file import design_bytes
from cutline.engine.studies.registry import STUDIES
from support.designs import CASES, case, pdf_pages

BRIDGE = str(CASES / "bridge.cutline")
SENTENCE = f"The census found {len(case('bridge').components)} components."


def test_every_folder_of_a_study_is_registered():
    folders = [module.name for module in pkgutil.iter_modules(studies.__path__) if module.ispkg]
    assert sorted(folders) == sorted(study.name for study in STUDIES)


def test_a_new_study_has_its_command(census_study, cli):
    assert cli("count", BRIDGE) == (0, f"{SENTENCE}\n", "")


def test_a_new_study_has_its_chapter_when_it_is_asked_for(census_study, cli, tmp_path):
    def report_text(*options):
        assert cli("report", BRIDGE, "-o", "site.pdf", *options)[0] == 0
        return " ".join(pdf_pages((tmp_path / "site.pdf").read_bytes()))

    assert "Census" not in report_text()
    assert f"Census of components {SENTENCE}" in report_text("--with", "census")


def test_a_design_can_be_saved_with_a_new_study_s_chapter(census_study, tmp_path):
    design = case("bridge")
    design = replace(design, report=replace(design.report, also=("census",)))
    (tmp_path / "site.cutline").write_bytes(design_bytes(design))
    assert load_design(tmp_path / "site.cutline").report.also == ("census",)
