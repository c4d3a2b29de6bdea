"""What drivers and the neighbouring desk say about vehicles and runs."""

from assistant.drill import traffic
from assistant.drill.call import COACH, Call
from assistant.drill.traffic import driver
from procedures.befehl.additions import named
from procedures.befehl.pending import befehl_of
from procedures.befehl.read_back import checks, repeated
from procedures.guidance.steps import Next
from procedures.model import entries as e
from procedures.model.befehl import Befehl
from procedures.model.situation import Situation
from procedures.model.state import Run

SIGNAL = "X1"
"""What a driver reads off any signal that the rulebook leaves unnamed."""

_REPEATED = {"train": "Zug {}", "signal": "vorbei an Signal {}", "crossing": "halten vor BÜ km {}", "speed": "{} km/h"}


def whereabouts(situation: Situation) -> Call:
    found, names = traffic.standing(situation), situation.book.names
    places = [f"{each.unit} steht in {names[each.at]}{f', Gleis {each.track}' * bool(each.track)}." for each in found]
    words = tuple(word for each in found for word in (each.unit, each.at, each.track) if word)
    speaker = " und ".join(driver(each.unit) for each in found) or "Tf"
    return Call(speaker, " ".join((*places, "Sonst steht nichts auf der Strecke.")), e.Units(tuple(found)), words)


def stabled(unit: str) -> Call:
    return Call(driver(unit), f"{unit} ist abgestellt.", e.Withdraw(unit, driver(unit)), (unit, driver(unit)))


def shunted(unit: str) -> Call:
    return Call(driver(unit), f"{unit} hat das Rangieren beendet.", e.Shunted(unit), (unit,), command="")


def cancelled(train: str) -> Call:
    return Call("Leitstelle", f"Zug {train} wartet nicht länger, er entfällt.", e.Cancel(train), (train,))


def under_way(situation: Situation) -> Call | None:
    """A train that is out arrives, whichever other train the next step proposes meanwhile."""
    return next((_on_run(situation, run, "arrive") for run in situation.open_runs if run.state == "running"), None)


def request(situation: Situation, asked: e.Order | e.Agree) -> Call:
    start, end = (situation.book.names[place] for place in (asked.start, asked.end))
    if isinstance(asked, e.Agree):
        text = f"Zur Zugfolge: Als Nächster fährt Zug {asked.train} von {start} nach {end}. Einverstanden?"
        return Call(asked.by, text, asked, (asked.train, asked.end, asked.by))
    where = f"auf der Strecke {start}" if asked.start in situation.book.legs_by_name else f"in {start}"
    text = f"Zug {asked.train} mit {asked.unit} steht {where}. Darf ich nach {end} fahren?"
    text += _signal_names(situation, asked)
    # The UI may take a known vehicle for granted; `f` then asks for another.
    words = (asked.train, asked.end, asked.unit, asked.start, "f", asked.unit, asked.start)
    return Call(driver(asked.unit), text, asked, words)


def on_signals(situation: Situation, entry: e.Instruct) -> Call:
    start, end = (situation.book.names[place] for place in (entry.start, entry.end))
    text = f"Zug {entry.train} steht in {start} und fährt nach {end}. Haben Sie einen Befehl für mich?"
    return Call(driver(""), text, entry, (entry.train, entry.start, entry.end))


def _signal_names(situation: Situation, asked: e.Order) -> str:
    route = situation.book.route(asked.start, asked.end, asked.via)
    met = (signal for leg in route.legs for signal in leg.facing() if signal.station in situation.plan.areas)
    nameless = dict.fromkeys(f"{s.kind} in {situation.book.names[s.station]}" for s in met if not s.name)
    return "".join(f" Das {signal} heißt in dieser Übung {SIGNAL}." for signal in nameless)


def _with_names(befehl: Befehl) -> Befehl:
    return named(befehl, tuple(SIGNAL for item in befehl.items if item.meaning == "signal" and not item.value))


def on_step(situation: Situation, step: Next) -> Call | None:
    """The call that lets the Fdl take this step, if it is one of a run or of a Befehl that only restricts."""
    if run := situation.run_of(step.subject):
        return _on_run(situation, run, step.do)
    if step.do not in ("transmit", "revoke") or not (issued := befehl_of(situation, step.subject)):
        return None
    if step.do == "transmit":
        return read_back(situation, issued.befehl, repeated(checks(issued.befehl, situation.book)))
    return Call(
        COACH, f"Widerrufen Sie den Befehl für Zug {step.subject}.", e.Revoke(step.subject), (step.subject, "Tf")
    )


def _on_run(situation: Situation, run: Run, step: str) -> Call | None:
    by, names = driver(run.unit), situation.book.names
    match step:
        case "order":
            unit = run.unit or traffic.spare_unit(situation)
            order = e.Order(run.train, unit, run.route.start, run.route.end)
            if traffic.lacks_at_most(situation, order, "crank"):
                return request(situation, order)
            text = f"Zug {run.train} kommt so nicht durch. Er fällt aus und bleibt vollständig in {names[order.start]}."
            return Call(by, text, e.Terminate(run.train, order.start, True, by), (run.train, order.start, by))
        case "transmit":
            befehl = situation.befehle[run.order].befehl
            if other := befehl.issued_by:
                return Call(other, f"Zug {run.train} hat seinen Befehl.", e.Transmit(run.train, other), (other,))
            return read_back(situation, befehl, repeated(checks(_with_names(befehl), situation.book)))
        case "revoke":
            text = f"Zug {run.train} steht. Wenn Sie den Befehl {run.order} widerrufen: Hier {by}, verstanden."
            return Call(by, text, e.Revoke(run.train, by), (run.train, by))
        case "terminate":
            text = f"Zug {run.train} hat noch in {names[run.last_seen]} gehalten und ist vollständig."
            return Call(by, text, e.Terminate(run.train, run.last_seen, True, by), (run.train, run.last_seen, by))
        case "depart" | "arrive" if run.standing_at and not situation.is_inbound(run):
            where = "jetzt" if run.last_seen in situation.book.legs_by_name else f"in {names[run.last_seen]}"
            return Call(by, f"Zug {run.train} fährt {where} ab.", e.Depart(run.train), (run.train,))
        case "arrive":
            return arrival(situation, run, run.train)
    return None


def read_back(situation: Situation, befehl: Befehl, heard: e.Heard) -> Call:
    """He repeats what he has heard, in the order of his form."""
    by, book = driver(befehl.unit), situation.book
    said = {"place": [heard.place], "train": [heard.train], "signal": list(heard.signals or ())}
    said |= {"crossing": list(heard.crossings), "speed": list(map(str, heard.speeds or ()))}
    expected = checks(_with_names(befehl), book)
    values = [(check.what, said[check.what].pop(0)) for check in expected if check.what != "words"]
    parts = [_REPEATED[what].format(value) for what, value in values[1:]]
    parts += ["das Übrige wie diktiert"] * (len(values) < len(expected))
    where = (
        f"auf {heard.place}" if heard.place in book.legs_by_name else f"in {book.names.get(heard.place, heard.place)}"
    )
    text = f"Hier {by}, ich stehe {where} und wiederhole: {'; '.join(parts)}."
    return Call(by, text, e.Transmit(befehl.train, by, heard), (*(value for _, value in values), by))


def arrival(situation: Situation, run: Run, train: str) -> Call:
    """While track vacancy cannot be read, also at each station on the way."""
    at = run.stations_ahead[0] if run.stations_ahead and situation.plan.governs(run.route) else run.route.end
    text = f"Zug {train} ist vollständig in {situation.book.names[at]} angekommen."
    return Call(driver(run.unit), text, e.Arrive(train, at, True), (train, at), traffic.due_in(situation, run, at))
