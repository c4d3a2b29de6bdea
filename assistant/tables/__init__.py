"""The operator's tables of stations, crossings and points: from CSV and XLSX into a rulebook."""
