"""Small data for the plots, reports and files of fits with parts."""

import numpy as np
import pandas as pd

MARKUP, FORMULA = "</script><img src=x>", r"$\nonsense{$"
GROUP = np.arange(36) % 3
PLANTS = [f"plant {i}" for i in range(len(GROUP))]


def traits():
    """Its first column is left out, and its numbers do not stand together."""
    rng = np.random.default_rng(1)
    columns = {
        "seen": pd.date_range("2024-01-01", periods=len(GROUP)),
        "height": np.round(1000 * (1 + GROUP) + rng.normal(0, 50, len(GROUP))),
        "colour": np.array(["red", MARKUP, FORMULA])[GROUP],
        "depth": np.round(rng.normal(-3 * GROUP), 2),
        "woody": GROUP == 1,
    }
    return pd.DataFrame(columns, PLANTS)


def web(n_cols, prefix):
    means = np.array([[9, 0.2], [0.2, 9], [4, 4]])[GROUP][:, np.arange(n_cols) % 2]
    counts = np.random.default_rng(n_cols).poisson(means)
    return pd.DataFrame(counts, PLANTS, [f"{prefix}{j}" for j in range(n_cols)])


def webs():
    """The second lacks six rows."""
    return {"bees": web(8, "b"), "flies": web(6, "f").iloc[6:]}
