"""MovieLens-100k under the Poisson model, with 0 where there is no rating."""

import hashlib

import pandas as pd
import scipy.sparse as sp

import coblock

from .journal import Journal, Result
from .output import new_figure, write_table
from .published import MOVIELENS, beside

_OPTIONS = {"model": "poisson", "runs": 1, "max_clusters": (100, 100), "seed": 0}


def run(journal: Journal, y: sp.csr_array) -> None:
    out = journal.directory
    cells = b"".join(array.astype("<i8").tobytes() for array in (y.indptr, y.indices, y.data))
    name = f"movielens {hashlib.sha256(cells).hexdigest()[:16]}"

    def fit(search: str, gamma: float) -> tuple[coblock.Fit, Result]:
        return journal.fit(name, y, search=search, prior={"delta": 1, "gamma": gamma}, **_OPTIONS)

    ours = {search: fit(search, 1.0)[1] for search in MOVIELENS}
    write_table(beside(MOVIELENS, ours), out, "movielens", "MovieLens: one run, one seed")
    priors = [{"gamma": gamma, **fit("A3", gamma)[1]} for gamma in (0.01, 0.1, 1.0)]
    write_table(pd.DataFrame(priors), out, "movielens-priors", "MovieLens: A3, by prior")

    figure = new_figure(8, 5)
    fit("A3", 1.0)[0].plot("matrix", figure.subplots())
    figure.savefig(out / "movielens-matrix.png")
