"""A pane's own splitting into lines, against Rich's."""

from hypothesis import given
from hypothesis import strategies as st
from rich.console import Console
from rich.text import Span, Text

from assistant.tui.widgets import _lines_of

STYLES = st.sampled_from(["bold", "red", "green", "on blue"])


def signs(text):
    return [(sign, text.get_style_at_offset(Console(), at)) for at, sign in enumerate(text.plain)]


@given(
    st.text("ab\n", min_size=1, max_size=12),
    st.just("") | STYLES,
    st.lists(st.tuples(STYLES, st.integers(0, 12), st.integers(0, 12)), max_size=4),
)
def test_each_sign_keeps_its_line_and_its_style(plain, base, spans):
    text = Text(plain, base)
    for span in spans:
        text.stylize(*span)
    ours = [Text(row, spans=[Span(*each) for each in marks]) for row, marks in _lines_of(text)]
    assert list(map(signs, ours)) == list(map(signs, text.split("\n", allow_blank=True)))
