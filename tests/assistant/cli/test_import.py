"""`behelf import`."""

import tomllib
from pathlib import Path

import pytest

from procedures.rulebook.load import load
from tests.procedures.rulebook.invented import TALBAHN, saved


def imported(office, kind, table, *options, into="900"):
    Path("table.csv").write_text(table, "utf-8")
    return office("import", kind, "table.csv", "--into", into, *options)


def test_import_shows_what_it_understood_and_exits_with_1_for_a_row_that_it_did_not(office):
    Path("t.csv").write_text("Weiche;Lage;Schlüssel;Notiz\n103;L;V1;alt\n104;quer;v1;\n", "utf-8")
    done = office("import", "points", "t.csv", "--json")
    assert (done.status, done.json) == (1, {"rows": [{"point": "103", "position": "links", "key": "v1"}]})
    assert done.err.startswith("t.csv, Zeile 3: Lage „quer“")
    assert "Nicht gelesen: Notiz" in office("import", "points", "t.csv").out


def test_import_changes_only_the_lines_concerned_and_keeps_their_comments(office):
    path = saved(office.folder)
    done = imported(office, "stations", 'Kürzel;Name\nbh;Beheim "Süd"\nAD;Adorf\n')
    assert path.read_text("utf-8") == TALBAHN.replace("Böheim", 'Beheim \\"Süd\\"')
    assert "bleibt: CB." in done.out


def test_importing_twice_changes_nothing_the_second_time(office):
    path = saved(office.folder)
    table = "Bereich;Weiche;Lage;Verschluss\nBöheim;2;L;d0\n;3;R;Z a1\nAD;1;;Kurbel durch Posten\n"
    assert "Weiche 2: rechts → links" in imported(office, "points", table).out
    first = path.read_text("utf-8")
    assert "enthält das alles schon" in imported(office, "points", table).out
    assert path.read_text("utf-8") == first
    means = {name: point.means for name, point in load("900", [office.folder]).points.items()}
    assert [means[name] for name in ("2", "3", "AD 1", "BH 1")] == ["d0", "Zungensperre a1", "Kurbel, Posten", "v1"]


def test_a_table_without_keys_leaves_the_rulebooks_keys(office):
    saved(office.folder)
    imported(office, "points", "Weiche;Lage\n2;links\n")
    point = load("900", [office.folder]).points["2"]
    assert (point.position, point.means) == ("links", "Zungensperre c0")


def test_import_writes_into_lists_of_either_form(office):
    path = saved(office.folder, ('km = ["4,2", "9,6"]', 'km = ["4,2", "9,6"]\n[[legs.Crossings]]\nkm = 5.1  # alt'))
    assert imported(office, "crossings", "km;Straße\n5,100;L 9\n6,200;K 2\n0,1;Weg\n").status == 0
    legs = load("900", [office.folder]).legs
    assert [(each.km, each.road) for each in legs[1].crossings] == [("5,100", "L 9"), ("6,200", "K 2")]
    assert (legs[0].crossings[-1].km, "# alt" in path.read_text("utf-8")) == ("0,100", True)


@pytest.mark.parametrize(
    ("kind", "table", "cause"),
    [
        ("crossings", "km\n1,0\nzwei\n", "Zeile 3: „zwei“"),
        ("crossings", "km\n1,0\n22,0\n", "Zeile 3: km 22,000 liegt auf keinem"),
        ("crossings", "km\n1,0\n4,2\n", "Zeile 3: km 4,200 gibt es auf AD-BH und auf BH-CB"),
        ("crossings", "km;Straße\n1,0;a\n1,000;b\n", "Zeile 3: BÜ km 1,000 steht mit anderen Angaben schon in Zeile 2"),
        ("crossings", "Strecke;km\n1;1,0\n2;2,0\n", "--where Strecke="),
        ("points", "Weiche;Lage\n7;r\n1;l\n", "Zeile 3: Zu welchem Bereich"),
        ("points", "Bf;Weiche;Lage\nCB;7;r\nXY;1;l\n", "Zeile 3: Betriebsstelle „XY“"),
        ("stations", "Abk;Name\nDF;Defeld\nAA  G;Grenze\n", "Zeile 3: Kürzel „AA G“"),
    ],
)
def test_one_row_that_is_not_understood_keeps_all_out_of_the_rulebook(office, kind, table, cause):
    path = saved(office.folder)
    done = imported(office, kind, table)
    assert (done.status > 0, cause in done.err, path.read_text("utf-8")) == (True, True, TALBAHN)


def test_where_and_leg_pick_a_lines_crossings_from_a_networks_table(office):
    saved(office.folder)
    table = "STRECKE_NR;KM_L\n1;4,2 + 0\n1;5,0 + 5\n1;70,0 + 1\n2;6,0 + 1\n"
    done = imported(office, "crossings", table, "--where", "strecke_nr=1", "--leg", "CB-BH")
    assert [each.km for each in load("900", [office.folder]).legs[1].crossings] == ["4,200", "5,005"]
    assert "ausgelassen: 1 BÜ" in done.out


def test_legs_are_not_laid_between_stations_whose_order_is_unknown(office):
    office("new", "900")
    done = imported(office, "stations", "Abk;Name;km\nA;a;1,0\nB;b;9,0\nC;c;5,0\n")
    assert "von Hand" in done.out
    assert "legs" not in tomllib.loads((office.folder / "900.toml").read_text("utf-8"))


def test_import_never_writes_into_a_bundled_rulebook(office):
    done = imported(office, "stations", "Abk;Name\nSOH;Sonneberg Hbf\n", into="112")
    assert (done.status, "--copy" in done.err) == (2, True)


def test_signals_are_added_and_corrected_by_their_names(office):
    saved(office.folder)
    table = "Bahnhof;Art;Signal;km;Nachbar\nBöheim;Einfahrsignal;A;3,750;\n;Asig;N1;4,3;Ceberg\nCB;Esig;A;9,1;\n"
    assert "Esig A BH auf AD-BH, km: 3,800 → 3,750" in imported(office, "signals", table).out
    legs = load("900", [office.folder]).legs
    assert [[f"{s.station} {s.name}" for s in leg.signals] for leg in legs] == [
        ["BH A", "BH P"],
        ["BH N", "BH F", "CB P", "CB E", "BH N1", "CB A"],
    ]


def test_tracks_contacts_and_befehl_lists_have_tables_too(office):
    saved(office.folder)
    assert imported(office, "tracks", "Bahnhof;Gleis\nBöheim;1\n;2\n").status == 0
    assert imported(office, "contacts", "Stelle;Telefon;Anrufen bei\nLeitstelle;0123;Notfall\n").status == 0
    assert imported(office, "securing", "von;nach;BÜ\nAdorf;Böheim;3,9\nBH;CB;keine\n").status == 0
    book = load("900", [office.folder])
    assert (book.stations[1].tracks, book.contacts[0].number, book.contacts[0].when) == (
        ("1", "2"),
        "0123",
        ("emergency",),
    )
    assert [each.crossings for each in book.securing] == [("3,9",), ("3,9", "0,4"), ()]


def test_a_table_that_would_break_the_rulebook_has_all_its_faulty_rows_named_at_once(office):
    path = saved(office.folder)
    done = imported(office, "fahrwege", "Bahnhof;Nachbar;Gleis;Signale\nBH;AD;1;A\nBH;AD;2;Z\nBH;XY;1;\nAD;CB;1;\n")
    rows = sorted(line.partition(":")[0][-1] for line in done.err.splitlines() if "Zeile " in line)
    assert (done.status, rows, path.read_text("utf-8")) == (1, ["3", "4", "5"], TALBAHN)


def test_a_register_that_does_not_say_which_crossings_are_interlocked_is_read_and_asked_about(office):
    saved(office.folder)
    done = imported(office, "crossings", "km;Sicherung\n1,0;Schranken\n1,5;nichttechnisch\n2,5;Schranken\n")
    (question,) = done.err.splitlines()
    assert (done.status, "Zeile 2: „Schranken“ lässt offen" in question, "Ebenso Zeile 4." in question) == (
        0,
        True,
        True,
    )
