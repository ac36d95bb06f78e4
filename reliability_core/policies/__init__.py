"""From a curve and assumptions to a release time."""
