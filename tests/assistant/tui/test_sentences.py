"""A whole report in one line: it is read as it is said, and nothing is guessed."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from assistant.tui.grammar.places import Spot
from assistant.tui.grammar.report import Report
from assistant.tui.grammar.sentence import report
from procedures.model.state import Fault
from procedures.reading.text import Unclear
from procedures.rulebook.load import load
from tests.support import Shift


@pytest.fixture(scope="module")
def heard(tmp_path_factory):
    shift = Shift(tmp_path_factory.mktemp("sentences") / "journal.db")
    shift.prepare(console=True).send()
    situation = shift.situation
    yield lambda typed: report(situation, typed)
    shift.desk.journal.close()


LOCK = Report("point", ("104",), "links", "v1")
ARRIVAL = Report("arrival", train="80501", spot=Spot("LAU"), complete=True)
DEPARTURE = Report("departure", train="80501")
CROSSING = Report("crossing", fault=Fault("crossing", "33,335", "BHR-LAU"))
SIGNAL = Report("signal", fault=Fault("signal", "4A", "BHR"))

SAID = {
    "104 l v1": LOCK,
    "104lv1": LOCK,
    "W104 LI V 1": LOCK,
    "Weiche 104 in Linkslage verschlossen, Schlüssel v1": LOCK,
    "Mit Schlüsselform v1 ist die Weiche 104 in Sonneberg jetzt links verschlossen.": LOCK,
    "Sm 2 meldet: Weiche 104 links, v1": LOCK._replace(by="Sm 2"),
    "104 l v1 von Hans Müller um 5.45 Uhr": LOCK._replace(by="Hans Müller", time="5.45"),
    "104 l v1 ungesichert": LOCK._replace(secured=False),
    "105 links": Report("point", ("105",), "links"),
    "514 l Zungensperre c0": Report("point", ("514",), "links", "c0"),
    "702 rechts ohne Verschluss": Report("point", ("702",), "rechts", secured=False),
    "148 l von Fdl B": Report("point", ("148",), "links", by="Fdl B"),
    "Weiche 620 nach rechts gekurbelt": Report("point", ("620",), "rechts"),
    "103 104 105 ab": Report("removal", ("103", "104", "105")),
    "Verschlüsse an Weiche 103,104 und 105 abgenommen": Report("removal", ("103", "104", "105")),
    "510 ab von Sm 2": Report("removal", ("510",), by="Sm 2"),
    "Sm Krause stimmt zu": Report("consent", by="Sm Krause"),
    "Sm 1 meldet Vollzug": Report("completion", by="Sm 1"),
    "Vollzug Sm 1": Report("completion", by="Sm 1"),
    "80501 ab": DEPARTURE,
    "RB 80501 ist 5:45 in Sonneberg nach Lauscha abgefahren": DEPARTURE._replace(
        spot=Spot("SOH"), end="LAU", time="5:45"
    ),
    "80501 l j": ARRIVAL,
    "an 80501 lau ja": ARRIVAL,
    "Zug 80501 in Lauscha, vollständig": ARRIVAL,
    "vollstaendig in lauscha angekommen ist die rb 80501": ARRIVAL,
    "Zug 80501 (VT 1) aus Sonneberg in Lauscha angekommen, Zug vollständig": ARRIVAL,
    "Zug 80501 in Lauscha": ARRIVAL._replace(complete=None),
    "Zug 80501 nicht vollständig in Lauscha": ARRIVAL._replace(complete=False),
    "80501 Lauscha Gleis 502 mit Schluss 16.45 Uhr": ARRIVAL._replace(spot=Spot("LAU", "502"), time="16.45 Uhr"),
    "80501 ist in Lauscha, aber nicht vollständig": ARRIVAL._replace(complete=False),
    "80501 in Lauscha, aber der Zugschluss fehlt": ARRIVAL._replace(complete=False),
    "80501 in Lauscha nicht mit allen Wagen": ARRIVAL._replace(complete=False),
    "80501 ist in Lauscha angekommen mit allen Wagen": ARRIVAL,
    "80501 in Lauscha, Zugschluss ist da": ARRIVAL,
    "80501 doch vollständig in Lauscha": ARRIVAL,
    "80501 weiter ab Blechhammer": DEPARTURE._replace(spot=Spot("BHR")),
    "148 links, bewache ich selbst": Report("point", ("148",), "links"),
    "Hüttengrund 301 rechts, Zungensperre angebracht, Schlüssel h1": Report("point", ("301",), "rechts", "h1"),
    "BÜ 33,335 gestört": CROSSING,
    "Störung am Bahnübergang in km 33.3 zwischen Lauscha und Blechhammer": CROSSING,
    "BÜ km 33,335 wieder in Ordnung": CROSSING._replace(repaired=True),
    "Esig 4A in Blechhammer gestört": SIGNAL,
    "signal 4a defekt, von Tf": SIGNAL._replace(by="Tf"),
}


@pytest.mark.parametrize("typed", SAID)
def test_a_report_says_what_was_typed_and_no_more(heard, typed):
    assert heard(typed) == SAID[typed]


@pytest.mark.parametrize(
    ("typed", "word"),
    [
        ("Weiche 104 links nicht verschlossen", "nicht"),
        ("104 links oder rechts v1", "oder"),
        ("104 l v1 r", "r"),
        ("104 rinks v1", "rinks"),
        ("104 l v1?", "?"),
        ("104 wird links verschlossen v1", "wird"),
        ("104 l v1 von Sm 1 nicht", "nicht"),
        ("104 l v1 von Sm geplant", "geplant"),
        ("Weiche 104 in Lauscha links v1", "104"),
        ("499 l", "499"),
        ("103-105 ab", "105"),
        ("Zug 80501 vor Lauscha, vollständig", "vor"),
        ("Zug 80501 noch nicht in Lauscha", "noch"),
        ("Zug 80501 in Lauscha angekommen, ja", "ja"),
        ("Zug 80501 in Blechhammer Lauscha vollständig", "Lauscha"),
        ("Zug 80501 aus Neustadt in Lauscha vollständig", "Neustadt"),
        ("Zug 80501 in Lauscha, Zugschluss fehlt nicht", "nicht"),
        ("kein Vollzug", "kein"),
        ("BÜ 33,999 gestört", "33,999"),
    ],
)
def test_the_doubtful_word_is_named(heard, typed, word):
    with pytest.raises(Unclear) as raised:
        heard(typed)
    assert raised.value.word == word


def test_a_number_that_is_both_a_train_and_a_point_has_to_be_called_one_of_them(shift):
    shift.prepare(failed=["BHR"]).order(train="401")
    with pytest.raises(Unclear, match="verschieden lesen"):
        report(shift.situation, "401 ab")
    assert [report(shift.situation, f"{word} 401 ab").kind for word in ("Zug", "Weiche")] == ["departure", "removal"]


# Each phrase of a report: its spellings, and other values in its place.
PHRASES = {
    LOCK: [
        (["104", "Weiche 104", "W104", "die Weiche 104"], ["105", "Weiche 140", "Weiche 1040", "Weiche 10 4"]),
        (["links", "l", "in Linkslage", "in linker Lage"], ["rechts", "r", "in Rechtslage", "in Mittellage"]),
        (["v1", "Schlüssel v1", "mit Schlüsselform V 1"], ["v2", "Schlüssel w1", "v11", "ohne Schlüssel"]),
        (["verschlossen", "gesichert"], ["unverschlossen", "ungesichert", "aufgeschlossen", "verschließen"]),
    ],
    ARRIVAL: [
        (["80501", "Zug 80501", "RB 80501"], ["80510", "Zug 8050", "Zug 805011", "Zug 805 01"]),
        (["in Lauscha", "in LAU", "im Bahnhof Lauscha"], ["in Blechhammer", "vor Lauscha", "nach Lauscha"]),
        (["vollständig", "mit Zugschluss", "mit allen Wagen"], ["unvollständig", "ohne Zugschluss", "teilweise"]),
    ],
    DEPARTURE: [(["80501", "Zug 80501"], ["80503", "Zug 8501"]), (["ab", "abgefahren"], ["abfahrbereit", "an"])],
    Report("removal", ("401",)): [(["401", "Weiche 401"], ["402", "410"]), (["ab", "abgenommen"], ["abnehmen"])],
    Report("completion", by="Sm 1"): [(["Vollzug"], ["Verzug", "Teilvollzug"]), (["von Sm 1"], ["von Sm 2"])],
    CROSSING._replace(repaired=True): [(["BÜ 33,335", "BÜ km 33.335"], ["BÜ 33,353"]), (["entstört"], ["gestört"])],
    SIGNAL: [(["Signal 4A", "Esig 4A"], ["Signal 4F", "Asig 4A"]), (["gestört", "defekt"], ["entstört", "ungestört"])],
}
# Not taken from the grammar's own list: most of these it has never heard of.
SPOILERS = [
    *["nicht", "noch nicht", "kein", "nie", "keinesfalls", "mitnichten", "nich", "net", "oder", "oder so", "?"],
    *["vielleicht", "möglicherweise", "kaum", "demnächst", "morgen", "sollte", "beinahe", "glaube ich", "xyz"],
]


@st.composite
def sentences(draw):
    meant = draw(st.sampled_from(list(PHRASES)))
    phrases = draw(st.permutations(PHRASES[meant]))
    return meant, [draw(st.sampled_from(spellings)) for spellings, _ in phrases], [others for _, others in phrases]


def read(heard, parts, gap=" "):
    try:
        return heard(gap.join(parts))
    except Unclear:
        return None


@settings(max_examples=150)
@given(sentences(), st.sampled_from([" ", ", ", "  "]), st.sampled_from([str, str.lower, str.upper]))
def test_order_spelling_and_case_make_no_difference(heard, sentence, gap, case):
    meant, parts, _ = sentence
    assert read(heard, map(case, parts), gap) == meant


@settings(max_examples=300)
@given(sentences(), st.data())
def test_no_sentence_with_a_changed_or_negated_value_is_read_as_the_original(heard, sentence, data):
    meant, parts, others = sentence
    at = data.draw(st.integers(0, len(parts) - 1))
    other = data.draw(st.sampled_from(others[at]))
    assert read(heard, [*parts[:at], other, *parts[at + 1 :]]) != meant
    assert read(heard, [*parts[: at + 1], "oder", other, *parts[at + 1 :]]) is None

    words = " ".join(parts).split()
    words.insert(data.draw(st.integers(0, len(words))), data.draw(st.sampled_from(SPOILERS)))
    said = read(heard, words)
    assert said is None or said.complete is False or not said.secured or said.key == "", words


@given(st.text() | st.text("0159 lrabvonw@,.-"))
def test_any_text_is_a_report_or_is_explained(heard, text):
    try:
        assert set(heard(text).points) <= set(load("112").points)
    except Unclear as problem:
        assert str(problem)
