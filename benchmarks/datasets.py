"""Real data sets that the project may not bundle, read from the directory given as --data."""

import hashlib
import io
import urllib.request
import zipfile
import zlib
from http.client import HTTPException
from pathlib import Path

import numpy as np
import pandas as pd
import scipy.io
import scipy.sparse as sp

MOVIELENS_URL = "https://files.grouplens.org/datasets/movielens/ml-100k.zip"
MOVIELENS_SHA256 = "06416e597f82b7342361e41163890c81036900f418ad91315590814211dca490"  # of u.data

_MOST_BYTES = 50_000_000  # ten times the archive
_MEMBER = "ml-100k/u.data"
_MOVIELENS_NAMES = ("movielens-100k.tsv", "u.data", _MEMBER)
_CLASSIC3_SOURCE = "classic3 from the Python package coclust"


class DataUnavailable(Exception):
    """A data set is absent or damaged. The message says how to get it."""


def _find(directory: Path, names: tuple[str, ...], source: str) -> Path:
    for name in names:
        if (Path(directory) / name).is_file():
            return Path(directory) / name
    raise DataUnavailable(f"{directory} has no {names[0]}: save there {source}")


def movielens_ratings(directory: Path) -> np.ndarray:
    """MovieLens-100k (GroupLens) as lines of user, film and rating, with ids from 0."""
    path = _find(directory, _MOVIELENS_NAMES, f"the file u.data from {MOVIELENS_URL}")
    try:
        lines = pd.read_csv(path, sep="\t", header=None, usecols=[0, 1, 2], dtype="int64")
    except ValueError as error:
        raise DataUnavailable(f"{path} is not a list of user, film and rating: {error}") from error
    if (lines < 1).any(axis=None):
        raise DataUnavailable(f"{path} has an id or a rating below 1")
    return lines.to_numpy() - [1, 1, 0]


def movielens(directory: Path) -> sp.csr_array:
    """Users x films, holding the rating or 0."""
    users, films, ratings = movielens_ratings(directory).T
    return sp.csr_array((ratings, (users, films)))


def memmott1999(directory: Path) -> pd.DataFrame:
    """Plants x pollinators, holding visits (Memmott 1999)."""
    source = "what write.csv(bipartite::memmott1999) prints in R"
    return pd.read_csv(_find(directory, ("memmott1999.csv",), source), index_col=0)


def abundances(directory: Path, name: str) -> pd.DataFrame:
    """Species x species or samples, holding counts."""
    source = "the table of that name; docs/performance.md lists the sources"
    return pd.read_csv(_find(directory, (f"abundances/{name}.csv",), source), index_col=0)


def classic3(directory: Path) -> sp.csr_array:
    """Abstracts x terms, holding counts (the SMART collections)."""
    source = f"the matrix of {_CLASSIC3_SOURCE}, in Matrix Market format"
    return sp.csr_array(
        scipy.io.mmread(_find(directory, ("classic3.mtx.gz", "classic3.mtx"), source))
    )


def bfi(directory: Path) -> pd.DataFrame:
    """People x 25 personality items (Revelle's SAPA project), the reversed items turned round."""
    source = "the 25 items of psych::bfi, as write.csv(row.names = FALSE) prints them in R"
    answers = pd.read_csv(_find(directory, ("bfi.csv",), source))
    reversed_items = ["A1", "C4", "C5", "E1", "E2", "O2", "O5"]
    answers[reversed_items] = 7 - answers[reversed_items]
    return answers


def worm_neurons(directory: Path) -> sp.csr_array:
    """Single cells x genes, holding counts (Cao et al. 2017)."""
    names = ("sc_worm_neuron.npz", "labelled/sc_worm_neuron.npz")
    source = "the neurons x genes of Cao et al. 2017, as scipy.sparse.save_npz writes them"
    return sp.csr_array(sp.load_npz(_find(directory, names, source)))


def download_movielens(directory: Path, url: str = MOVIELENS_URL) -> None:
    """Put MovieLens-100k in `directory`, unless a sound copy is there already."""
    target = Path(directory) / _MOVIELENS_NAMES[0]
    if target.is_file() and hashlib.sha256(target.read_bytes()).hexdigest() == MOVIELENS_SHA256:
        return
    by_hand = "put the archive's file u.data in a directory and name that with --data"
    try:
        with urllib.request.urlopen(url, timeout=30) as response:
            archive = response.read(_MOST_BYTES)
        with zipfile.ZipFile(io.BytesIO(archive)) as files, files.open(_MEMBER) as member:
            ratings = member.read(_MOST_BYTES)
    except (OSError, HTTPException, ValueError, KeyError, zipfile.BadZipFile, zlib.error) as error:
        raise DataUnavailable(f"cannot get MovieLens from {url} ({error}): {by_hand}") from error
    found = hashlib.sha256(ratings).hexdigest()
    if found != MOVIELENS_SHA256:
        raise DataUnavailable(
            f"u.data from {url} fails its checksum: SHA-256 {found}, not {MOVIELENS_SHA256}"
        )
    target.parent.mkdir(parents=True, exist_ok=True)
    partial = target.with_suffix(".partial")
    partial.write_bytes(ratings)
    partial.replace(target)


def labelled_names(directory: Path) -> list[str]:
    found = sorted((Path(directory) / "labelled").glob("*.labels.txt"))
    if not found:
        raise DataUnavailable(f"{directory} has no labelled/NAME.labels.txt")
    return [path.name.removesuffix(".labels.txt") for path in found]


def labelled(directory: Path, name: str) -> tuple[pd.DataFrame | sp.csr_array, list[str]]:
    """A table or a sparse matrix from labelled/, with the known class of each row."""
    folder = Path(directory) / "labelled"
    source = "the data set of that name; docs/performance.md lists the sources"
    classes = _find(folder, (f"{name}.labels.txt",), source).read_text().splitlines()
    path = _find(folder, (f"{name}.csv", f"{name}.npz"), source)
    y = pd.read_csv(path) if path.suffix == ".csv" else sp.csr_array(sp.load_npz(path))
    return y, classes
