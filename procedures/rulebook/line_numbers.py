"""Finding the line of a value in a TOML text."""

import re
from collections import Counter

from procedures.reading.conversion import Where
from procedures.reading.text import folded

_TOKEN = re.compile(
    r'"""(?:\\.|[^\\])*?"{3,5}' r"|'''.*?'{3,5}" r'|"(?:\\.|[^"\\])*"' r"|'[^']*'|#[^\n]*|[^\s\[\]{}=,.#]+|\S|\n",
    re.DOTALL,
)


class Lines:
    """Where the values of a valid TOML text stand. Neither tomllib nor tomlkit tells."""

    def __init__(self, text: str) -> None:
        self._lines: dict[Where, int] = {}
        self._tokens: list[tuple[str, int]] = []
        line = 1
        for token in _TOKEN.findall(text):
            if token[0] != "#":
                self._tokens.append((token, line))
            line += token.count("\n")
        self._tokens = [("\n", line), *reversed(self._tokens)]
        self._document()

    def of(self, where: Where) -> int:
        """The line of the value; if the file lacks it, of the table that should hold it."""
        path = tuple(folded(key) if isinstance(key, str) else key for key in where)
        return next((self._lines[path[:n]] for n in range(len(path), 0, -1) if path[:n] in self._lines), 1)

    def _peek(self) -> str:
        return self._tokens[-1][0]

    def _document(self) -> None:
        table: Where = ()
        counts: Counter[Where] = Counter()
        while self._tokens:
            if self._peek() == "\n":
                self._tokens.pop()
            elif self._peek() == "[":
                table = self._header(counts)
            else:
                self._pair(table)

    def _header(self, counts: Counter[Where]) -> Where:
        line = self._tokens.pop()[1]
        is_item = self._peek() == "["
        keys = self._keys("\n")
        table: Where = ()
        for depth, key in enumerate(keys, 1):
            table = (*table, key)
            self._lines.setdefault(table, line)
            counts[table] += is_item and depth == len(keys)
            if counts[table]:
                table = (*table, counts[table] - 1)
        self._lines[table] = line
        return table

    def _keys(self, end: str) -> list[str]:
        keys = []
        while (token := self._tokens.pop()[0]) != end:
            if token not in ("[", "]", "."):
                keys.append(folded(token.strip("\"'")))
        return keys

    def _pair(self, table: Where) -> None:
        line = self._tokens[-1][1]
        for key in self._keys("="):
            table = (*table, key)
            self._lines.setdefault(table, line)
        self._value(table)

    def _value(self, where: Where) -> None:
        token, line = self._tokens.pop()
        self._lines.setdefault(where, line)
        if token not in ("[", "{"):
            while self._peek() not in (",", "]", "}", "\n"):
                self._tokens.pop()
            return
        index = 0
        while self._peek() not in ("]", "}"):
            if self._peek() in (",", "\n"):
                self._tokens.pop()
            elif token == "{":
                self._pair(where)
            else:
                self._value((*where, index))
                index += 1
        self._tokens.pop()
