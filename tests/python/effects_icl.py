"""The ICL of negbin and ordinal at given estimates, from SciPy's distributions.

Each block is integrated on its own by Gauss-Legendre panels, so it can judge the engine.
"""

import itertools

import numpy as np
from scipy import optimize, special, stats

_FALL = 35  # of the log integrand, beyond which nothing counts
_FLAT = 0.1  # a fall that needs no panel of its own
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(10)


def predictors(fit, covariates=None):
    """Each cell's u."""
    found = fit.parameters
    terms = (found["coefficients"][name] * x for name, x in (covariates or {}).items())
    return found["row_effects"][:, None] + found["col_effects"] + sum(terms)


def _labels(labels, concentration):
    sizes = np.unique(labels, return_counts=True)[1]
    orders = special.gammaln(sizes.sum() + 1) - special.gammaln(sizes + 1).sum()
    weights = np.full(len(sizes), concentration)
    return stats.dirichlet_multinomial.logpmf(sizes, weights, sizes.sum()) - orders


def _negbin(fit):
    size, delta, gamma = fit.parameters["size"], fit.prior["delta"], fit.prior["gamma"]

    def of_block(y, u):
        ways = -np.log(y + size).sum() - special.betaln(size, y + 1).sum()

        def log_density(t):
            odds = np.add.outer(t, u - np.log(size))
            cells = size * special.log_expit(-odds) + y * special.log_expit(odds)
            prior = delta * (t + np.log(gamma)) - gamma * np.exp(t) - special.gammaln(delta)
            return ways + cells.sum(-1) + prior

        return log_density

    return of_block


def _ordinal(fit):
    log_weights, sd, levels = fit.parameters["log_weights"], fit.prior["sd"], fit.categories

    def of_block(y, u):
        ranks = np.searchsorted(levels, y)

        def log_density(t):
            x = np.add.outer(t, u)
            every = (weight + c * x for c, weight in enumerate(log_weights))
            cells = log_weights[ranks] + ranks * x - np.logaddexp.reduce(list(every))
            return cells.sum(-1) - (t / sd) ** 2 / 2 - np.log(2 * np.pi * sd**2) / 2

        return log_density

    return of_block


def _quadrature(log_density):
    """Points t, and the log of each one's share of the integral. Panels double in width."""
    peak = optimize.minimize_scalar(
        lambda t: -log_density(t), bounds=(-60, 60), options={"xatol": 1e-9}
    ).x
    top, edges = log_density(peak), [peak]
    for reach in (-1e-6, 1e-6):
        fall = 0.0
        while fall < _FALL:
            reach *= 2
            fall = top - log_density(peak + reach)
            if fall > _FLAT or abs(reach) > 1:
                edges.append(peak + reach)
    edges = np.sort(edges)[:, None]
    halves = np.diff(edges, axis=0) / 2
    points = edges[:-1] + halves * (1 + _NODES)
    logs = np.array([log_density(panel) for panel in points]) + np.log(halves * _WEIGHTS)
    return points.ravel(), logs.ravel()


class Reference:
    """Scores any labels of `y` at the prior and the estimates of one fit."""

    def __init__(self, fit, y, covariates=None):
        self.fit, self.y, self.u = fit, np.asarray(y, float), predictors(fit, covariates)
        self._of_block = {"negbin": _negbin, "ordinal": _ordinal}[fit.model](fit)
        self._known = {}

    def block(self, in_rows, in_cols):
        """The quadrature of one block, whose rows and columns are given as masks."""
        key = in_rows.tobytes() + in_cols.tobytes()
        if key not in self._known:
            seen = np.outer(in_rows, in_cols) & ~np.isnan(self.y)
            self._known[key] = _quadrature(self._of_block(self.y[seen], self.u[seen]))
        return self._known[key]

    def icl(self, rows=None, cols=None):
        rows = self.fit.row_labels if rows is None else rows
        cols = self.fit.col_labels if cols is None else cols
        total = _labels(rows, self.fit.alpha) + _labels(cols, self.fit.beta)
        for k, g in itertools.product(np.unique(rows), np.unique(cols)):
            total += special.logsumexp(self.block(rows == k, cols == g)[1])
        return total
