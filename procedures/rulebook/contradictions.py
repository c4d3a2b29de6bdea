"""Where the operator's text says two things, found by comparing its tables."""

from collections import Counter
from collections.abc import Iterator

from msgspec import Struct

from procedures.reading import km
from procedures.reading.conversion import Where
from procedures.reading.text import Unclear, choose, listed
from procedures.rulebook.base import Note
from procedures.rulebook.model import Rulebook
from procedures.rulebook.spelling import km_figure, position
from procedures.rulebook.track import Leg


class Contradiction(Struct, frozen=True):
    id: str
    """What a ruling is `on`: `point:…`, `crossing:…` or `befehl:…`."""
    question: str
    passages: tuple[Note, Note]
    choices: tuple[str, ...]
    wheres: tuple[Where, Where]
    """Where the passages stand in the rulebook."""
    facts: tuple[str, str]
    """What the passages say. Rulings files hold these and are compared with them: never change their wording."""
    leg: Leg | None = None
    """Where the crossing is. Any km on it may be ruled."""

    def answer(self, typed: str) -> str:
        """The ruling's value as it is stored."""
        if not self.leg:
            spelled = position(typed) if self.id.startswith("point:") else typed
            return choose("Entscheid", spelled, {choice: choice for choice in self.choices})
        value = km_figure(typed)
        if value not in self.choices and not 0 <= self.leg.metres_to(value) <= self.leg.length:
            raise Unclear(f"km {value} liegt nicht auf {self.leg.name}. Genannt sind: {listed(self.choices)}.")
        return value


def contradictions(book: Rulebook) -> dict[str, Contradiction]:
    return {found.id: found for found in (*_fahrwege(book), *_points(book), *_crossings(book), *_numbers(book))}


def crossing_id(book: Rulebook, leg: Leg, figure: str) -> str:
    """A km alone names no place: where the annex has it on two legs, the id names the leg too."""
    lists = book.securing
    legs = {frozenset((each.start, each.end)) for each in lists if figure in each.crossings}
    return f"crossing:{figure}" + (f" {book.legs_by_name[leg.name].name}" if len(legs) > 1 else "")


def _facts(source: str, *values: str | None) -> str:
    return f"{source}: {' '.join(filter(None, values))}"


def _points(book: Rulebook) -> Iterator[Contradiction]:
    if not book.failure or not (form := book.failure.form):
        return
    for i, row in enumerate(form.rows):
        name = book.failure.name_of(row)
        if name and (point := book.points[name]).position not in (row.position, None):
            filed = f", dort unter {row.area} geführt" if row.area != point.area else ""
            area = book.failure.areas[point.area]
            yield Contradiction(
                f"point:{name}",
                f"In welcher Lage wird Weiche {name} verschlossen?",
                (
                    Note(f"Weiche {name}: {point.position}", area.source),
                    Note(f"Weiche {name}: {row.position}{filed}", form.source),
                ),
                ("links", "rechts"),
                (book.failure.wheres[name], ("failure", "form", "rows", i)),
                (
                    _facts(area.source, point.area, point.point, point.position, point.lock, point.key),
                    _facts(form.source, row.area, row.point, row.position),
                ),
            )


def _fahrwege(book: Rulebook) -> Iterator[Contradiction]:
    """The annex names a track whose Fahrweg needs a point the other way than the annex locks it."""
    for i, fahrweg in enumerate(book.fahrwege):
        area = book.areas.get(fahrweg.station)
        if not book.failure or not area or area.tracks.get(fahrweg.neighbour) != fahrweg.track:
            continue
        for number, needed in fahrweg.points.items():
            name = book.failure.point_in(fahrweg.station, number)
            if not name or (point := book.points[name]).position in (needed, None) or point.lock == "crank":
                continue
            if point.lock == "spring" and fahrweg.use == "out":
                continue
            way = f"Fahrweg {fahrweg.station} Gleis {fahrweg.track} – {fahrweg.neighbour}"
            yield Contradiction(
                f"point:{name}",
                f"In welcher Lage wird {point.noun} {name} verschlossen?",
                (
                    Note(f"{point.noun} {name}: {point.position}", area.source),
                    Note(f"{way}: {point.noun} {name} {needed}", fahrweg.source),
                ),
                (str(point.position), needed),
                (book.failure.wheres[name], ("fahrwege", i)),
                (
                    _facts(area.source, point.area, point.point, point.position, point.lock, point.key),
                    _facts(fahrweg.source, way, number, needed),
                ),
            )


def _crossings(book: Rulebook) -> Iterator[Contradiction]:
    lists = book.securing
    number = book.form.fields["crossing"].number
    for securing in lists:
        leg = book.legs_by_name[f"{securing.start}-{securing.end}"]
        monitored = [crossing for crossing in leg.crossings if crossing.signal_monitored]
        for figure in securing.crossings if leg.crossings else ():
            fitting = [crossing for crossing in monitored if km.names(figure, crossing.km)]
            if len(fitting) == 1:
                continue
            citing = [s for s in lists if {s.start, s.end} == leg.ends and figure in s.crossings]
            sources = [s.source for s in citing]
            meant = ("crossings", leg.crossings.index((fitting or monitored)[0])) if monitored else ()
            there = [f"km {c.km}" + (f" (= {c.same_as})" if c.same_as else "") for c in fitting or monitored]
            register = (
                f"Zu km {figure} passen mehrere signalüberwachte BÜ: {listed(there)}"
                if fitting
                else f"Kein signalüberwachter BÜ in km {figure}. Auf {leg.name}: {listed(there) or 'keiner'}"
            )
            others = [c.km for c in fitting] or [km.cut(c.km) for c in monitored]
            yield Contradiction(
                crossing_id(book, leg, figure),
                f"Welcher km kommt auf {book.names[leg.name]} statt km {figure} in den Befehl {number}?",
                (Note(f"Befehl {number} für km {figure}", "; ".join(sources)), Note(register, leg.source)),
                (figure, *others),
                (("failure", "securing", lists.index(citing[0])), ("legs", book.legs.index(leg), *meant)),
                (
                    "; ".join(sorted(_facts(s.source, f"{s.start}-{s.end}", *s.crossings) for s in citing)),
                    _facts(leg.source, leg.name, *sorted(f"{km.metres(c.km)} m" for c in monitored)),
                ),
                leg,
            )


def _numbers(book: Rulebook) -> Iterator[Contradiction]:
    """Passing a signal is one Befehl, so all passages have to give it one number."""
    cited = [(run.signals_on, case.source) for case in book.unstaffed for run in case.runs if run.signals_on]
    wheres: dict[str, Where] = {
        run.signals_on: ("unstaffed", i, "runs", j)
        for i, case in enumerate(book.unstaffed)
        for j, run in enumerate(case.runs)
    }
    counts = Counter(number for number, _ in cited)
    printed = book.form.fields["signal"].number
    usual = printed if printed in counts or not counts else counts.most_common(1)[0][0]
    for odd in sorted(counts.keys() - {usual}):
        here, elsewhere = ("; ".join(source for n, source in cited if n == each) for each in (odd, usual))
        other = f"Vorbeifahrt mit Befehl {usual}; auf dem Vordruck ({book.form.edition}) ist es Nr. {printed}"
        yield Contradiction(
            f"befehl:{odd}",
            "Unter welcher Befehlsnummer wird das Signal genannt?",
            (Note(f"Signal im Befehl {odd} nennen", here), Note(other, elsewhere)),
            tuple(dict.fromkeys((odd, usual, printed))),
            (wheres[odd], wheres[usual]),
            (_facts(here, odd), f"{_facts(elsewhere, usual)}; {_facts(book.form.edition, printed)}"),
        )
