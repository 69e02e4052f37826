"""What people run today: their field's embedding, then k-means or Leiden."""

import random
from typing import Any

import igraph
import numpy as np
import pandas as pd
from sklearn.cluster import KMeans
from sklearn.decomposition import PCA, TruncatedSVD
from sklearn.feature_extraction.text import TfidfTransformer
from sklearn.neighbors import NearestNeighbors
from sklearn.preprocessing import normalize

_NEIGHBOURS = 15
_FEW_VALUES = 8  # A column of numbers with no more is taken as categories.


def embedding(y: Any, field: str, seed: int) -> np.ndarray:
    if field == "tables":
        return np.column_stack([_coded(column) for _, column in y.items()]).astype(float)
    if field == "reals":
        return y
    used = y[:, np.flatnonzero(y.sum(axis=0))].astype(float)
    if field == "cells":
        logs = (1e4 * normalize(used, norm="l1")).log1p()
        return PCA(30, svd_solver="arpack", random_state=seed).fit_transform(logs)
    if field != "tf-idf":
        used = TfidfTransformer(sublinear_tf=True).fit_transform(used)
    return normalize(TruncatedSVD(100, random_state=seed).fit_transform(normalize(used)))


def _coded(column: pd.Series) -> Any:
    if pd.api.types.is_numeric_dtype(column) and column.nunique() > _FEW_VALUES:
        return ((column - column.mean()) / column.std()).fillna(0)
    return pd.get_dummies(column)


def k_means(points: np.ndarray, clusters: int, seed: int) -> np.ndarray:
    return KMeans(clusters, n_init=10, random_state=seed).fit_predict(points)


def leiden(points: np.ndarray, seed: int) -> np.ndarray:
    near = NearestNeighbors(n_neighbors=_NEIGHBOURS).fit(points).kneighbors(return_distance=False)
    pairs = np.column_stack([np.repeat(np.arange(len(points)), _NEIGHBOURS), near.ravel()])
    graph = igraph.Graph(len(points), pairs.tolist()).simplify()
    random.seed(seed)  # igraph draws from it
    return np.array(graph.community_leiden("modularity", n_iterations=-1).membership)
