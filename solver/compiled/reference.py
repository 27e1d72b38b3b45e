"""Passes a named tuple of arrays between compiled functions as one pointer.

Numba passes a tuple by value, seven words for each array. For the search that is over a hundred words a
call, which takes longer than the work of most calls, and longer to compile.
"""

from typing import Any, TypeVar

from numba import types
from numba.core import cgutils
from numba.core.imputils import lower_getattr_generic
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import lower_builtin, models, register_model, type_callable

Bundle = TypeVar("Bundle")


def by_reference(bundle: Bundle) -> Bundle:
    """A stand-in with the same fields, valid until the calling kernel returns."""
    return bundle


class Reference(types.Type):
    def __init__(self, bundle: Any) -> None:
        self.bundle = bundle
        super().__init__(f"Reference({bundle})")

    @property
    def mangling_args(self) -> tuple[str, tuple[()]]:
        return f"Reference_{self.bundle.instance_class.__name__}", ()


@register_model(Reference)
class _Pointer(models.PrimitiveModel):
    def __init__(self, manager: Any, reference: Reference) -> None:
        super().__init__(manager, reference, manager.lookup(reference.bundle).get_value_type().as_pointer())


@infer_getattr
class _Fields(AttributeTemplate):
    key = Reference

    def generic_resolve(self, reference: Reference, name: str) -> Any:
        field = reference.bundle[reference.bundle.fields.index(name)]
        return Reference(field) if isinstance(field, types.BaseNamedTuple) else field


@lower_getattr_generic(Reference)
def _field(_: Any, builder: Any, reference: Reference, pointer: Any, name: str) -> Any:
    index = reference.bundle.fields.index(name)
    field = cgutils.gep_inbounds(builder, pointer, 0, index)
    return field if isinstance(reference.bundle[index], types.BaseNamedTuple) else builder.load(field)


# Not an inlined overload: after inlining one, numba drops stores to arrays that it cannot trace to an argument.
@type_callable(by_reference)
def _typer(_: Any) -> Any:
    return lambda bundle: Reference(bundle)


@lower_builtin(by_reference, types.BaseNamedTuple)
def _on_stack(_: Any, builder: Any, __: Any, values: Any) -> Any:
    return cgutils.alloca_once_value(builder, values[0])
