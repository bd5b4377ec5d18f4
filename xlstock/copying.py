"""`dataclasses.replace`, several times sooner: the resamples copy thousands of small records."""

from typing import Any, TypeVar

Record = TypeVar("Record")


def changed(record: Record, /, **changes: Any) -> Record:
    """Only for a dataclass with no checks of its own and no cached values, since `__init__` is not run."""
    assert changes.keys() <= vars(record).keys()
    other = object.__new__(type(record))
    vars(other).update(vars(record), **changes)
    return other
