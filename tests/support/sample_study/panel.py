from PySide6.QtWidgets import QVBoxLayout

from cutline.gui.studies.job_runner import JobRunner
from cutline.gui.studies.panel import StudyPanel
from support.sample_study.job import CensusJob


class CensusPanel(StudyPanel):
    def __init__(self, context):
        super().__init__(context)
        self.runner = JobRunner()
        QVBoxLayout(self).addWidget(self.runner)

    def refresh(self):
        self.runner.start(CensusJob(self._document.design))


PANEL = CensusPanel
