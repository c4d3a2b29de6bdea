"""Finding rows in the bytes of a damaged file.

SQLite gives up on a whole table when one of its pages is lost, and Python does not expose its recovery.
So the rows are found by their look (https://www.sqlite.org/fileformat.html, "Record Format").
"""

import re
from collections.abc import Iterator
from typing import Any

from assistant.journal.rows import Row

_HEADER = re.compile(rb"[\x0d-\x30]\x00[\x01-\x04\x09]\x3f\x3f[\x08\x09]")
"""Its own length, then the first columns' types: the key, an integer, two texts of 25 bytes, and 0 or 1."""
_USUAL_PAGE = 4096


def carved(data: bytes) -> Iterator[Row]:
    """Unchecked, in no order, and some of them twice."""
    stated = int.from_bytes(data[16:18])
    for page in {_USUAL_PAGE, {1: 65536}.get(stated, stated)} & {2**power for power in range(9, 17)}:
        for match in _HEADER.finditer(data):
            try:
                yield _row_at(data, match.start(), page)
            except (IndexError, ValueError):
                continue


def _row_at(data: bytes, start: int, page: int) -> Row:
    # Before the header stands the row's number; every byte of it but the last has its high bit set.
    first = start - 1
    while start - first < 4 and data[first - 1] & 0x80:
        first -= 1
    number, _ = _varint(data, first)
    types: list[int] = []
    at = start + 1
    while len(types) < len(Row._fields):
        kind, at = _varint(data, at)
        types.append(kind)
    sizes = [(kind - 12) // 2 if kind > 11 else kind if kind < 5 else 0 for kind in types]
    payload = _payload(data, start, at - start + sum(sizes), page)
    values: list[Any] = []
    at -= start
    for kind, size, expected in zip(types, sizes, Row.__annotations__.values(), strict=True):
        raw, at = payload[at : at + size], at + size
        values.append(raw.decode(errors="replace") if expected is str else int.from_bytes(raw) + (kind == 9))
    return Row(number, *values[1:])


def _varint(data: bytes, at: int) -> tuple[int, int]:
    """A value, and where the next begins."""
    value = 0
    for end in range(at, at + 5):
        value = value << 7 | data[end] & 0x7F
        if data[end] < 0x80:
            return value, end + 1
    raise ValueError("too large for a journal")


def _payload(data: bytes, start: int, size: int, page: int) -> bytes:
    """What does not fit its page goes on in a chain of others. It is short if one of them is lost."""
    if size > len(data):
        raise ValueError("larger than the file")
    if size <= page - 35:
        return data[start : start + size]
    least = (page - 12) * 32 // 255 - 23
    local = least + (size - least) % (page - 4)
    local = local if local <= page - 35 else least
    payload, link = bytearray(data[start : start + local]), start + local
    while len(payload) < size and 0 < (link := (int.from_bytes(data[link : link + 4]) - 1) * page) < len(data) - 4:
        payload += data[link + 4 : link + page]
    return bytes(payload[:size])
