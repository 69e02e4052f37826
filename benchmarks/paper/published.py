"""The paper's own results, for its tables to stand beside ours: ICL, K, G and seconds a run."""

import pandas as pd

from .journal import Result

Published = dict[str, tuple[float, int, int, float]]

VOTES_ONE_SEED: Published = {
    "A0": (-3543.062, 6, 12, 0.62),
    "A1": (-3543.062, 6, 12, 0.56),
    "A2": (-3543.062, 6, 12, 0.62),
    "A3": (-3543.062, 6, 12, 0.56),
}
VOTES_OWN_SEEDS: Published = {
    "A0": (-3546.968, 6, 11, 0.63),
    "A1": (-3543.812, 6, 10, 0.58),
    "A2": (-3537.503, 6, 11, 0.65),
    "A3": (-3537.550, 6, 11, 0.64),
}
MOVIELENS: Published = {
    "A0": (-646597.7, 55, 64, 1098.529),
    "A1": (-646597.7, 55, 64, 368.032),
    "A2": (-646268.2, 56, 62, 525.818),
    "A3": (-646268.2, 56, 62, 160.162),
}


def beside(published: Published, ours: dict[str, Result]) -> pd.DataFrame:
    columns = ["paper icl", "paper K", "paper G", "paper seconds"]
    return pd.DataFrame(
        {"search": search, **ours[search], **dict(zip(columns, figures, strict=True))}
        for search, figures in published.items()
    )
