"""The message catalogues. `python -m shipwhen.locale` brings them up to date with the source."""
