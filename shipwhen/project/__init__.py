"""What the user brings: the history, how it was read, and the assumptions."""
