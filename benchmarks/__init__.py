"""Measurements of accuracy, speed and memory. docs/benchmarks.md says how to run them."""
