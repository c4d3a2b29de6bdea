"""Situation in, text out. No state is told by colour alone, and no text is ever parsed as markup."""
