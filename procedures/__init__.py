"""The rules, and what follows from them. No terminal, database, PDF or clock."""
