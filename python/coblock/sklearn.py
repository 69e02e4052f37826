"""coblock as a scikit-learn estimator. It needs the extra: pip install "coblock[sklearn]"."""

from __future__ import annotations

import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import scipy.sparse as sp

try:
    from joblib import effective_n_jobs
    from sklearn.base import BaseEstimator, BiclusterMixin
    from sklearn.utils import check_random_state
    from sklearn.utils.validation import check_is_fitted, validate_data
except ImportError as error:
    raise ImportError(
        'coblock.sklearn needs scikit-learn 1.6 or later: pip install "coblock[sklearn]"'
    ) from error

import coblock
from coblock._input.convert import as_matrix, is_frame
from coblock._input.objects import unwrapped
from coblock._search import Pair
from coblock._table import decoded

__all__ = ["LatentBlockModel"]


class LatentBlockModel(BiclusterMixin, BaseEstimator):
    """Biclustering with the latent block model, which chooses the numbers of clusters itself.

    Parameters not listed here are those of `coblock.fit`. NaN is a missing cell. A frame may have
    columns of several kinds, for the mixed model.

    Parameters
    ----------
    random_state : int, RandomState or None
        An int is the `seed` of `coblock.fit`; otherwise the seed is drawn from the generator.
    n_jobs : int, optional
        The number of threads, as joblib counts them: None is 1, and -1 is all processors. It does
        not change the result.
    explore : bool
        Whether to use `coblock.explore`, which chooses the recoding, the model and a few clusters
        that matter. `search` and the pruning options are then unused.
    recode : str, optional
        By default "none", and with `explore` "auto".

    Attributes
    ----------
    row_labels_, column_labels_ : ndarray
        A column that the mixed model leaves out has the label -1, and is in no bicluster.
    n_clusters_ : (int, int)
        K and G.
    rows_, columns_ : ndarray of bool
        The rows and the columns of each of the K * G biclusters. Block (k, g) is number k * G + g.
    icl_ : float
    fit_ : coblock.Fit
        The whole result, for its plots, hierarchy, tables and `parameters`.

    Examples
    --------
    >>> import numpy as np
    >>> from coblock.sklearn import LatentBlockModel
    >>> X = np.kron(np.eye(2), np.ones((4, 3)))
    >>> model = LatentBlockModel(random_state=0).fit(X)
    >>> model.column_labels_.tolist(), model.predict([[0, 0, 0, 1, 1, 1]]).tolist()
    ([0, 0, 0, 1, 1, 1], [1])
    """

    def __init__(
        self,
        n_clusters: Pair | None = None,
        *,
        model: str | Mapping[str, str] = "auto",
        prior: Mapping[str, Any] | None = None,
        alpha: float = 1.0,
        beta: float = 1.0,
        search: str = "auto",
        effort: float = 1.0,
        runs: int | None = None,
        max_clusters: Pair | None = None,
        init: Any = None,
        absent: str = "zero",
        prune_threshold: float = 150.0,
        prune_after: int = 5,
        random_state: Any = None,
        n_jobs: int | None = None,
        explore: bool = False,
        recode: str | None = None,
    ) -> None:
        self.n_clusters = n_clusters
        self.model = model
        self.prior = prior
        self.alpha = alpha
        self.beta = beta
        self.search = search
        self.effort = effort
        self.runs = runs
        self.max_clusters = max_clusters
        self.init = init
        self.absent = absent
        self.prune_threshold = prune_threshold
        self.prune_after = prune_after
        self.random_state = random_state
        self.n_jobs = n_jobs
        self.explore = explore
        self.recode = recode

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__({"explore": False, "recode": None} | state)  # 0.1.0 had neither

    def fit(
        self, X: Any, y: Any = None, *, covariates: Mapping[str, Any] | None = None
    ) -> LatentBlockModel:
        """Cluster the rows and the columns of `X`; `y` is ignored.

        `covariates`, for negbin and ordinal, are matrices by name, each shaped like `X`.
        """
        options = self.get_params(deep=False)
        del options["random_state"], options["n_jobs"]
        if self.recode is None:
            del options["recode"]
        if options.pop("explore"):
            del options["search"], options["prune_threshold"], options["prune_after"]
        self.fit_ = (coblock.explore if self.explore else coblock.fit)(
            self._validate(X, reset=True),
            seed=self._seed(),
            threads=effective_n_jobs(self.n_jobs),
            progress=False,
            covariates=covariates,
            **options,
        )
        self.row_labels_ = self.fit_.row_labels.copy()
        self.column_labels_ = self.fit_.col_labels.copy()
        self.n_clusters_ = self.fit_.n_clusters
        self.icl_ = self.fit_.icl
        return self

    def fit_predict(
        self, X: Any, y: Any = None, *, covariates: Mapping[str, Any] | None = None
    ) -> np.ndarray:
        """Fit, and return the rows' labels."""
        return self.fit(X, covariates=covariates).row_labels_

    def predict(self, X: Any, *, covariates: Mapping[str, Any] | None = None) -> np.ndarray:
        """The cluster of each row of `X`, taken as an unseen row with these `covariates`."""
        check_is_fitted(self)
        return self.fit_.predict_rows(self._validate(X, reset=False), covariates=covariates)

    # Made on request: with hundreds of clusters a side they would take gigabytes.
    @property
    def rows_(self) -> np.ndarray:
        k, g = self.n_clusters_
        return np.repeat(self.row_labels_ == np.arange(k)[:, None], g, axis=0)

    @property
    def columns_(self) -> np.ndarray:
        k, g = self.n_clusters_
        return np.tile(self.column_labels_ == np.arange(g)[:, None], (k, 1))

    def get_indices(self, i: int) -> tuple[np.ndarray, np.ndarray]:
        """The rows and the columns of bicluster `i`."""
        check_is_fitted(self)
        k, g = self.n_clusters_
        row_cluster, col_cluster = divmod(range(k * g)[i], g)
        return (
            np.flatnonzero(self.row_labels_ == row_cluster),
            np.flatnonzero(self.column_labels_ == col_cluster),
        )

    def get_submatrix(self, i: int, data: Any) -> Any:
        """The cells of `data` in bicluster `i`, as an array; sparse or masked if `data` is."""
        block = np.ix_(*self.get_indices(i))
        if np.ma.isMaskedArray(data):
            return data[block]
        if self.fit_.model == "mixed":
            frame = data.to_pandas() if hasattr(data, "to_pandas") else pd.DataFrame(data)
            return frame.iloc[block[0].ravel(), block[1].ravel()].infer_objects().to_numpy()
        matrix = as_matrix(data, self.model, self.absent)
        if not sp.issparse(matrix.values):
            return decoded(matrix.values[block], matrix.levels)
        stored = matrix.values.tocsr()[block]
        if matrix.levels is None and not matrix.absent_is_missing:
            return stored
        # A sparse array cannot hold text, or say that its other cells are missing.
        stored, cells = stored.tocoo(), np.full(stored.shape, np.nan)
        cells[stored.row, stored.col] = stored.data
        return decoded(cells, matrix.levels)

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        tags.input_tags.allow_nan = True
        tags.input_tags.string = True
        return tags

    def _validate(self, X: Any, reset: bool) -> Any:
        # Only shape and names are checked here. The array that scikit-learn makes is not used:
        # it has no mask, and NaN beside text has become "nan".
        X = unwrapped(X)
        validate_data(
            self,
            X.values if isinstance(X, coblock.Table) else X,
            reset=reset,
            skip_check_array=is_frame(X),
            accept_sparse=True,
            dtype=None,
            ensure_all_finite=False,
        )
        return X

    def _seed(self) -> int:
        if isinstance(self.random_state, numbers.Integral):
            return int(self.random_state)
        return int(check_random_state(self.random_state).randint(2**53, dtype=np.int64))
