"""What sets each cluster apart, and the other levels that `explore` offers."""

from __future__ import annotations

from coblock._fit_record import FitRecord
from coblock._report.markup import table


def markers_section(fit: FitRecord) -> str:
    """Empty if nothing sets any cluster apart."""
    found = fit._call("marker_tables", language="python", **fit._names())["tables"]
    about = (
        "<p>What sets each cluster apart, the strongest first. In brackets is the value inside the "
        "cluster / outside it. A percentage is the share of cells that have it.</p>"
    )
    tables = (f"<h3>{own['title']}</h3>{table(own['header'], own['lines'])}" for own in found)
    return about * bool(found) + "".join(tables)


def levels_section(fit: FitRecord) -> str:
    lines = []
    for level in fit._levels:
        rows, cols = level["n_clusters"]
        stability = level["explored"].get("stability")
        own = " (this page)" if rows == fit.n_clusters[0] else ""
        lines.append([f"{rows}{own}", str(cols), "" if stability is None else f"{stability:.2f}"])
    about = (
        "<p>Other numbers of row clusters that are worth a look. Stability says how well each "
        "comes back without a third of the rows: 1 is exactly, and 0 is as by chance.</p>"
    )
    return about + table(["row clusters", "column clusters", "stability"], lines) if lines else ""
