"""Is the release ready? Open bugs, tests, hot spots, and the criteria that join them."""
