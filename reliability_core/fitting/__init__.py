"""Maximum likelihood: one likelihood, one optimiser, intervals and diagnostics."""
