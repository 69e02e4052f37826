"""Python, R through rpy2 and a separate Rscript give the same labels and the same bits."""

import itertools

import numpy as np
import pytest
import scipy.sparse as sp
from cross_cases import MODELS, VARIANTS, matrix

import coblock

SEARCHES = ("A0", "A1", "A2", "A3", "auto")
STORAGES_AND_THREADS = list(itertools.product(("dense", "sparse"), (1, 2)))
SEED = 2**52 + 12345

R_FIT = """
library(coblock)
show <- function(file, model, search, storage, threads) {
  y <- matrix(readBin(file, "double", 1e4), 45, byrow = TRUE)
  if (storage == "sparse") y <- Matrix::Matrix(y, sparse = TRUE)
  fit <- lbm_fit(y, model, search = search, runs = 3, seed = 2^52 + 12345, threads = threads)
  cat(sprintf("%a", c(fit$icl, fit$run_icls)), ";", fit$row_labels, fit$col_labels, "\\n")
}
"""


def outcome(fit):
    return [fit.icl, *fit.run_icls], [*(fit.row_labels + 1), *(fit.col_labels + 1)]


@pytest.fixture(scope="module")
def from_rscript(rscript, tmp_path_factory):
    folder = tmp_path_factory.mktemp("bits")
    for model, missing in VARIANTS:
        matrix(model, missing).tofile(folder / f"{model}{missing}")
    cases = [
        (f"{model}{missing}", model, search, *way)
        for (model, missing), search, way in itertools.product(
            VARIANTS, SEARCHES, STORAGES_AND_THREADS
        )
    ]
    printed = rscript(R_FIT + "\n".join(f"show{case}" for case in cases), folder)
    lines = (line.split(";") for line in printed.splitlines())
    return {
        case: ([*map(float.fromhex, icls.split())], [*map(int, labels.split())])
        for case, (icls, labels) in zip(cases, lines, strict=True)
    }


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize(("model", "missing"), VARIANTS)
def test_every_model_search_storage_and_thread_count(from_rscript, model, missing, search):
    y = matrix(model, missing)
    options = {"model": model, "search": search, "runs": 3, "seed": SEED}
    first = coblock.fit(y, **options)
    assert first.n_clusters != (1, 1)
    for storage, threads in STORAGES_AND_THREADS:
        stored = y if storage == "dense" else sp.csr_array(y)
        for fit in (coblock.fit, coblock.r.fit):
            assert outcome(fit(stored, threads=threads, **options)) == outcome(first)
        assert from_rscript[f"{model}{missing}", model, search, storage, threads] == outcome(first)


@pytest.mark.parametrize("seed", range(60))
def test_random_shapes_models_and_options(seed):
    rng = np.random.default_rng(seed)

    def pick(*choices):
        return choices[rng.integers(len(choices))]

    model = pick(*MODELS)
    shape = pick(1, 2, 7, 40), pick(1, 3, 25)
    y = matrix(model, 0 if model == "dcpoisson" else pick(0, 0.1, 0.8), shape, seed)
    sizes = tuple(pick(None, int(rng.integers(1, min(n, 5) + 1))) for n in shape)
    labels = tuple(rng.integers(3, size=n) for n in shape)
    options = {
        "alpha": rng.uniform(0.1, 3),
        "beta": rng.uniform(0.1, 3),
        "search": pick(*SEARCHES, "auto", "auto"),
        "effort": pick(0.3, 1, 2),
        "runs": pick(None, 1, 4),
        "prune_threshold": pick(2.5, 150, np.inf),
        "prune_after": pick(1, 5),
        "threads": pick(None, 1, 2),
        "seed": int(rng.integers(2**53)),
    } | pick(
        {"init": pick(None, "random", "spectral", labels)},
        {"n_clusters": sizes, "init": pick(None, "spectral")},
        {"max_clusters": sizes},
    )
    storage = pick(np.asarray, np.asfortranarray, sp.csr_array, sp.csc_array, sp.coo_array)
    if storage is sp.coo_array and model != "dcpoisson":
        options["absent"] = "missing"
    report = coblock.r.crosscheck(storage(y), model, **options)
    assert report.identical, report
