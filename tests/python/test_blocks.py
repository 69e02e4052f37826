import numpy as np
import pytest
from cases import planted, random_prior
from scipy import stats

import coblock


def posterior_of(cells, model, prior, category=None):
    n, total = len(cells), cells.sum()
    if model == "bernoulli":
        return stats.beta(prior["eta"] + total, prior["eta"] + n - total)
    if model == "categorical":
        hits = (cells == category).sum()
        return stats.beta(prior["zeta"] + hits, 2 * prior["zeta"] + n - hits)
    if model == "gaussian":
        kappa, freedom = prior["kappa"] + n, prior["gamma"] + n
        mean = (prior["kappa"] * prior["xi"] + total) / kappa
        squares = ((cells - mean) ** 2).sum() + prior["kappa"] * (mean - prior["xi"]) ** 2
        return stats.t(freedom, mean, np.sqrt((prior["delta"] + squares) / (freedom * kappa)))
    return stats.gamma(prior["delta"] + total, scale=1 / (prior["gamma"] + n))


@pytest.mark.parametrize("model", ["bernoulli", "categorical", "poisson", "dcpoisson", "gaussian"])
def test_blocks_hold_the_conjugate_posterior(model):
    y, _, _ = planted(model, (20, 14), missing=0 if model == "dcpoisson" else 0.2)
    prior = random_prior(model, np.random.default_rng(1))
    fit = coblock.fit(y, model, prior, n_clusters=(3, 2), seed=1)
    blocks = fit.blocks(level=0.8)
    assert len(blocks) == (18 if model == "categorical" else 6)
    for block in blocks.itertuples():
        cells = y[np.ix_(fit.row_labels == block.row_cluster, fit.col_labels == block.col_cluster)]
        observed = cells[~np.isnan(cells)]
        assert (block.n_rows, block.n_cols, block.n_observed) == (*cells.shape, observed.size)
        wanted = posterior_of(observed, model, prior, getattr(block, "category", None))
        assert block.mean == pytest.approx(wanted.mean())
        assert (block.lower, block.upper) == pytest.approx(wanted.interval(0.8))


@pytest.mark.parametrize("model", ["bernoulli", "poisson", "gaussian"])
def test_intervals_cover_at_their_stated_rate(model):
    covered = []
    for seed in range(12):
        means = np.random.default_rng(seed).uniform(0.1, 0.9, (5, 5))
        means *= 1 if model == "bernoulli" else 6
        truth = coblock.simulate((150, 150), model=model, means=means, seed=seed)
        labels = (truth.row_labels, truth.col_labels)
        fit = coblock.fit(
            truth.y, model, init=labels, n_clusters=(5, 5), search="A1", runs=1, seed=1
        )
        true_rows, true_cols = (
            [np.bincount(true[found == cluster]).argmax() for cluster in range(5)]
            for true, found in zip(labels, (fit.row_labels, fit.col_labels), strict=True)
        )
        blocks, true_means = fit.blocks(0.9), means[np.ix_(true_rows, true_cols)].ravel()
        covered += list((blocks["lower"] <= true_means) & (true_means <= blocks["upper"]))
    assert np.mean(covered) == pytest.approx(0.9, abs=0.055)  # three standard errors


def test_text_categories_are_named(votes):
    blocks = coblock.fit(votes.votes, search="A3", runs=1, seed=1).blocks()
    assert blocks["category"].tolist()[:4] == ["n", "y", "n", "y"]
    shares = blocks.groupby(["row_cluster", "col_cluster"])["mean"].sum()
    assert shares.to_numpy() == pytest.approx(1)


@pytest.mark.parametrize("level", [0, 1, 95, np.nan, "0.9"])
def test_a_bad_level_is_refused(votes_fit, level):
    with pytest.raises(ValueError, match="level"):
        votes_fit.blocks(level)


def test_label_tables_have_names_and_probabilities(votes, votes_fit):
    table = votes_fit.col_table()
    assert table["name"].tolist() == list(votes.y.columns)
    assert table["cluster"].tolist() == votes_fit.col_labels.tolist()
    own = votes_fit.row_probabilities()[np.arange(435), votes_fit.row_labels]
    assert votes_fit.row_table()["probability"].to_numpy() == pytest.approx(own)
    assert coblock.fit(np.eye(3), seed=1).row_table()["name"].tolist() == [0, 1, 2]
