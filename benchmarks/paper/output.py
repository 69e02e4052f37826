"""Tables and figures as files."""

from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

# By the last word of a column's name.
_FORMATS = {"icl": "{:,.2f}", "seconds": "{:.4g}", "q": "{:.4f}"}


def _cell(column: str, value: object) -> str:
    if isinstance(value, float):
        return _FORMATS.get(column.split()[-1], "{:.3f}").format(value)
    return str(value)


def write_table(table: pd.DataFrame, directory: Path, name: str, title: str) -> None:
    """Write `name`.csv in full and `name`.md rounded, and print the latter."""
    rows = [list(table.columns), ["---"] * table.shape[1]]
    rows += [[_cell(*item) for item in row.items()] for row in table.to_dict("records")]
    text = "\n".join([f"## {title}", "", *("| " + " | ".join(row) + " |" for row in rows), ""])
    table.to_csv(directory / f"{name}.csv", index=False)
    (directory / f"{name}.md").write_text(text, encoding="utf-8")
    print(text, flush=True)


def new_figure(width: float, height: float) -> Figure:
    return Figure(figsize=(width, height), dpi=100, layout="constrained")
