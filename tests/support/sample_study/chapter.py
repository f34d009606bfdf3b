from cutline.engine.studies.chapters import Passage
from cutline.engine.text.sections import Section
from support.sample_study.job import census_sentence


def build_chapter(report):
    return [Passage(Section("", census_sentence(report.design)))]
