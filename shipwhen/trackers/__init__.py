"""Read-only connectors. Their rows go through the same reader as an export."""
