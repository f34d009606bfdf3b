"""Measuring text."""

import pytest
from reportlab.pdfbase.pdfmetrics import stringWidth

from cutline.engine.drawing.text_metrics import font_name, text_width


@pytest.mark.parametrize("bold", [False, True])
def test_the_table_of_widths_is_the_font_s(bold):
    for letter in map(chr, range(32, 300)):
        assert text_width(letter, 10, bold) == pytest.approx(
            stringWidth(letter, font_name(bold), 10)
        )
