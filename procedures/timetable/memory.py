"""The screen asks for the next train at every key, but the answer changes only with an entry or the minute."""

from collections.abc import Callable, Hashable
from functools import wraps
from typing import TypeVar

from procedures.model.record import Record
from procedures.model.situation import Situation

K = TypeVar("K", bound=Hashable)
T = TypeVar("T")


def until_the_next_entry(function: Callable[[Situation, K], T]) -> Callable[[Situation, K], T]:
    """Remembers what the function gives, for as long as the situation's last record is the same."""
    known: tuple[Record | None, dict[K, T]] = None, {}

    @wraps(function)
    def remembering(situation: Situation, key: K) -> T:
        nonlocal known
        last, results = known
        if last is not situation.last or len(results) > 60:
            known = _, results = situation.last, {}
        if key not in results:
            results[key] = function(situation, key)
        return results[key]

    return remembering
