"""The one exception that users are meant to read."""

import difflib
from collections.abc import Iterable

from cutline.engine.text.formatting import one_line
from cutline.engine.text.translation import tr


class CutlineError(Exception):
    """Input or output that cannot be used. The message names the cause, in plain words."""


class DamagedError(CutlineError):
    """A file that is wiped, cut short or garbled, rather than one that breaks a rule."""


def quoted(value: object) -> str:
    """A value from a user's file, short enough for a one-line message."""
    text = one_line(str(value)[:61])
    return tr('"{text}"', text=f"{text[:60]}…" if len(text) > 60 else text)


def suggestion(name: str, valid: Iterable[str]) -> str:
    """A sentence offering the nearest valid name, or nothing if none is near."""
    by_folded = {option.casefold(): option for option in valid}
    near = difflib.get_close_matches(name[:100].casefold(), by_folded, n=1, cutoff=0.5)
    return tr(" Did you mean {by_folded}?", by_folded=quoted(by_folded[near[0]])) if near else ""
