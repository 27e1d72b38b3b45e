"""Lets a shop pay next to nothing for the rules that it does not use."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, type_callable


def rarely(condition: bool) -> bool:
    """The condition itself. The compiler keeps what it guards out of the way of the plain shop's code."""
    return condition


@type_callable(rarely)
def _typer(_: Any) -> Any:
    return lambda condition: types.boolean


@lower_builtin(rarely, types.Boolean)
def _expect_false(_: Any, builder: Any, __: Any, values: Any) -> Any:
    flag = ir.IntType(1)
    expect = cgutils.get_or_insert_function(builder.module, ir.FunctionType(flag, [flag, flag]), "llvm.expect.i1")
    return builder.call(expect, [values[0], flag(0)])
