"""Each cluster's members, folded away so that hundreds of clusters stay quick to scan."""

from __future__ import annotations

import numpy as np

from coblock._report.markup import text
from coblock._report.side import Side

_MOST_LISTED = 50_000  # a side; a browser labours beyond that
_MOST_UNFOLDED = 100
_DOUBTFUL = 0.8


def members_section(sides: tuple[Side, Side]) -> str:
    order = "by falling size" + " (the columns' within each part)" * bool(sides[1].parts)
    return (
        f"<p>Clusters count from 0, {order}, and list their most typical members first. "
        "Beside each member is the probability of its cluster, given all the other labels; "
        f'<span class="doubtful">those under {_DOUBTFUL}</span> are marked.</p>'
        '<p class="scripted"><input id="find" type="search" placeholder="Find a row or a column" '
        'aria-label="Find a row or a column"></p><ul id="found" aria-live="polite"></ul>'
        f'<div class="pair">{"".join(map(_clusters, sides))}</div>'
    )


def _clusters(side: Side) -> str:
    most = _most_per_cluster(np.array([len(members) for members in side.members]))
    clusters = "\n".join(_cluster(side, cluster, most) for cluster in range(len(side.members)))
    return (
        f'<div><h3>{side.noun.capitalize()} clusters</h3><div class="scroll">{clusters}</div></div>'
    )


def _most_per_cluster(sizes: np.ndarray) -> int:
    """Only the largest clusters are cut short, and only as far as the page needs."""
    most = int(sizes.max())
    while most > 1 and np.minimum(sizes, most).sum() > _MOST_LISTED:
        most = most * 9 // 10
    return most


def _cluster(side: Side, cluster: int, most: int) -> str:
    members = side.members[cluster]
    items = []
    for node in members[:most].tolist():
        probability = side.probability[node]
        marked = ' class="doubtful"' if probability < _DOUBTFUL else ""
        items.append(f"<li><bdi>{text(side.name(node))}</bdi><b{marked}>{probability:.2f}</b></li>")
    rest = ""
    if len(members) > most:
        rest = (
            f'<p class="rest">And {len(members) - most:,} more, which are in {side.key}_labels.csv '
            f"and fit.{side.key}_table().</p>"
        )
    unfolded = " open" if len(side.probability) <= _MOST_UNFOLDED else ""
    return (
        f'<details id="{side.key}-{cluster}"{unfolded}><summary><strong>{cluster}</strong> '
        f"<span>{text(side.outline(cluster))}: "
        f"{text(side.typical(cluster))}</span></summary>"
        f"<ol>{''.join(items)}</ol>{rest}</details>"
    )
