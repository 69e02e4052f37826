import itertools

import numpy as np
import pytest
import scipy.sparse as sp
from cases import MODELS, MODELS_AND_GAPS, PAPER_SEARCHES, bits, planted
from plain_icl import partitions, rescore

import coblock


def test_the_papers_search_reaches_its_icl_on_the_votes(votes):
    fit = coblock.fit(votes.y, search="A3", max_clusters=(20, 16), runs=100, seed=1)
    assert fit.icl >= -3543.1
    assert len(fit.run_icls) == 100
    assert fit.run_icls.max() == fit.icl


def test_the_default_search_finds_the_best_known_icl_on_the_votes(votes):
    assert sum(coblock.fit(votes.y, seed=seed).icl >= -3538.41 for seed in range(5)) >= 4


@pytest.mark.parametrize(("model", "missing"), MODELS_AND_GAPS)
def test_the_default_search_finds_the_global_optimum_of_a_tiny_matrix(model, missing):
    for seed in range(2):
        y, _, _ = planted(model, (5, 4), missing=missing, contrast=3, seed=seed)
        fit = coblock.fit(y, model, seed=seed)
        every = itertools.product(partitions(5), partitions(4))
        assert fit.icl == pytest.approx(max(rescore(fit, y, *labels) for labels in every))


@pytest.mark.parametrize(("model", "missing"), MODELS_AND_GAPS)
@pytest.mark.parametrize("shape", [(300, 40), (40, 300)])
def test_the_default_search_does_as_well_as_the_planted_labels(model, missing, shape):
    y, rows, cols = planted(model, shape, (4, 4), missing, seed=3)
    assert coblock.fit(y, model, seed=1).icl >= coblock.icl(y, rows, cols, model) - 1e-6


def test_the_default_search_finds_many_clusters_in_a_sparse_network():
    means = 0.004 + 0.25 * np.eye(12)
    network = coblock.simulate((1200, 600), means=means, sparse=True, seed=1)
    fit = coblock.fit(network.y, seed=1)
    assert fit.n_clusters == (12, 12)
    assert fit.icl >= coblock.icl(network.y, network.row_labels, network.col_labels) - 1e-6


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("search", ["auto", "A3"])
def test_noise_gives_one_block(model, search):
    y, _, _ = planted(model, (80, 60), contrast=0)
    assert coblock.fit(y, model, search=search, seed=1).n_clusters == (1, 1)


@pytest.mark.parametrize("search", ["auto", "A3"])
@pytest.mark.parametrize("change", [lambda y: y + 1e9, lambda y: y * 1e-6])
def test_units_change_no_gaussian_label(change, search):
    y, _, _ = planted("gaussian", (60, 40), (4, 3), contrast=1)
    before, after = (coblock.fit(cells, search=search, seed=1) for cells in (y, change(y)))
    assert before.n_clusters == (4, 3)
    assert bits(after)[2:] == bits(before)[2:]


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("search", ["auto", *PAPER_SEARCHES])
def test_storage_and_threads_change_no_bit(model, search):
    y, _, _ = planted(model, (40, 30), contrast=1)
    ways = itertools.product([y, sp.csc_array(y)], [1, 2])
    fits = [coblock.fit(cells, model, search=search, seed=7, threads=n) for cells, n in ways]
    assert all(bits(fit) == bits(fits[0]) for fit in fits)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("forms", [("A0", "A1"), ("A2", "A3")])
def test_the_dense_and_the_sparse_search_agree(model, forms):
    y, _, _ = planted(model, (40, 30), contrast=1)
    dense, sparse = (coblock.fit(y, model, search=form, seed=7) for form in forms)
    assert bits(dense) == bits(sparse)


def test_a_drawn_seed_is_recorded_and_reproduces_the_fit(votes):
    first, second = (coblock.fit(votes.y, search="A3", runs=2) for _ in range(2))
    assert first.seed != second.seed
    assert bits(coblock.fit(votes.y, search="A3", runs=2, seed=first.seed)) == bits(first)
    assert coblock.fit([[1]], seed=2**53 - 1).seed == 2**53 - 1


@pytest.mark.parametrize("search", ["auto", "A3"])
@pytest.mark.parametrize("wanted", [(1, 1), (7, 5), (2, None), (None, 6), (30, 20)])
def test_n_clusters_is_exact(wanted, search):
    y, _, _ = planted("poisson", (30, 20))
    fit = coblock.fit(y, n_clusters=wanted, search=search, seed=1)
    for labels, size in zip((fit.row_labels, fit.col_labels), wanted, strict=True):
        assert size is None or set(labels) == set(range(size))
    assert fit.options["n_clusters"] == wanted


@pytest.mark.parametrize("search", ["auto", "A3"])
def test_max_clusters_is_a_cap(votes, search):
    assert coblock.fit(votes.y, max_clusters=(2, 3), search=search, seed=1).n_clusters == (2, 3)


@pytest.mark.parametrize("search", ["auto", "A0"])
def test_a_start_is_never_made_worse(votes, votes_fit, search):
    from_fit = coblock.fit(votes.y, init=votes_fit, search=search, runs=1, seed=2)
    assert from_fit.icl >= votes_fit.icl
    labels = (votes.party, list("ab" * 8))
    from_labels = coblock.fit(votes.y, init=labels, search=search, runs=1, seed=2)
    assert from_labels.icl > coblock.icl(votes.y, *labels)


@pytest.mark.parametrize("search", ["auto", *PAPER_SEARCHES])
def test_the_spectral_start_finds_clear_blocks(search):
    network = coblock.simulate((150, 100), means=0.05 + 0.5 * np.eye(4), seed=1)
    fit = coblock.fit(network.y, init="spectral", search=search, runs=1, seed=1)
    assert coblock.nmi(fit.row_labels, network.row_labels) > 0.95


def test_the_trace_ends_at_the_result(votes_fit):
    last = votes_fit.trace.iloc[-1]
    assert last["icl"] == pytest.approx(votes_fit.icl)
    assert (last["n_row_clusters"], last["n_col_clusters"]) == votes_fit.n_clusters


def _with_line(y, value):
    y = y.copy()
    y[3] = value
    y[:, 2] = value
    return y


COUNTS = planted("poisson", (9, 9))[0]
AWKWARD = {
    "one cell": [[1]],
    "one row": [[0, 1, 1, 0, 1]],
    "one column": [[0.5], [2.5], [-1]],
    "all zeros": np.zeros((6, 5)),
    "constant count": np.full((6, 5), 7),
    "constant number": np.full((6, 5), -2.5),
    "empty row and column": _with_line(COUNTS, 0),
    "missing row and column": _with_line(COUNTS, np.nan),
    "square and symmetric": COUNTS + COUNTS.T,
}


@pytest.mark.parametrize("name", AWKWARD)
@pytest.mark.parametrize("search", ["auto", "A0", "A3"])
def test_awkward_matrices_fit_and_can_be_read(name, search):
    y = AWKWARD[name]
    fit = coblock.fit(y, search=search, max_clusters=(50, 50), seed=1)
    assert fit.icl == pytest.approx(rescore(fit, y))
    assert np.isfinite(fit.blocks()["mean"]).all()
    assert np.isfinite(fit.expected(0, 0))
    assert fit.row_probabilities().sum(axis=1) == pytest.approx(1)
    assert fit.cut(1, 1).n_clusters == (1, 1)
    assert fit.model in str(fit.summary())


@pytest.mark.parametrize("model", MODELS)
def test_a_sparse_matrix_without_entries_fits(model):
    assert coblock.fit(sp.csr_array((6, 5)), model, seed=1).n_clusters == (1, 1)
