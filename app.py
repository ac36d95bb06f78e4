"""Starts the dashboard: `streamlit run app.py`."""

from shipwhen.ui import shell

shell.run()
