"""The line diagram: each strand of the track on a row of its own, a branch hanging from its junction."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby, pairwise

from rich.text import Text

from assistant.tui.memory import unless_unchanged
from assistant.tui.views.canvas import Canvas, drawable
from assistant.tui.views.marks import Marks, marks_of
from assistant.tui.views.occupants import Occupant
from assistant.tui.views.text import ALARM, MARKED, QUIET, height_of, paragraph, plain, stacked
from forms.geometry.strands import Strand, cropped, legs_of, strands
from procedures.model.situation import Situation
from procedures.rulebook.model import Rulebook
from procedures.rulebook.track import Leg

_JOINED = {"└": "├", "┘": "┤", "├": "├", "┤": "┤", " ": "│", "─": "│", "│": "│"}
"""What a sign becomes when the way down to a branch passes it."""
LISTED = 3
"""The rows beneath the picture for vehicles that find no room in it."""


def diagram(situation: Situation, present: list[Occupant], width: int, height: int) -> Text:
    return _drawn(situation.book, marks_of(situation, present), width, height)


@unless_unchanged
def _drawn(book: Rulebook, marks: Marks, width: int, height: int) -> Text:
    """All the track if there is room; else the desk's own line; else where something is going on."""
    whole, busy = strands(book), marks.busy
    branches = {station.code for station in book.stations if station.branch}
    own = busy | {leg.name for leg in book.legs if not leg.ends & branches}
    most = max(6, height // 4)
    choices = [whole] * (height >= 30) + [cropped(book, whole, own) or whole, cropped(book, whole, busy) or whole]
    for parts in dict.fromkeys(map(tuple, choices)):
        picture = _Picture(book, marks, parts, width)
        if complete := picture.draw(most):
            break
    rows = [picture.canvas.text(), *([] if complete else [plain("+ Weitere Gleise haben hier keinen Platz.", QUIET)])]
    if unseen := [each for each in marks.present if each not in picture.seen or each.maybe]:
        listing = paragraph(" · ".join(map(str, unseen)), width, "■ ", MARKED)
        if height_of(listing) > LISTED:
            listing = paragraph(f"Weitere Fahrzeuge: {len(unseen)}. Strg+L nennt jedes.", width, "■ ", MARKED)
        rows.append(listing)
    return stacked(rows)


class _Picture:
    def __init__(self, book: Rulebook, marks: Marks, parts: Sequence[Strand], width: int) -> None:
        self.book, self.marks, self.present, self.canvas = book, marks, marks.present, Canvas(width)
        longest = max(len(code) for part in parts for code in part)
        self.margin, self.least = longest // 2 + 3, longest + 6
        self.room = width - 2 * self.margin - 2
        most = max(self.room // self.least, 1)
        self.pieces = [piece for part in parts for piece in _wrapped(part, most)]
        self.step = self.room / max(max(map(len, self.pieces)) - 1, 1)
        self.legs_at = Counter(code for piece in self.pieces for pair in pairwise(piece) for code in pair)
        self.drawn: dict[str, tuple[int, int]] = {}
        """Station -> its row and column."""
        self.seen: set[Occupant] = set()

    def draw(self, rows: int) -> bool:
        """Whether all of it found room. The rightmost junction comes first, so that no branch crosses another."""
        while self.pieces and self.canvas.height < rows - 1:
            piece = max(self.pieces, key=lambda each: self.drawn.get(each[0], (0, -1))[1])
            self.pieces.remove(piece)
            self._band(piece)
        return not self.pieces

    def _band(self, piece: Strand) -> None:
        canvas, row = self.canvas, self.canvas.height
        hanging = self._hang(piece, row)
        x = hanging or {code: self.margin + round(n * self.step) for n, code in enumerate(piece)}
        legs = legs_of(self.book, piece)
        for leg in legs:
            self._leg(leg, row, x)
        for code in piece:
            if code not in self.drawn:
                self._station(code, row, x[code])
            elif hanging and code == piece[0]:
                canvas.put(row, x[code], "└" if x[piece[1]] > x[code] else "┘", QUIET)
            else:
                canvas.centre(row, x[code], f"({code})", QUIET)
        self._brackets(legs, x)
        for code in piece:
            self._standing(code, row, x[code])

    def _hang(self, piece: Strand, row: int) -> dict[str, int]:
        """The columns of a branch beneath its junction; none if it has no room there, or no free way down."""
        if piece[0] not in self.drawn or len(piece) < 2:
            return {}
        top, column = self.drawn[piece[0]]
        right, left = self.margin + self.room - column, column - self.margin
        way = [self.canvas.read(each, column) for each in range(top + 1, row)]
        needed = self.least * (len(piece) - 1)
        if max(right, left) < needed or not set(way).issubset(_JOINED):
            return {}
        for each, sign in enumerate(way, top + 1):
            self.canvas.put(each, column, _JOINED[sign], QUIET)
        rightward = right >= needed and (right >= left or right >= self.step * (len(piece) - 1))
        step = min(self.step, (right if rightward else left) / (len(piece) - 1)) * (1 if rightward else -1)
        return {code: column + round(n * step) for n, code in enumerate(piece)}

    def _forks(self, code: str) -> bool:
        return any(piece[0] == code for piece in self.pieces)

    def _leg(self, leg: Leg, row: int, x: dict[str, int]) -> None:
        canvas = self.canvas
        left, right = sorted(x[code] for code in leg.ends)
        canvas.put(
            row, left, ("╳" if leg.name in self.marks.closed else "═" if leg.tracks else "━") * (right - left), QUIET
        )
        if there := [each for each in self.present if each.at == leg.name]:
            signs = ["■" if not each.toward else "▶" if x[each.toward] == right else "◀" for each in there]
            label = " ".join(
                {"■": each.label, "▶": f"{each.train}▶", "◀": f"◀{each.train}"}[sign]
                for each, sign in zip(there, signs, strict=True)
            )
            # Half a train number would be another train's.
            fits = len(label) <= right - left - self.least and drawable(label)
            canvas.centre(row, (left + right + 1) // 2, f" {label} " if fits else "".join(signs)[:3], MARKED)
            self.seen.update(there if fits else ())
        if marks := self.marks.troubles.get(leg.name):
            canvas.centre(row + 1, (left + right) // 2, f"! {marks}" if len(marks) + 11 < right - left else "!", ALARM)

    def _station(self, code: str, row: int, column: int) -> None:
        self.drawn[code] = row, column
        affected = code in self.marks.affected
        label = f"[{code}]" if affected else f" {code} "
        self.canvas.centre(row, column, label, "bold")
        if self.legs_at[code] < len(self.book.layout.leaving[code]):
            self.canvas.put(row, column - len(label) // 2 - affected, "+", QUIET)
        state, style = self.marks.states.get(code, ("", ""))
        if state:
            self.canvas.put(row + 1, self._beneath(code, column, state), state, style)

    def _beneath(self, code: str, column: int, text: str) -> int:
        """Beside the way down to a branch, else centred."""
        if not self._forks(code):
            return self.canvas.within(column - len(text) // 2, text)
        return column + 2 if column + 2 + len(text) <= self.canvas.width else max(column - len(text) - 1, 0)

    def _standing(self, code: str, row: int, column: int) -> None:
        there = [each for each in self.present if each.at == code and each not in self.seen]
        label = ", ".join(each.label for each in there)
        start = self._beneath(code, column, label)
        free = not self.canvas.read(row + 1, max(start - 1, 0), len(label) + 2).strip()
        if there and free and drawable(label) and len(label) < self.step:
            self.canvas.put(row + 1, start, label, MARKED)
            self.seen.update(there)

    def _brackets(self, legs: list[Leg], x: dict[str, int]) -> None:
        first = self.canvas.height
        for covered, labels, named in self.marks.spans:
            for inside, group in groupby((leg.ends for leg in legs), covered.__contains__):
                columns = {x[code]: code for ends in group for code in ends}
                if not inside:
                    continue
                left, right, row = min(columns), max(columns), first
                while self.canvas.read(row, left + 1, right - left - 1).strip():
                    row += 1
                self.canvas.put(row, left + 1, f"└{'─' * (right - left - 3)}┘")
                stops = sorted({left, right, *(column for column, code in columns.items() if self._forks(code))})
                left, right = max(pairwise(stops), key=lambda pair: pair[1] - pair[0])
                if label := next((each for each in labels if len(each) + 5 <= right - left and drawable(each)), ""):
                    self.canvas.centre(row, (left + right + 1) // 2, f" {label} ")
                    self.seen.update(named if label in labels[:2] else ())


def _wrapped(strand: Strand, most: int) -> list[Strand]:
    """In equal pieces of at most so many legs. Each begins with the last station of the one before."""
    legs = max(len(strand) - 1, 1)
    size = -(-legs // -(-legs // most))
    return [strand[first : first + size + 1] for first in range(0, legs, size)]
