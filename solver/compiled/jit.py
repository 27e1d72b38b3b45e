"""How kernels are compiled and cached."""

import hashlib
import inspect
import os
import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial, wraps
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
import numpy.typing as npt
from numba.core.compiler_lock import global_compiler_lock
from platformdirs import user_cache_path

from solver.compiled.keeping import KernelCache
from solver.compiled.linking import ForLinking
from solver.compiled.sparing import spare_numba
from solver.compiled.variants import HOOKS, Variant

Function = TypeVar("Function", bound=Callable[..., Any])
Ints = npt.NDArray[np.int64]
Floats = npt.NDArray[np.float64]
Flags = npt.NDArray[np.bool_]

ROOT = Path(__file__).parents[2]
IMPORT_OF_KERNELS = re.compile(r"^from (solver\.(?:compiled|bounds|search|exact|published)[\w.]*) import", re.MULTILINE)
FOLDER_NAME_LENGTH = 16
# Kernels allocate nothing, so they need no reference counts, which would cost more than a move does.
OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
# Unless these are given, a function inherits them from the caller that happens to be compiled first.
NOT_INHERITED = {"forceinline": False, "fastmath": False}
FOR_KERNELS_ONLY = {"no_cpython_wrapper": True, "pipeline_class": ForLinking}

spare_numba()


def kernel(function: Function) -> Function:
    """Compiles a function that Python calls, on its first call, and keeps the code on disk."""
    if numba.config.DISABLE_JIT:
        return cast(Function, _interpreted(function))
    compiled: Any = _compile(function)
    with suppress(RuntimeError):  # no folder can be written, so each process compiles for itself
        compiled._cache = KernelCache(function, _cache_folder(function.__module__))
        compiled.compile = partial(_obtain, compiled, compiled.compile)
    return compiled


def inner(function: Function) -> Function:
    """Compiles a function that only kernels call."""
    return _compile(function, **FOR_KERNELS_ONLY)


def inline(function: Function) -> Function:
    """As `inner`, for a hot and small one: passing a shop's arrays would take longer than its work."""
    return _compile(function, **FOR_KERNELS_ONLY, forceinline=True)


def vectorised(function: Function) -> Function:
    """As `inner`, where sums may be taken in any order."""
    return _compile(function, **FOR_KERNELS_ONLY, fastmath={"reassoc", "nsz", "nnan", "contract"})


def _compile(function: Function, **options: Any) -> Function:
    compiled = numba.njit(**OPTIONS | NOT_INHERITED | options)(function)
    if not numba.config.DISABLE_JIT:
        compiled.get_call_template = partial(_exact_template, compiled.get_call_template)
    return compiled


def _interpreted(function: Callable[..., Any]) -> Callable[..., Any]:
    parameters = inspect.signature(function)

    @wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        return HOOKS.interpret(function, parameters.bind(*arguments, **keywords).args)

    return call


def _obtain(compiled: Any, numbas_own: Callable[..., Any], signature: tuple[Any, ...]) -> Any:
    """A thread that holds the compiler's lock is in another kernel, and must not wait with it."""
    if not global_compiler_lock.is_locked() and not compiled._cache.holds(signature, compiled.targetctx.codegen()):
        HOOKS.missing(Variant(compiled.__module__, compiled.__name__, signature))
    return numbas_own(signature)


def _exact_template(numbas_own: Callable[..., Any], arguments: Any, keywords: Any) -> Any:
    """Types a call from one compiled function to another.

    Left alone, numba compiles a copy for every constant that a caller passes, and warns whenever it weighs a record
    against a shorter one that begins with the same fields.
    """
    plain = tuple(map(numba.types.unliteral, arguments))
    template, *rest = numbas_own(plain, keywords)
    template.cases = [case for case in template.cases if case.args == plain] or template.cases
    return template, *rest


@cache
def _cache_folder(module: str) -> Path:
    """Numba misses a change in a callee's file, so the folder is named after all that the module imports."""
    digest = hashlib.sha256(f"{numba.__version__} {numba.config.BOUNDSCHECK}".encode())
    pending = [module]
    seen = {module}
    while pending:
        source = _source(pending.pop())
        digest.update(source.encode())
        for name in IMPORT_OF_KERNELS.findall(source):
            if name not in seen:
                seen.add(name)
                pending.append(name)
    base = Path(os.environ.get("OVENPLAN_CACHE") or user_cache_path("ovenplan", appauthor=False))
    return base / digest.hexdigest()[:FOLDER_NAME_LENGTH]


@cache
def _source(module: str) -> str:
    path = ROOT.joinpath(*module.split("."))
    return (path / "__init__.py" if path.is_dir() else path.with_suffix(".py")).read_text(encoding="utf-8")
