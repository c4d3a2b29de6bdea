"""SQL views that make the journal readable with other tools."""

VIEWS: tuple[str, ...] = ()
