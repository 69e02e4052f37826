"""Both languages warn alike of a doubtful frame, and make one matrix of a whole edge list."""

import numpy as np
import pandas as pd
import pytest

import coblock

RNG = np.random.default_rng(1)
USERS, ITEMS = np.divmod(RNG.permutation(120)[:80], 10)
STARS = RNG.integers(1, 6, 80)
LONG = pd.DataFrame({"user": USERS, "item": ITEMS, "rating": STARS})
SETUP = "long <- data.frame(user = users, item = items, rating = stars)\n"
EDGE_LISTS = {
    "long": LONG,
    "long[3:1]": LONG.iloc[:, ::-1],
    "setNames(long, c('a', 'b', 'c'))": LONG.set_axis(list("abc"), axis=1),
    "transform(long, item = paste0('i', item))": LONG.assign(item="i" + LONG["item"].astype(str)),
}
OTHERS = {
    "addmargins(table(users, items))": pd.crosstab(USERS, ITEMS, margins=True, margins_name="Sum"),
    "data.frame(subject = 80:1 * 3, a = users, b = stars)": pd.DataFrame(
        {"subject": np.arange(80, 0, -1) * 3, "a": USERS, "b": STARS}
    ),
}


@pytest.mark.parametrize("code", EDGE_LISTS | OTHERS)
def test_same_warning(in_r, code):
    with pytest.warns(UserWarning) as caught:
        coblock.fit((EDGE_LISTS | OTHERS)[code], seed=1, effort=0.05)
    attempt = f"{SETUP}tryCatch(lbm_fit({code}), coblock_warning = conditionMessage)"
    (message,) = in_r(attempt, users=USERS, items=ITEMS, stars=STARS)
    as_in_python = message.replace("lbm_", "").replace(" = ", "=").replace("row names", "index")
    assert [as_in_python] == [str(warning.message) for warning in caught]


@pytest.mark.parametrize("code", EDGE_LISTS)
def test_same_matrix(in_r, code):
    theirs = in_r(
        f"{SETUP}as.matrix(lbm_from_edges({code}))", users=USERS, items=ITEMS, stars=STARS
    )
    np.testing.assert_array_equal(theirs, coblock.from_edges(EDGE_LISTS[code]).values.toarray())
    assert theirs.sum() == STARS.sum()
