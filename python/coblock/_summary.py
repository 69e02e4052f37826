"""A fit in words, as text and as HTML."""

from __future__ import annotations

from dataclasses import dataclass
from html import escape
from typing import TYPE_CHECKING, Any

import numpy as np

from coblock._engine import Record

if TYPE_CHECKING:
    from coblock._fit import Fit

_MOST_CLUSTERS = 8
_MOST_MEMBERS = 4
_MOST_CATEGORIES = 8
_LONGEST_NAME = 28
_HEADER = ("cluster", "size", "typical members")
_ACTIVITY_NOTE = (
    "These clusters differ mainly by their totals. To group nodes by whom they link to, rather "
    'than by how much, try model="dcpoisson".'
)


@dataclass(frozen=True)
class _ClusterList:
    title: str
    lines: list[tuple[str, str, str]]
    rest: str


@dataclass(frozen=True, repr=False)
class Summary:
    """What `Fit.summary` gives: text when printed, and HTML in a notebook."""

    title: str
    facts: dict[str, str]
    clusters: tuple[_ClusterList, ...] = ()
    note: str = ""

    def text(self) -> str:
        width = max(map(len, self.facts))
        lines = [self.title, *(f"  {name:<{width}}  {fact}" for name, fact in self.facts.items())]
        for side in self.clusters:
            size_width = max(len(line[1]) for line in [_HEADER, *side.lines])
            lines += ["", side.title]
            lines += [f"  {k:>7}  {n:>{size_width}}  {who}" for k, n, who in [_HEADER, *side.lines]]
            lines += [f"  {side.rest}"] if side.rest else []
        return "\n".join(lines + (["", self.note] if self.note else []))

    def __repr__(self) -> str:
        return self.text()

    def _repr_html_(self) -> str:
        facts = "".join(_cell_row(fact, "th", "td") for fact in self.facts.items())
        parts = [f"<p><strong>{escape(self.title)}</strong></p><table>{facts}</table>"]
        for side in self.clusters:
            head = _cell_row(_HEADER, "th", "th", "th")
            body = "".join(_cell_row(line, "td", "td", "td") for line in side.lines)
            parts.append(f"<p><strong>{side.title}</strong></p><table>{head}{body}</table>")
            parts += [f"<p>{side.rest}</p>"] if side.rest else []
        parts += [f"<p>{escape(self.note)}</p>"] if self.note else []
        # The classes stop a notebook from typesetting a name such as $x^2$.
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def summarise(fit: Fit, clusters: bool = True) -> Summary:
    """Without `clusters`, only the facts that take no computing."""
    title = f"Latent block model with {size_text(fit.n_clusters)} clusters"
    facts = {
        "data": f"{counted(len(fit.row_labels), 'row')} x {counted(len(fit.col_labels), 'column')}",
        "model": f"{fit.model} ({fit._data['model_reason']})",
        "prior": ", ".join(
            f"{name} = {value:.6g}"
            for name, value in (fit.prior | {"alpha": fit.alpha, "beta": fit.beta}).items()
        ),
        "search": _describe_search(fit),
        "ICL": f"{fit.icl:.3f}",
    }
    if not clusters:
        return Summary(title, facts)
    found = fit._summary
    if found["n_missing"]:
        facts["data"] += f", {counted(int(found['n_missing']), 'missing cell')}"
    if fit.categories is not None:
        shown = [category_name(category) for category in fit.categories[:_MOST_CATEGORIES]]
        more = ", ..." if len(fit.categories) > len(shown) else ""
        facts["data"] += f"; categories {', '.join(shown)}{more}"
    gain = fit.icl - found["icl_one_block"]
    facts["ICL"] += f", a gain of {gain:,.1f} over one block (1 x 1)"
    sides = (
        _list_clusters("Row", found["rows"], fit.row_names),
        _list_clusters("Column", found["cols"], fit.col_names),
    )
    return Summary(title, facts, sides, _ACTIVITY_NOTE if found["mostly_activity"] else "")


def counted(n: int, noun: str) -> str:
    return f"{n:,} {noun}{'' if n == 1 else 's'}"


def size_text(n_clusters: tuple[int, int]) -> str:
    return "{:,} x {:,}".format(*n_clusters)


def searched_size(fit: Fit) -> tuple[int, int]:
    """The K and G at which the search ended, which a cut no longer has."""
    trace = fit._record["trace"]
    return int(trace["n_row_clusters"][-1]), int(trace["n_col_clusters"][-1])


def category_name(category: float | str) -> str:
    return short_name(category) if isinstance(category, str) else f"{category:.15g}"


def short_name(name: Any) -> str:
    """A name on one short line, with nothing in it that a terminal would obey."""
    text = str(name)
    text = text if len(text) <= _LONGEST_NAME else text[: _LONGEST_NAME - 3] + "..."
    return "".join(letter if letter.isprintable() else " " for letter in text)


def _describe_search(fit: Fit) -> str:
    search, runs = fit._record["options"]["search"], len(fit.run_icls)
    method = "refined from the sampler's best draw" if search == "sample" else search
    best_of = f", best of {runs:,} runs" if runs > 1 and search != "sample" else ""
    found = searched_size(fit)
    cut = "" if found == fit.n_clusters else f"; cut from {size_text(found)}"
    return f"{method}{best_of}, seed {fit.seed}{cut}"


def _list_clusters(noun: str, side: Record, names: list[Any] | None) -> _ClusterList:
    sizes = side["sizes"].astype(np.int64)
    lines = []
    for cluster, start in enumerate((np.cumsum(sizes) - sizes)[:_MOST_CLUSTERS]):
        size = int(sizes[cluster])
        nodes = side["members"][start : start + min(size, _MOST_MEMBERS)]
        members = [short_name(node if names is None else names[node]) for node in nodes]
        members += ["..."] if size > _MOST_MEMBERS else []
        lines.append((str(cluster), f"{size:,}", ", ".join(members)))
    others = sizes[_MOST_CLUSTERS:]
    rest = f"and {len(others):,} more, with {counted(int(others.sum()), noun.lower())}"
    return _ClusterList(f"{noun} clusters", lines, rest if len(others) else "")


def _cell_row(texts: tuple[str, ...], *tags: str) -> str:
    cells = (
        f'<{tag} style="text-align:left">{escape(text)}</{tag}>'
        for tag, text in zip(tags, texts, strict=True)
    )
    return f"<tr>{''.join(cells)}</tr>"
