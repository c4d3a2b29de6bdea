"""A railway with junctions and triangles, cut into strands that can each be drawn as a straight line.

Every leg lies on exactly one strand, so a picture made of strands shows no track that does not exist.
"""

from collections.abc import Collection, Iterable
from itertools import groupby, pairwise

from procedures.rulebook.model import Rulebook
from procedures.rulebook.track import Leg

Strand = tuple[str, ...]
"""Stations, each joined to the next by a leg."""


def strands(book: Rulebook) -> list[Strand]:
    """The line itself comes first. Each further strand begins at a station of an earlier one, if it meets any."""
    rank = {station.code: (station.branch, index) for index, station in enumerate(book.stations)}
    onward = {code: sorted((leg.end for leg in book.layout.leaving[code]), key=rank.__getitem__) for code in rank}
    found: list[Strand] = []
    drawn: dict[str, None] = {}

    def walk(way: list[str], allowed: Collection[str]) -> list[str]:
        while len(way) == 1 or way[-1] not in drawn:
            ahead = next((code for code in onward[way[-1]] if code in allowed and code not in way), None)
            if ahead is None:
                break
            onward[way[-1]].remove(ahead)
            onward[ahead].remove(way[-1])
            way.append(ahead)
        return way

    own = [station.code for station in book.stations if not station.branch] or list(rank)
    while start := next((code for code in (*drawn, *own, *rank) if onward[code] or code not in drawn), None):
        allowed = rank if found else own
        way = walk([start], allowed)
        if start not in drawn:  # The first station of a rulebook need not be an end of the line.
            way = walk(way[::-1], allowed)[::-1]
        found.append(tuple(way))
        drawn |= dict.fromkeys(way)
    return found


def legs_of(book: Rulebook, strand: Strand) -> list[Leg]:
    """Each as the rulebook has it, whichever way the strand runs."""
    return [book.legs_by_name[f"{one}-{other}"] for one, other in pairwise(strand)]


def cropped(book: Rulebook, whole: Iterable[Strand], legs: Collection[str]) -> list[Strand]:
    """The parts that consist of these legs."""
    parts = []
    for strand in whole:
        steps = zip(pairwise(strand), legs_of(book, strand), strict=True)
        for wanted, group in groupby(steps, lambda step: step[1].name in legs):
            pairs = [pair for pair, _ in group]
            parts += [(pairs[0][0], *(end for _, end in pairs))] if wanted else []
    return parts


def end_to_end(parts: Iterable[Strand]) -> list[Strand]:
    """A strand that leaves from the end of another goes on in the same line."""
    lines: list[Strand] = []
    for part in parts:
        for index, line in enumerate(lines):
            if part[0] in (line[0], line[-1]) and not set(part[1:]).intersection(line):
                lines[index] = line + part[1:] if part[0] == line[-1] else part[:0:-1] + line
                break
        else:
            lines.append(part)
    return lines
