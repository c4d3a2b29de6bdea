"""Line kilometres, as the operators write them: `28,092`."""

import re
from functools import lru_cache

from procedures.reading.text import Unclear, shortened

_KM = re.compile(r"(?:km)?\s*(-?)([0-9]{1,4})(?:[.,]([0-9]{1,3}))?", re.IGNORECASE)


@lru_cache(maxsize=4096)
def written(typed: str) -> str:
    """`km 28.0` as `28,0`. The number of decimals is kept: it says how exact the figure is."""
    match = _KM.fullmatch(typed.strip())
    if not match:
        raise Unclear(f"„{shortened(typed)}“ ist keine km-Angabe. Form: 12,3 oder 12,345.")
    sign, whole, decimals = match.groups()
    return f"{sign}{int(whole)},{decimals or 0}"


@lru_cache(maxsize=4096)
def metres(km: str) -> int:
    whole, decimals = written(km).split(",")
    return int(whole + decimals.ljust(3, "0"))


def cut(km: str) -> str:
    """To one decimal, as a Befehl may write it."""
    whole, decimals = written(km).split(",")
    return f"{whole},{decimals[0]}"


@lru_cache(maxsize=4096)
def names(short: str, exact: str) -> bool:
    """Whether a Befehl's km names this register km. Cut, not rounded: km 12,392 is "12,3"."""
    whole, decimals = written(exact).split(",")
    return f"{whole},{decimals.ljust(3, '0')}".startswith(written(short))
