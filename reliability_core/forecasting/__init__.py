"""The ensemble forecast, and how it would have done."""
