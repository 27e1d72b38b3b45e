"""Records that kernels and Python share, declared a field to a line."""

from collections.abc import Iterator
from inspect import get_annotations
from typing import Any, ClassVar, Protocol, Self, TypeVar, cast

import numpy as np

from solver.compiled.jit import Ints

FIELD_TYPES = {int: np.int64, float: np.float64, bool: np.bool_}  # a field may also be `Annotated` with its own

Row = TypeVar("Row", covariant=True)


class RecordArray(Protocol[Row]):
    """What the type checker knows of numpy's record array.

    `rows[index]` is a record, and `rows.field` a column. A column is set with `rows.field[:] = values`, which raises
    on a misspelt name.
    """

    def __getitem__(self, index: int) -> Row: ...

    def __getattr__(self, field: str) -> Any: ...

    def __iter__(self) -> Iterator[Row]: ...

    def __len__(self) -> int: ...

    def take(self, indices: Ints) -> Self:
        """A copy of these rows."""


class Record:
    """Declares the layout of a numpy record. It has no instances: a record is a row of `array`.

    A subclass of a record has its fields too, so the same kernels work on both. A kernel can change a record but not
    a tuple, so single records are passed as arrays of one.
    """

    dtype: ClassVar[np.dtype[Any]]

    def __init_subclass__(cls) -> None:
        declared = (get_annotations(base) for base in reversed(cls.__mro__) if base is not Record)
        layout = [
            (name, FIELD_TYPES.get(kind) or kind.__metadata__[0])
            for fields in declared
            for name, kind in fields.items()
        ]
        if hidden := [name for name, _ in layout if hasattr(np.recarray, name) or hasattr(np.record, name)]:
            raise TypeError(f"{cls.__name__}: numpy's own attributes would hide the fields {hidden}")
        layout.sort(
            key=lambda field: np.dtype(field[1]).shape
        )  # arrays go last, which keeps the rest close in the cache
        cls.dtype = np.dtype(layout, align=True)

    @classmethod
    def array(cls, count: int) -> RecordArray[Self]:
        """So many records, filled with zeros."""
        return cast(RecordArray[Self], np.zeros(count, cls.dtype).view(np.recarray))
