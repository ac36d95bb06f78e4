"""What the pages share: their frame, their state and their widgets."""
