"""What holds for every fit, over seeded random shapes, models, priors and options."""

import numpy as np
import pytest
import scipy.sparse as sp
from cases import MODELS, PAPER_SEARCHES, bits, planted, random_prior
from plain_icl import merges, moves, rescore

import coblock


def draw_case(seed):
    rng = np.random.default_rng(seed)

    def one_of(*choices):
        return choices[rng.integers(len(choices))]

    model = MODELS[seed % len(MODELS)]
    shape, clusters = rng.integers(1, 16, size=2), rng.integers(1, 5, size=2)
    missing = 0 if model == "dcpoisson" else one_of(0, 0.1, 0.7)
    y, _, _ = planted(model, shape, clusters, missing, one_of(1, 3, 5), seed)
    options = {
        "model": model,
        "prior": one_of(None, random_prior(model, rng)),
        "alpha": one_of(1, 0.3, 4),
        "beta": one_of(1, 0.3, 4),
        "search": one_of("auto", "auto", *PAPER_SEARCHES),
        "runs": one_of(None, 1, 3),
        "max_clusters": one_of(None, None, (3, 4), (40, 2)),
        "init": one_of(None, "random", "spectral"),
        "prune_threshold": one_of(150, 0.01),
        "prune_after": one_of(5, 1),
        "seed": int(rng.integers(2**53)),
    }
    return y, options


@pytest.mark.parametrize("seed", range(120))
def test_a_fit_is_a_local_optimum_with_the_exact_icl(seed):
    y, options = draw_case(seed)
    fit = coblock.fit(y, threads=1, **options)
    assert fit.icl == pytest.approx(rescore(fit, y), rel=1e-9, abs=1e-9)

    for side, labels in (("rows", fit.row_labels), ("cols", fit.col_labels)):
        for other in [*moves(labels), *merges(labels)]:
            assert rescore(fit, y, **{side: other}) <= fit.icl + 1e-6
        _, first_members, sizes = np.unique(labels, return_index=True, return_counts=True)
        assert np.lexsort((first_members, -sizes)).tolist() == list(range(labels.max() + 1))

    assert np.less_equal(fit.n_clusters, options["max_clusters"] or y.shape).all()
    assert bits(coblock.fit(sp.csr_array(y), threads=2, **options)) == bits(fit)
