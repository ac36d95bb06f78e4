"""Warnings about data that misleads a growth curve."""

from __future__ import annotations

import numpy as np
import pyarrow.compute as pc

from reliability_core.calendar import Calendar
from reliability_core.history import Array, FaultHistory
from reliability_core.reading.cells.columns import Column, Mask
from reliability_core.reading.cells.tags import EMPTY
from reliability_core.reading.phrases import counted, quoted, spelled
from reliability_core.reading.schema.trackers import EXPORT_CAPS, PAGE_CAPS

QUIET_END = "No bug was found in the last"

_BULK_LEAST, _BULK_SHARE, _BULK_TIMES_USUAL = 20, 0.1, 8
_SILENT_DAYS, _SILENT_TIMES_USUAL = 14, 10
_NEARLY_ALL, _VERSIONS_SHOWN = 0.9, 4


def about_days(history: FaultHistory, calendar: Calendar) -> list[str]:
    """A bulk import or a long silence, in daily counts."""
    warnings = []
    counts = history.counts
    busy = np.flatnonzero(counts)
    if not busy.size:
        return []
    peak = int(counts.argmax())
    others = counts[busy[busy != peak]]
    usual = float(np.median(others)) if others.size else 0.0
    if counts[peak] >= max(_BULK_LEAST, _BULK_SHARE * history.total, _BULK_TIMES_USUAL * usual):
        warnings.append(
            f"{counts[peak]:,} of the {history.total:,} bugs were filed on "
            f"{spelled(calendar.date_of(peak + 1))}. If that was a bulk import, their dates are "
            "not when they were found: start after that day."
        )
    edges = np.concatenate([[-1], busy, [counts.size]])
    quiet = np.diff(edges) - 1
    least = max(_SILENT_DAYS, _SILENT_TIMES_USUAL * float(np.median(quiet + 1)), counts.size / 20)
    if quiet[:-1].max() >= least:
        longest = int(quiet[:-1].argmax())
        warnings.append(
            f"No bug was found for {counted(quiet[longest], history.unit)} from "
            f"{spelled(calendar.date_of(edges[longest] + 2))}. If testing had stopped, mark a "
            "pause or start later: days without testing look like progress."
        )
    if quiet[-1] >= least:
        warnings.append(
            f"{QUIET_END} {counted(quiet[-1], history.unit)}, since "
            f"{spelled(calendar.date_of(busy[-1] + 1))}. That counts as progress. If testing had "
            "stopped, set an earlier end."
        )
    return warnings


def about_export(rows: int, created: str, is_open: Mask | None) -> list[str]:
    warnings = []
    caps = EXPORT_CAPS | PAGE_CAPS.get(created, {})
    if rows in caps:
        warnings.append(
            f"The file has exactly {rows:,} rows, which is where {' or '.join(caps[rows])} cuts an "
            "export short. Check that no bugs are missing."
        )
    if is_open is not None and is_open.size >= 5 and is_open.all():
        warnings.append(
            "Every bug is still open. If the export left out the closed ones, most of the "
            "history is missing: export all bugs, whatever their status."
        )
    return warnings


def about_versions(header: str, tally: dict[str, int], bugs: int) -> list[str]:
    """Several releases in one history. `tally` has the bugs of each, the largest first."""
    versions = {name: count for name, count in tally.items() if name != EMPTY}
    named = bugs - tally.get(EMPTY, 0)
    if len(versions) < 2 or named <= (1 - _NEARLY_ALL) * bugs:
        return []
    largest = list(versions.items())[:_VERSIONS_SHOWN]
    if largest[0][1] >= _NEARLY_ALL * named:
        return []
    shown = ", ".join(f"{name} ({counted(count, 'bug')})" for name, count in largest)
    return [
        f"These bugs come from {len(versions):,} versions, but growth models assume one release. "
        f"The largest are {shown}. Choose one on the Data page, or with "
        f'--where "{header}={largest[0][0]}".'
    ]


def about_repeats(ids: Column, rows: Mask) -> list[str]:
    cells = ids.cells.filter(rows)
    cells = cells.filter(pc.not_equal(cells, ""))
    if repeats := len(cells) - pc.count_distinct(cells).as_py():
        return [
            f"The same {quoted(ids.header)} appears again on {counted(repeats, 'row')}, and each "
            "is counted. If exports overlap, delete the repeats."
        ]
    return []


def about_counts(counts: Array, header: str) -> list[str]:
    if counts.size >= 6 and (np.diff(counts) >= 0).all() and np.unique(counts).size >= 4:
        return [
            f"The numbers in {quoted(header)} never fall. If they are a running total, say so "
            'with numbers="totals" (--numbers totals).'
        ]
    if counts.size >= 5 and np.count_nonzero(counts) >= 5 and counts[-1] == counts[:-1].sum():
        return [
            f"The last number in {quoted(header)} is the sum of the others. "
            "If it is a total, delete it."
        ]
    return []
