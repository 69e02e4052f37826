"""Bundled data."""

from __future__ import annotations

from dataclasses import dataclass
from importlib import resources

import pandas as pd

__all__ = ["house_votes"]


@dataclass(frozen=True, eq=False, repr=False)
class HouseVotes:
    """What `house_votes` gives."""

    votes: pd.DataFrame
    party: pd.Series
    y: pd.DataFrame

    def __repr__(self) -> str:
        return "House votes of 1984: votes (y, n or missing), y (1 for yes, else 0) and party"


def house_votes() -> HouseVotes:
    """How the 435 members of the US House of Representatives voted on 16 key issues in 1984.

    From the Congressional Quarterly Almanac 1984, compiled by Jeff Schlimmer for the UCI Machine
    Learning Repository ("Congressional Voting Records"), under the licence CC BY 4.0.

    Returns
    -------
    An object with

    votes : DataFrame
        "y", "n", or missing where the member took no position.
    party : Series
        "democrat" or "republican".
    y : DataFrame
        1 for "y" and 0 for everything else, as Wyse, Friel and Latouche analyse it.

    Examples
    --------
    >>> import coblock
    >>> house = coblock.datasets.house_votes()
    >>> house.y.shape, int((house.party == "democrat").sum())
    ((435, 16), 267)
    """
    with (resources.files("coblock.datasets") / "house-votes-84.csv").open("rb") as file:
        votes = pd.read_csv(file, index_col="member")
    party = votes.pop("party")
    return HouseVotes(votes, party, (votes == "y").astype("int64"))
