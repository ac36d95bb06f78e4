"""Fetching: the requests that 10,000 bugs take, from the tests' simulated servers on loopback."""

import math
import sys
from importlib import import_module
from pathlib import Path

TESTS = Path(__file__).parent.parent / "tests"
BUGS = 10_000


def servers():
    """Each tests/trackers/simulated*.py lists its own in SERVERS."""
    sys.path.insert(0, str(TESTS))
    for path in sorted((TESTS / "trackers").glob("simulated*.py")):
        yield from import_module(f"trackers.{path.stem}").SERVERS


def main():
    from reliability_core.reading import read_file
    from shipwhen.trackers import fetch

    print("| Tracker | Rows read | Pages | Requests | Beyond paging | Next time |")
    print("|---|---|---|---|---|---|")
    for kind in servers():
        with kind(BUGS) as server:
            snapshot = fetch(server.place(), server.credentials)
            first, pages = len(server.requests), math.ceil(BUGS / server.page)
            fetch(server.place(), server.credentials, snapshot)
            rows, again = read_file(snapshot.content).rows, len(server.requests) - first
        print(f"| {kind.__name__} | {rows:,} | {pages} | {first} | {first - pages} | {again} |")


if __name__ == "__main__":
    main()
