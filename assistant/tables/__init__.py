"""A line as tables: from CSV and XLSX into a rulebook, and from a rulebook into a workbook."""
