"""The terminal UI: one screen, one prompt. Only `app` and `widgets` know Textual."""
