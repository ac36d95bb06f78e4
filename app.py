"""Starts the dashboard: `streamlit run app.py`."""

from shipwhen.ui import starting

starting.wait()

from shipwhen.ui import shell  # noqa: E402

shell.run()
