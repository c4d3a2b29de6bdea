"""Starting the terminal UI."""

from assistant.settings import Settings


def start(settings: Settings) -> None:
    raise NotImplementedError
