"""Shim."""

from cutline.gui.studies.job_runner import Work as Work  # SHIM
from cutline.gui.studies.section_view import Chart as Chart  # SHIM
from cutline.gui.studies.section_view import SectionView as SectionView  # SHIM
