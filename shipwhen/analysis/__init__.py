"""The one analysis that the pages, the reports and the JSON all take their numbers from."""
