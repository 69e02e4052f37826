"""Markers against plain NumPy, and how the summary, the plots and the report show them."""

import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from part_cases import GROUP, MARKUP, traits, webs

import coblock


def drawn(model, missing):
    rng = np.random.default_rng(1)
    high = (np.arange(45)[:, None] % 3 == np.arange(16) % 4) * 1.0
    y = {
        "bernoulli": lambda: rng.random(high.shape) < 0.2 + 0.7 * high,
        "gaussian": lambda: 1e9 + rng.normal(3 * high),
        "ordinal": lambda: rng.binomial(3, 0.2 + 0.7 * high),
        "categorical": lambda: rng.binomial(3, 0.2 + 0.7 * high),
    }.get(model, lambda: rng.poisson(0.5 + 6 * high))()
    return np.where(rng.random(high.shape) < missing, np.nan, y)


def reference(y, model, labels, groups):
    """Every pair of a cluster of rows and a group of columns, as markers() words it."""
    scores = y - np.nanmin(y) * (model == "gaussian")
    counts = model in ("poisson", "dcpoisson", "negbin")
    if counts:
        scores = np.sqrt(y / (1 if model == "poisson" else np.nansum(y, axis=1, keepdims=True)))
    lines = []
    for cluster, marker in np.ndindex(labels.max() + 1, groups.max() + 1):
        seen = ~np.isnan(y) & (groups == marker)
        inside = np.broadcast_to(labels[:, None] == cluster, y.shape)[seen]
        options = [(y[seen], scores[seen])]
        if model == "categorical":
            options = [(y[seen] == value,) * 2 for value in np.unique(y[seen])]
        if np.ptp(scores[seen]) == 0 or inside.all() or not inside.any():
            continue
        r, cells = max(
            ((np.corrcoef(x, inside)[0, 1], own) for own, x in options), key=lambda o: o[0]
        )
        if abs(r) * np.sqrt(seen.sum()) >= 2 and (r > 0 or not counts):
            sizes = cells[inside].mean(), cells[~inside].mean()
            lines.append((cluster, marker, *sizes, r, abs(r) * np.sqrt(seen.sum())))
    names = ["cluster", "marker", "inside", "outside", "correlation", "strength"]
    return pd.DataFrame(lines, columns=names).set_index(["cluster", "marker"])


@pytest.mark.parametrize("by", ["node", "cluster"])
@pytest.mark.parametrize("side", ["row", "col"])
@pytest.mark.parametrize(
    ("model", "missing"),
    [
        *[(model, 0.1) for model in ("bernoulli", "gaussian", "categorical", "poisson")],
        *[("dcpoisson", 0), ("negbin", 0.1), ("ordinal", 0.35), ("categorical", 0)],
    ],
)
def test_markers_are_those_of_the_reference(model, missing, side, by):
    y = drawn(model, missing)
    fit = coblock.fit(y, model, n_clusters=(3, 4), effort=0.01, seed=1)
    own, other = (fit.row_labels, fit.col_labels)[:: 1 if side == "row" else -1]
    groups = other if by == "cluster" else np.arange(len(other))
    wanted = reference(y if side == "row" else y.T, model, own, groups)
    found = fit.markers(1000, side=side, by=by).set_index(["cluster", "marker"])
    assert len(found) == len(wanted) > 0
    wanted = wanted.loc[found.index]
    np.testing.assert_allclose(found.correlation, wanted.correlation, rtol=1e-6)
    assert (wanted.strength.groupby("cluster").diff().dropna() < 1e-9).all()
    if model != "categorical":  # where two categories may be equally good
        np.testing.assert_allclose(found[["inside", "outside"]], wanted[["inside", "outside"]])
    top = fit.markers(2, side=side, by=by).set_index(["cluster", "marker"])
    assert top.equals(found.groupby("cluster").head(2))


def test_counts_also_give_how_often_a_marker_occurs():
    y = drawn("poisson", 0)
    fit = coblock.fit(sp.csr_array(y), n_clusters=(3, 4), seed=1)
    for line in fit.markers(2).itertuples():
        inside = fit.row_labels == line.cluster
        present = y[:, line.marker] > 0
        assert line.present_inside == pytest.approx(present[inside].mean())
        assert line.present_outside == pytest.approx(present[~inside].mean())
        assert line.marker_cluster == fit.col_labels[line.marker]


def test_a_tables_markers_are_in_its_own_terms():
    frame = traits()
    fit = coblock.fit(frame, "mixed", seed=1)
    tallest = fit.row_labels[GROUP == 2][0]
    markers = fit.markers().query("cluster == @tallest").set_index("marker")
    assert markers.inside["height"] == pytest.approx(frame.height[GROUP == 2].median(), rel=0.02)
    assert markers.category["colour"] == frame.colour.iloc[2]
    assert markers.correlation["depth"] < 0
    line = fit.summary().clusters[0].lines[tallest][2]
    assert "high height (3,0" in line or "high height (2,9" in line


def test_a_part_that_lacks_rows_names_the_right_ones():
    y = webs()
    fit = coblock.fit(y, seed=1)
    markers = fit.markers(3, side="col").query("part == 'flies'")
    assert len(markers) > 0
    for line in markers.itertuples():
        columns = np.array(fit.col_names)[fit.col_labels == line.cluster]
        assert line.inside == pytest.approx(y["flies"].loc[line.marker, columns].mean())


@pytest.mark.parametrize("options", [{"top": 0}, {"side": "both"}, {"by": "block"}])
def test_a_bad_option_is_named(votes_fit, options):
    with pytest.raises(ValueError, match=f"{next(iter(options))} must be"):
        votes_fit.markers(**options)


def test_the_plot_has_each_markers_correlation_with_each_cluster(votes, votes_fit):
    ax = votes_fit.plot("markers")
    names = [label.get_text() for label in ax.get_yticklabels()]
    in_cluster = votes_fit.row_labels == np.arange(votes_fit.n_clusters[0])[:, None]
    wanted = np.corrcoef(votes.y[names].T, in_cluster)[: len(names), len(names) :]
    np.testing.assert_allclose(ax.images[0].get_array(), wanted)


def test_the_report_leads_with_markers_and_keeps_names_as_text(tmp_path):
    coblock.explore(traits(), seed=1).report(tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text("utf-8")
    assert page.index('id="markers"') < page.index('id="levels"') < page.index('id="matrix"')
    assert "colour = red (100% / 0%)" in page
    assert MARKUP not in page
