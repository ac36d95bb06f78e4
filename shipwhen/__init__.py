"""The dashboard, reports and command line round `reliability_core`. Nothing here is public API."""
