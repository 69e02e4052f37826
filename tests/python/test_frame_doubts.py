"""Frames that are not the matrix that they are taken for, and `from_edges` of a whole frame."""

import numpy as np
import pandas as pd
import polars as pl
import pytest

import coblock


def ratings(seed=1):
    rng = np.random.default_rng(seed)
    users, items = np.divmod(rng.permutation(30 * 20)[:200], 20)
    return pd.DataFrame({"user": users, "item": items, "rating": rng.integers(1, 6, 200)})


def score(y, **options):
    return coblock.icl(y, np.zeros(y.shape[0]), np.zeros(y.shape[1]), **options)


LONG = ratings()
WIDE = LONG.pivot(index="user", columns="item", values="rating").fillna(0)
FORMS = {
    "named": LONG,
    "unnamed": pd.DataFrame(LONG.to_numpy()),
    "texts": LONG.astype({"user": "category"}).assign(item=LONG["item"].map("i{:02}".format)),
    "reordered": LONG.assign(timestamp=10**9 + LONG.index)[["rating", "timestamp", "user", "item"]],
    "numbered": LONG.set_axis(["wer", "was", "wie"], axis=1).reset_index(),
    "polars": pl.from_pandas(LONG),
}


@pytest.mark.parametrize("form", FORMS)
def test_an_edge_list_is_warned_of_and_from_edges_takes_it_whole(form):
    with pytest.warns(UserWarning, match=r"edge list.*from_edges\(y\)") as caught:
        coblock.fit(FORMS[form], seed=1, effort=0.05)
    assert [warning.filename for warning in caught] == [__file__]
    table = coblock.from_edges(FORMS[form])
    np.testing.assert_array_equal(table.values.toarray(), WIDE)
    assert table.absent == "missing"


def test_the_values_of_a_whole_frame_can_be_chosen():
    frame = LONG.rename(columns={"rating": "stars"}).assign(minutes=LONG.index + 0.5)
    with pytest.raises(ValueError, match="'stars' and 'minutes' could each"):
        coblock.from_edges(frame)
    with pytest.warns(UserWarning, match=r'from_edges\(y, values="stars"\)'):
        score(frame)
    np.testing.assert_array_equal(coblock.from_edges(frame, values="stars").values.toarray(), WIDE)
    np.testing.assert_array_equal(
        coblock.from_edges(frame, values=False).values.toarray(), WIDE > 0
    )
    with pytest.raises(ValueError, match="values must name one column"):
        coblock.from_edges(frame, values="star")
    with pytest.raises(TypeError, match="cols is needed"):
        coblock.from_edges([1, 2])
    with pytest.raises(ValueError, match="two columns of ids"):
        coblock.from_edges(frame[["user"]])


def test_a_model_that_cannot_take_the_ids_names_from_edges_too():
    with pytest.raises(ValueError, match=r"from_edges\(y\)"):
        coblock.fit(FORMS["texts"], "poisson")


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"margins_name": "both"},
        {"normalize": "index"},
        {"values": LONG["rating"], "aggfunc": "mean"},
    ],
)
def test_margins_are_warned_of(options):
    with pytest.warns(UserWarning, match="row '(All|both)'.* totals"):
        score(pd.crosstab(LONG["user"], LONG["item"], margins=True, **options))


def test_summaries_and_ids_are_warned_of():
    with pytest.warns(UserWarning, match="row '__no_feature' and row '__ambiguous' look"):
        score(WIDE.rename({28: "__no_feature", 29: "__ambiguous"}))
    answers = WIDE.add_prefix("q").sample(frac=1, random_state=1)
    answers = answers.rename_axis("participant").reset_index()
    for frame in (answers, answers.assign(sex=["m", "w"] * 15)):
        with pytest.warns(UserWarning, match="'participant' looks like ids"):
            coblock.fit(frame, seed=1, effort=0.05)
    with pytest.warns(UserWarning, match=r'from_edges\(y\["b"\]\)'):
        coblock.fit({"a": np.ones((200, 2)), "b": LONG}, seed=1, effort=0.05)


def test_plain_matrices_and_declared_variables_get_no_warning(recwarn):
    rng = np.random.default_rng(1)
    for _ in range(300):
        shape = rng.choice([8, 30, 400]), rng.integers(2, 7)
        y = rng.poisson(rng.choice([0.5, 5, 50, 5000]), shape)
        score(pd.DataFrame(y).add_prefix("sp"))
    coblock.fit(LONG, "mixed", seed=1, effort=0.05)
    score(coblock.Table(LONG))
    assert not recwarn.list
