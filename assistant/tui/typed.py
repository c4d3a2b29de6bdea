"""A km as it is typed during a read-back."""


def km_heard(text: str, decimals: int) -> str:
    """The comma may be left out: `282` is 28,2 where the Befehl writes one decimal."""
    return f"{text[:-decimals]},{text[-decimals:]}" if text.isdigit() and len(text) > decimals else text
