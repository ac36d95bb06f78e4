"""A cell to a date, a number or tags."""
