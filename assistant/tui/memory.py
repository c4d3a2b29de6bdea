"""Remembering a function's last result, where its arguments cannot be hashed."""

from collections.abc import Callable
from typing import TypeVar, TypeVarTuple

T = TypeVar("T")
Arguments = TypeVarTuple("Arguments")


def unless_unchanged(work: Callable[[*Arguments], T]) -> Callable[[*Arguments], T]:
    """Works only if the arguments differ from the last call's. Nobody may change them, or the result, afterwards."""
    last: list[tuple[tuple[*Arguments], T]] = []

    def remembered(*arguments: *Arguments) -> T:
        # Equal arguments are kept too: the same rulebook compares at once, an equal one field by field.
        result = last[0][1] if last and last[0][0] == arguments else work(*arguments)
        last[:] = [(arguments, result)]
        return result

    return remembered
