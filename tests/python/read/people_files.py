"""Random tables whose content is known, written in the many ways that people write them."""

import gzip
import io
from dataclasses import dataclass

import numpy as np
import openpyxl
from reading import dense

PLANTS = [
    "Daucus carota",
    "Érica",
    "Rubus",
    "Senecio",
    "Lotus, wild",
    "Vicia",
    "Achillea",
    "Crepis",
]
INSECTS = ["Apis", "Bombus", "Syrphus", "Eristalis", "Müller's fly", "Osmia", "Pieris", "Vespa"]
TITLES = ["Visits to flowers", "Table 2: survey of 2019, all sites", "Exported 2024-01-05"]
COMMENTS = ["# made by a script", "# units: visits, per hour; 2 sites", "#version 2", "% remark"]
EDGE_HEADERS = [
    ("user", "item", "rating"),
    ("source", "target", "weight"),
    ("Pflanze", "Besucher", "Anzahl"),
    ("userId", "movieId", "score"),
    ("bank", "borrower", "loans"),
]


@dataclass
class Case:
    lines: list[list]  # the file's cells: str for a name, else a number, a flag or None
    values: np.ndarray
    row_names: list | None
    col_names: list | None
    has_header: bool
    options: dict  # which leave nothing to guess


def _pick(rng, choices):
    return choices[rng.integers(len(choices))]


def _names(rng, count, nouns, prefix):
    style = _pick(rng, ["words", "coded", "coded"])
    if style == "words" and count <= len(nouns):
        return [str(name) for name in rng.permutation(nouns)[:count]]
    return [f"{prefix}{number + 1}" for number in range(count)]


def _cells(rng, kind, size):
    if kind == "real":
        return np.round(rng.normal(3, 4, size), 2)
    return (
        rng.poisson(_pick(rng, [0.7, 4, 30]), size) if kind == "count" else rng.random(size) < 0.5
    )


def matrix(rng):
    n, m = _pick(rng, [5, 8, 20, 60]), _pick(rng, [4, 5, 8, 15])
    kind = _pick(rng, ["real", "count", "binary", "logical"])
    values = _cells(rng, kind, (n, m)).astype(float)
    if rng.random() < 0.4:
        values[rng.integers(n), rng.integers(m)] = np.nan
    rows = _names(rng, n, PLANTS, "r") if rng.random() < 0.7 else None
    cols = _names(rng, m, INSECTS, _pick(rng, ["V", "item "])) if rng.random() < 0.7 else None
    convert = {"real": float, "logical": bool}.get(kind, int)
    lines = [[None if np.isnan(cell) else convert(cell) for cell in row] for row in values]
    if rows:
        lines = [[name, *line] for name, line in zip(rows, lines, strict=True)]
    if cols:
        lines.insert(0, (_pick(rng, [["site"], [""], []]) if rows else []) + cols)
    options = {"layout": "matrix", "header": bool(cols), "row_names": bool(rows)}
    return Case(lines, values, rows, cols, bool(cols), options)


def edge_list(rng):
    n, m = _pick(rng, [4, 8, 30]), _pick(rng, [5, 8, 20])
    pairs = rng.permutation(n * m)[: max(12, n * m // 4)]
    rows = _names(rng, n, PLANTS, "u") if rng.random() < 0.6 else list(range(1, n + 1))
    cols = _names(rng, m, INSECTS, "i") if rng.random() < 0.6 else list(range(101, m + 101))
    kind = _pick(rng, ["real", "count", None])
    weights = (_cells(rng, kind, len(pairs)) + 1).tolist() if kind else [1] * len(pairs)
    edges = [(rows[p // m], cols[p % m], w) for p, w in zip(pairs, weights, strict=True)]
    rows, cols = sorted({edge[0] for edge in edges}), sorted({edge[1] for edge in edges})
    values = np.zeros((len(rows), len(cols)))
    for row, col, weight in edges:
        values[rows.index(row), cols.index(col)] = weight
    header = [_pick(rng, EDGE_HEADERS)] if rng.random() < 0.6 else []
    lines = [list(line[: 3 if kind else 2]) for line in header + edges]
    return Case(
        lines, values, rows, cols, bool(header), {"layout": "edges", "header": bool(header)}
    )


def as_text(case, rng):
    sep = _pick(rng, [",", ",", "\t", ";", " ", "::", "|"])
    decimal = "," if sep == ";" and rng.random() < 0.7 else "."
    quoting = _pick(rng, ["needed", "needed", "names", "all"])
    pad = " " * (sep != " " and rng.random() < 0.2)
    missing = _pick(rng, ["NA", "NaN", "N/A", "?"] + [""] * 3 * (sep != " "))
    flags = _pick(rng, [("FALSE", "TRUE"), ("no", "yes"), ("N", "Y"), ("false", "True")])

    def spell(cell):
        if isinstance(cell, str):
            needed = sep in cell or (sep == " " and not cell)
            return f'"{cell}"' if needed or quoting != "needed" else cell
        if isinstance(cell, bool):
            text = _pick(rng, [str, str.lower, str.upper])(flags[cell])
        else:
            text = missing if cell is None else str(cell).replace(".", decimal)
        return f'"{text}"' if quoting == "all" else text

    tail = sep * _pick(rng, [0, 0, 0, 1, 3])
    lines = [sep.join(pad + spell(cell) + pad for cell in line) + tail for line in case.lines]
    if rng.random() < 0.2:
        lines.insert(rng.integers(1, max(2, len(lines))), "")
    above = _pick(rng, [[], [], [_pick(rng, COMMENTS)], COMMENTS[:2], [""]])
    if case.has_header and rng.random() < 0.3:
        filler = sep * (len(case.lines[-1]) - 1) * _pick(rng, [0, 1])
        title = _pick(rng, TITLES)
        title = f'"{title}"' if filler and sep in title else title
        above = [title + filler] + [filler] * _pick(rng, [0, 1])
    text = _pick(rng, ["\n", "\r\n"]).join(above + lines + [""] * _pick(rng, [0, 1, 3]))
    content = text.encode(_pick(rng, ["utf-8", "utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    return gzip.compress(content) if rng.random() < 0.1 else content


def as_workbook(case, rng):
    book = openpyxl.Workbook()
    margin = [None] * _pick(rng, [0, 0, 1])
    if case.has_header and rng.random() < 0.5:
        book.active.append([_pick(rng, TITLES)])
    for line in case.lines:
        book.active.append(margin + [None] * (len(case.lines[-1]) - len(line)) + line)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def matches(table, case):
    names = (table.row_names, table.col_names, table.levels)
    return names == (case.row_names, case.col_names, None) and np.allclose(
        dense(table), case.values, rtol=1e-14, atol=1e-14, equal_nan=True
    )
