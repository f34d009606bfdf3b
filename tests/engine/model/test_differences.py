"""The difference of two designs that are long enough to be compared in slices."""

import random

import pytest

from cutline.engine.model.design import Component, Design
from cutline.engine.model.differences import find_difference


@pytest.mark.parametrize("seed", range(30))
def test_the_difference_of_two_designs_is_that_of_their_sets(seed):
    rng = random.Random(seed)
    old = [Component(f"Q{n}", "fuse") for n in range(rng.randrange(700))]
    new = [c for c in old if rng.random() > (0, 0.01, 0.5)[seed % 3]]
    for n in range(rng.randrange(5)):
        new.insert(rng.randrange(len(new) + 1), Component(f"F{n}", "fuse"))
    swap = find_difference(Design(components=tuple(old)), Design(components=tuple(new))).components
    assert (set(swap.old), set(swap.new)) == (set(old) - set(new), set(new) - set(old))
