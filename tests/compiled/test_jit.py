"""A function is compiled in the same way, whichever of its callers comes first."""

import numba
import numpy as np

from solver.compiled.jit import inline, inner, vectorised


def test_a_function_is_not_inlined_just_because_its_caller_is():
    @inner
    def callee(number):
        return number + 1

    @inline
    def caller(number):
        return callee(number)

    assert numba.njit(lambda number: caller(number))(1) == 2
    assert "alwaysinline" in caller.inspect_llvm(caller.signatures[0])
    assert "alwaysinline" not in callee.inspect_llvm(callee.signatures[0])


def test_a_function_keeps_exact_arithmetic_though_its_caller_does_not():
    @inner
    def is_missing(number):
        return np.isnan(number)

    @vectorised
    def caller(number):
        return is_missing(number)

    assert numba.njit(lambda number: caller(number))(1.0) is False
    assert numba.njit(lambda number: is_missing(number))(np.nan) is True
