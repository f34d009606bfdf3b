"""The address of a component's terminal, which both the design and the kinds refer to."""

from typing import NamedTuple


class End(NamedTuple):
    """A terminal of a component, at which a wire can end.

    `component` is the tag. A kind with only one terminal calls it "".
    """

    component: str
    terminal: str = ""
