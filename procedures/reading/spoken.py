"""Names and figures as they are spoken: digits singly, letters by the international alphabet (TSI OPE, Appendix C)."""

import re

_DIGITS = "null eins zwei drei vier fünf sechs sieben acht neun"
_LETTERS = (
    "Alpha Bravo Charlie Delta Echo Foxtrot Golf Hotel India Juliet Kilo Lima Mike November Oscar Papa Quebec Romeo "
    "Sierra Tango Uniform Victor Whisky X-ray Yankee Zulu"
)
_WORDS = (
    {str(digit): word for digit, word in enumerate(_DIGITS.split())}
    | {word[0]: word for word in _LETTERS.split()}
    | {",": "Komma", "-": "Strich", "/": "Schrägstrich", ".": "Punkt"}
)
_ALSO = {"zwo": "2", "alfa": "A", "charly": "C", "foxtrott": "F", "juliett": "J", "viktor": "V", "whiskey": "W"}
_SIGNS = {word.casefold(): sign for sign, word in _WORDS.items()} | _ALSO


def spoken(text: str) -> str:
    """`4N2` as "vier November zwei"."""
    return " ".join(_WORDS.get(sign.upper(), sign) for sign in text if not sign.isspace())


def unspoken(text: str) -> str:
    """The other way round. Other words stay as they are."""
    return re.sub(r"[^\W\d]+(?:-ray)?", lambda word: _SIGNS.get(word[0].casefold(), word[0]), text)
