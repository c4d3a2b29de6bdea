"""Paper and files for others: which form, its file, the printer, exports."""
