"""Text from bytes, in whichever encoding Notepad or a spreadsheet saved it."""

import json
import re
from typing import NamedTuple

# Windows in western Europe and most of Africa, then Excel's "MS-DOS" and "Macintosh" files.
_LEGACY = ("cp1252", "cp850", "mac_roman")
_SMALL, _CAPITAL = "àáâãäçèéêëìíîïñòóôõöùúûüœß", "ÀÁÂÃÄÇÈÉÊËÍÎÏÑÓÔÕÖÙÚÛÜŒ"
_USUAL = re.compile(
    f"[{_SMALL}]|(?<![a-z])[{_CAPITAL}]|(?<![a-z])[–—«“\u2018×±µ€£]|[»”°²³…\xa0](?![a-z])|(?<=[a-zA-Z])’"
)
_SAMPLE = 2_000_000


class Decoded(NamedTuple):
    """`doubtful` if its letters are not those of western Europe in any code page."""

    text: str
    doubtful: bool = False


def decoded(content: bytes) -> Decoded:
    encoding = json.detect_encoding(content)
    try:
        return Decoded(content.decode(encoding))
    except UnicodeDecodeError:
        if encoding != "utf-8":  # It is cut in the middle of a letter.
            return Decoded(content.decode(encoding, errors="replace"))

    def strange(name: str) -> int:
        text = content[:_SAMPLE].decode(name, errors="replace")
        rest = _USUAL.sub("", text)
        return len(rest) - len(rest.encode("ascii", "ignore"))

    best = min(_LEGACY, key=strange)
    text = content.decode(best, errors="replace")
    return Decoded(text, bool(strange(best) or re.search(r"[^\x00-\x7f\xa0]{4}", text[:_SAMPLE])))
