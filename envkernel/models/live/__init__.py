"""The frames that exist now: their names, their tables, what a cell changed, and the pending calls."""
