"""The ICL as the chain rule gives it: each label and each cell predicted from those before it.

It uses none of the closed forms that the engine does, so it can judge them.
"""

import itertools
import math
from collections import Counter

import numpy as np


def label_prior(labels, concentration):
    k, seen, total = len(set(labels)), Counter(), 0.0
    for i, label in enumerate(labels):
        total += math.log((seen[label] + concentration) / (i + k * concentration))
        seen[label] += 1
    return total


def _urn(cells, n_categories, weight):
    seen, total = Counter(), 0.0
    for i, cell in enumerate(cells):
        total += math.log((seen[cell] + weight) / (i + n_categories * weight))
        seen[cell] += 1
    return total


def _negative_binomials(cells, delta, gamma):
    shape, rate, total = delta, gamma, 0.0
    for cell in cells:
        total += math.lgamma(shape + cell) - math.lgamma(shape) - math.lgamma(cell + 1)
        total += shape * math.log(rate / (rate + 1)) - cell * math.log(rate + 1)
        shape, rate = shape + cell, rate + 1
    return total


def _students(cells, xi, kappa, gamma, delta):
    total = 0.0
    for cell in cells:
        spread = delta * (kappa + 1) / kappa
        total += math.lgamma((gamma + 1) / 2) - math.lgamma(gamma / 2)
        total -= math.log(math.pi * spread) / 2
        total -= (gamma + 1) / 2 * math.log1p((cell - xi) ** 2 / spread)
        delta += kappa * (cell - xi) ** 2 / (kappa + 1)
        xi, kappa, gamma = xi + (cell - xi) / (kappa + 1), kappa + 1, gamma + 1
    return total


def _activities(labels, degrees):
    """Within a cluster, ties pick their node from a Polya urn, where Poisson picks uniformly."""
    total = 0.0
    for cluster in set(labels):
        own = [int(d) for label, d in zip(labels, degrees, strict=True) if label == cluster]
        ends = [node for node, degree in enumerate(own) for _ in range(degree)]
        total += _urn(ends, len(own), 1.0) + len(ends) * math.log(len(own))
    return total


def plain_icl(y, rows, cols, model, prior, alpha=1.0, beta=1.0):
    y, rows, cols = np.asarray(y, float), np.asarray(rows).tolist(), np.asarray(cols).tolist()
    blocks = {}
    for row, line in zip(rows, y.tolist(), strict=True):
        for col, cell in zip(cols, line, strict=True):
            if not math.isnan(cell):
                blocks.setdefault((row, col), []).append(cell)
    n_categories = len({cell for cells in blocks.values() for cell in cells})
    score = {
        "bernoulli": lambda cells: _urn(cells, 2, prior["eta"]),
        "categorical": lambda cells: _urn(cells, n_categories, prior["zeta"]),
        "poisson": lambda cells: _negative_binomials(cells, **prior),
        "dcpoisson": lambda cells: _negative_binomials(cells, **prior),
        "gaussian": lambda cells: _students(cells, **prior),
    }[model]
    total = label_prior(rows, alpha) + label_prior(cols, beta) + sum(map(score, blocks.values()))
    if model == "dcpoisson":
        total += _activities(rows, y.sum(axis=1)) + _activities(cols, y.sum(axis=0))
    return total


def rescore(fit, y, rows=None, cols=None):
    """The plain ICL under the fit's model and prior, of its labels or of others."""
    rows = fit.row_labels if rows is None else rows
    cols = fit.col_labels if cols is None else cols
    return plain_icl(y, rows, cols, fit.model, fit.prior, fit.alpha, fit.beta)


def moves(labels):
    """Every labelling that puts one node in another occupied cluster."""
    for node, cluster in itertools.product(range(len(labels)), np.unique(labels)):
        if cluster != labels[node]:
            yield np.where(np.arange(len(labels)) == node, cluster, labels)


def merges(labels):
    for kept, absorbed in itertools.combinations(np.unique(labels), 2):
        yield np.where(labels == absorbed, kept, labels)


def partitions(n):
    """Every partition of n nodes, once."""
    found = [[0]]
    for _ in range(n - 1):
        found = [[*start, label] for start in found for label in range(max(start) + 2)]
    return found
