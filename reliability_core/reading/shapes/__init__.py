"""A table to bugs, counts or failure times."""
