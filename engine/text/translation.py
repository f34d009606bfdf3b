"""The language that the program speaks, and the way in which it writes numbers.

There is one for the whole process. The engine translates as it runs, never as it is imported, since
a report has a language of its own.
"""

import gettext
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from string import Formatter
from typing import Any

from cutline import resources

LANGUAGES = {"en": "English", "fr": "Français"}
_FRENCH_NUMBERS = str.maketrans({",": "\xa0", ".": ",", "%": "\xa0%"})

_current = "en"


def current_language() -> str:
    return _current


def set_language(language: str) -> None:
    global _current
    _current = language


@contextmanager
def use_language(language: str) -> Iterator[None]:
    """Anything but the code of a language leaves it as it is."""
    before = _current
    set_language(language if language in LANGUAGES else before)
    try:
        yield
    finally:
        set_language(before)


@cache
def _catalogue(language: str) -> gettext.NullTranslations:
    if language == "en":
        return gettext.NullTranslations()
    with (resources.TRANSLATIONS / f"{language}.mo").open("rb") as stream:
        return gettext.GNUTranslations(stream)


def localise_number(number: str) -> str:
    """A number that is written the English way, in the present language."""
    return number if _current == "en" else number.translate(_FRENCH_NUMBERS)


class _Numbers(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        text = format(value, format_spec)
        return localise_number(text) if isinstance(value, int | float) else text


def tr(message: str, /, **values: object) -> str:
    """In the present language, with `values` put in its braces."""
    if _current == "en":
        return message.format(**values) if values else message
    if message and (found := _catalogue(_current).gettext(message)) != message:
        message = found
    elif message:  # It may be listed as the singular of a pair.
        message = _catalogue(_current).ngettext(message, message, 1)
    return _Numbers().format(message, **values) if values else message


def trn(count: int, one: str, several: str, /, **values: object) -> str:
    """The form for that number, which is `{count}` in it."""
    message = _catalogue(_current).ngettext(one, several, count)
    return _Numbers().format(message, count=count, **values)


def N_(message: str) -> str:
    """Marks a message for the catalogue. It is translated where it is used."""
    return message


def plural(one: str, several: str) -> tuple[str, str]:
    """Marks the two forms for a later `trn`."""
    return one, several


def stored(text: str) -> str:
    """Marks text that goes into designs in English, and is shown through `data_words`."""
    return text


def translate_data(text: str) -> str:
    """A part's name or a source: translated as far as it is ours, and else left as it is."""
    if _current == "en":
        return text

    def known(piece: str) -> str:
        whole = _catalogue(_current).pgettext("data", piece) if piece else piece
        head, colon, rest = piece.partition(": ")
        if whole != piece or not colon or (ours := known(head)) == head:
            return whole
        return f"{ours}\xa0: {known(rest)}"

    return "; ".join(map(known, text.split("; ")))


def translate_example(text: str) -> str:
    """The title, description or note of a shipped example; any other text as it is."""
    return text and _catalogue(_current).pgettext("example", text)
