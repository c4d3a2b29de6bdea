"""What the first frame does not need is loaded just after it, or when it is first used."""

import gc
import importlib.util
import sys

MODULES = (
    "actions", "ahead", "answers", "commands", "dialogues.emergency", "dialogues.journal", "dialogues.picture",
    "grammar.readers", "views.help", "views.points", "views.questions", "views.sheet",
)  # fmt: skip
"""Of this package. They stay unloaded only as long as they are imported as modules, and not a name from them."""


def put_off() -> None:
    gc.disable()  # The search for cycles waits too.
    for name in (f"{__package__}.{each}" for each in MODULES):
        spec = None if name in sys.modules else importlib.util.find_spec(name)
        if spec and spec.loader:
            spec.loader = importlib.util.LazyLoader(spec.loader)
            sys.modules[name] = module = importlib.util.module_from_spec(spec)
            spec.loader.exec_module(module)
            parent, _, own = name.rpartition(".")
            setattr(sys.modules[parent], own, module)


def catch_up() -> None:
    """So that no key has to wait for it, least of all the emergency key."""
    for name in MODULES:
        vars(importlib.import_module(f"{__package__}.{name}"))
    if not gc.isenabled():
        gc.freeze()
        gc.enable()
