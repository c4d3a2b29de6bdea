"""The incident itself: opening and closing it, who works it, what stands open, notes and voids."""
