"""What is asked of every printed page."""

import io
import re
from collections import defaultdict

import pdfplumber
from pypdf import PdfReader

from cutline.engine.storage.examples import example_names
from cutline.symbols.shapes import Rect
from support.designs import example

_ENGLISH = re.compile(
    r"\b(the|and|of|with|without|from|is|are|not|for|to|its|years?|fail\w*s|supply|breaker|hours?"
    r"|downtime|loads?|until|fault|generator|battery|each|none|yes|under)\b",
    re.IGNORECASE,
)


def english_in(text, design):
    """English words and decimal points, with what is round them; not in the design's own texts."""
    project, shipped = design.project, design in map(example, example_names())
    typed = (design.title, project.summary, project.status, *(note.text for note in design.notes))
    own = (*design.tags, *(() if shipped else typed))
    for words in sorted(filter(None, own), key=len, reverse=True):
        text = re.sub(rf"(?<!\w){re.escape(' '.join(words.split()))}(?!\w)", "", text)
    found = (*_ENGLISH.finditer(text), *re.finditer(r"(?<![\d.])0\.\d+(?![\d.])", text))
    return [text[max(0, match.start() - 25) : match.end() + 25] for match in found]


def assert_is_well_printed(content):
    """Inside the margins, at 6 pt or more, in embedded fonts, and no letter on another."""
    for page in PdfReader(io.BytesIO(content)).pages:
        used = set()
        page.extract_text(
            visitor_text=lambda text, _, __, font, ___, used=used: (
                text.strip() and font and used.add("/FontFile2" in font.get("/FontDescriptor", ()))
            )
        )
        assert used == {True}
    with pdfplumber.open(io.BytesIO(content)) as pdf:
        for page in pdf.pages:
            margin = 28 if re.search("Date (of issue|d’émission)", page.extract_text()) else 49
            cells = defaultdict(list)
            for char in (char for char in page.chars if char["text"].strip() and char["width"]):
                where = page.page_number, char["text"], char["x0"], char["top"]
                assert char["size"] >= 5.999, where
                assert margin <= char["x0"] <= char["x1"] <= page.width - margin, where
                assert 14 <= char["top"] <= char["bottom"] <= page.height - 14, where
                box = Rect(char["x0"], char["top"], char["x1"], char["bottom"]).with_margin(-0.6)
                keys = {(x // 12, y // 12) for x in box[::2] for y in box[1::2]}
                assert not any(box.overlaps(other) for key in keys for other in cells[key]), where
                for key in keys:
                    cells[key].append(box)
