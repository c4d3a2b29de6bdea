"""What the trial of a rulebook means for its keeper: findings, and an account of every run."""

import re
from collections.abc import Iterator

from assistant.simulation.trial import TriedCase, TriedRun
from procedures.reading.text import listed
from procedures.rulebook.checks.finding import Finding, at
from procedures.rulebook.checks.played import Played
from procedures.rulebook.model import Rulebook


def own_runs(book: Rulebook, desks_book: Rulebook, tried: list[TriedCase]) -> list[TriedCase]:
    """Where a desk works several lines, each is checked on its own legs."""

    def is_own(run: TriedRun) -> bool:
        return all(leg.name in book.legs_by_name for leg in desks_book.route(run.start, run.end).legs)

    cases = (TriedCase(each.case, tuple(filter(is_own, each.runs))) for each in tried)
    return [each for each in cases if each.runs]


def _title(tried: TriedCase) -> str:
    case = tried.case
    return (
        f"Ausfall {listed(case.failed)}" if case.failed else f"{listed(case.unstaffed)} nicht besetzt (in {case.desk})"
    )


def _name(run: TriedRun) -> str:
    return f"{run.start} → {run.end}"


def _why(run: TriedRun) -> str:
    """Without the advice that is meant for the Fdl at the screen."""
    texts = (re.sub(r" ?[^.!?]*„[a-zäöü]+“[^.!?]*[.!?]", "", each.text) or each.text for each in run.objections)
    return " ".join(list(dict.fromkeys(texts))[:2])


def _lacks(run: TriedRun) -> str:
    if run.mishap:
        return str(run.mishap)
    names = listed(f"{each.detail} in {each.at}" for each in run.blanks)
    return names and f"Der Name fehlt für: {names}. Er wird im Vorfall erfragt."


def account(tried: list[TriedCase]) -> Iterator[Played]:
    for each in tried:
        yield Played(
            _title(each),
            tuple(_name(run) for run in each.runs if run.outcome == "works"),
            tuple((_name(run), _why(run)) for run in each.runs if run.outcome == "blocked"),
            tuple((_name(run), _lacks(run)) for run in each.runs if _lacks(run)),
        )


def findings(book: Rulebook, tried: list[TriedCase]) -> list[Finding]:
    """Each once, under the first case in which it shows."""
    found: dict[tuple[str, ...], Finding] = {}
    for each in tried:
        for run in each.runs:
            for key, finding in _of_run(book, each, run):
                found.setdefault(key, finding)
    return list(found.values())


def _of_run(book: Rulebook, tried: TriedCase, run: TriedRun) -> Iterator[tuple[tuple[str, ...], Finding]]:
    legs = [book.legs_by_name[leg.name] for leg in book.route(run.start, run.end).legs]
    here, what = at(("legs", book.legs.index(legs[0]))), f"{_title(tried)}: Die Fahrt {_name(run)}"
    # A run past a station, or toward a missing neighbour, is often barred on purpose.
    is_needed = run.scope == "described" or (run.scope == "leg" and tried.case.failed)
    if run.outcome == "blocked" and is_needed:
        remedy = "Mit der Vorschrift vergleichen: Fahrwege, Verschlüsse und Gleise. So ginge sie nur auf Weisung."
        yield ("blocked", _name(run)), Finding("blocked", f"{what} ist nicht möglich. {_why(run)}", remedy, here)
    if run.mishap:
        remedy = "Mit der Vorschrift vergleichen: Signale, BÜ-Listen und Weichenlagen dieser Fahrt."
        text = f"{what} ginge schief. {run.mishap}"
        yield ("mishap", re.sub(r"Zug \S+", "", str(run.mishap))), Finding("mishap", text, remedy, here)
    for blank in run.blanks:
        leg = legs[0] if blank.detail == "Asig" and blank.at == run.start else legs[-1]
        if not any((each.station, each.name) == (blank.at, "") for each in leg.signals):
            text = f"{what} bekäme einen Befehl ohne das {blank.detail} in {blank.at}: Das Regelwerk kennt keines."
            remedy = "Das Signal eintragen. Gibt es keines, beim Fahrweg vermerken, dass er ohne Signale ist."
            finding = Finding("no-signal", text, remedy, at(("legs", book.legs.index(leg))))
            yield ("no-signal", blank.at, blank.detail, leg.name), finding
