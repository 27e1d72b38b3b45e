from typing import NamedTuple

import numba
import numpy as np

from solver.compiled.reference import by_reference


class Inside(NamedTuple):
    cells: np.ndarray


class Outside(NamedTuple):
    offset: int
    inside: Inside


def test_a_store_through_a_reference_reaches_the_array():
    @numba.njit(_nrt=False)
    def store(outside, index):
        bundle = by_reference(outside)
        bundle.inside.cells[index] = bundle.offset + index

    outside = Outside(5, Inside(np.zeros(3)))
    store(outside, 2)
    assert outside.inside.cells.tolist() == [0, 0, 7]
