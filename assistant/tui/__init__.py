"""The terminal UI: one screen, one prompt. Only `app`, `widgets` and `terminal` know Textual."""
