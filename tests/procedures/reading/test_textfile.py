import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from procedures.reading.text import Unclear
from procedures.reading.textfile import LARGEST_FILE, MOST_ROWS, decoded, read_lines

ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850", "cp437"]


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("text", ["Sömmerda", "Straße", "BÜ", "BÜ", "Lz-ÜS", "ändern", "Überholung", "Buttstädt"])
def test_a_single_german_word_is_enough_to_tell_the_encoding(text, encoding):
    assert decoded(text.encode(encoding), "x") == text


@pytest.mark.parametrize("text", ["Adorf – Beheim", "AD–BH", "„links“", "§ 8", "Café"])
def test_the_typography_of_windows_is_not_taken_for_the_letters_of_dos(text):
    assert decoded(text.encode("cp1252"), "x") == text


def test_line_ends_marks_and_accents_have_one_form():
    text = "a\r\n\ufeffb\rc\n" + unicodedata.normalize("NFD", "ö") + "\x1a"
    assert decoded(text.encode(), "x") == "a\nb\nc\nö"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("a\nSömmerda\n".encode() + "Kölleda".encode("cp1252"), "x, Zeile 3: Die Datei mischt"),
        ("a\nБереза".encode("cp1251"), "x, Zeile 2: Der Zeichensatz ist nicht eindeutig"),
        ("a\nb".encode("utf-16")[:-1], "x, Zeile 2: ein Zeichen ist beschädigt"),
        (b"SQLite format 3\0\xff", "keine Textdatei"),
    ],
)
def test_what_cannot_be_told_is_refused_with_its_line(data, cause):
    with pytest.raises(Unclear, match=cause):
        decoded(data, "x")


@given(st.binary(max_size=40))
def test_any_bytes_give_text_or_a_message(data):
    try:
        assert not {"\r", "\0"} & set(decoded(data, "x"))
    except Unclear as problem:
        assert str(problem).startswith("x")


@pytest.mark.parametrize(("sign", "count", "cause"), [(b"x", LARGEST_FILE, "20 MB"), (b"\n", MOST_ROWS, "200.000")])
def test_a_file_is_read_up_to_its_limits_and_refused_beyond(tmp_path, sign, count, cause):
    path = tmp_path / "large"
    path.write_bytes(sign * count)
    assert len(read_lines(path)) == count
    path.write_bytes(sign * (count + 1))
    with pytest.raises(Unclear, match=cause):
        read_lines(path)
