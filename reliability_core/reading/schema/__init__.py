"""A header to its role, and a value to its meaning."""
