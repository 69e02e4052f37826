"""Tables whose columns are of several kinds, and the ranks model that their numbers get."""

import json

import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from plain_icl import label_prior, plain_icl
from scipy import stats

import coblock

SIZES = ["small", "medium", "large"]


def table(n=240, seed=0):
    rng = np.random.default_rng(seed)
    kind = rng.integers(3, size=n)

    def mostly(values):
        return np.array(values)[np.where(rng.random(n) < 0.9, kind, rng.integers(3, size=n))]

    frame = pd.DataFrame(
        {
            "id": [f"plant {i}" for i in range(n)],
            "height": rng.normal(100 + 40 * kind, 8),
            "mass": np.exp(rng.normal(-3.0 * kind)),
            "colour": mostly(["red", "blue", "white"]),
            "size": pd.Categorical(mostly(SIZES), SIZES, ordered=True),
            "woody": mostly([True, False, False]),
            "petals": mostly([4, 5, 8]),
            "plot": pd.Categorical(mostly([30, 10, 20])),
            "seen": pd.date_range("2020-01-01", periods=n),
            "site": "north",
            "notes": np.nan,
            "line": np.arange(n) + 1,
        }
    )
    return frame, kind


@pytest.fixture(scope="module")
def fitted():
    frame, kind = table()
    return frame, kind, coblock.fit(frame, seed=1)


def test_each_column_gets_a_model_or_a_note(fitted):
    frame, kind, fit = fitted
    assert fit.model == "mixed"
    assert coblock.nmi(fit.row_labels, kind) > 0.95
    assert {name: (part.model, part.col_names) for name, part in fit.parts.items()} == {
        "numbers": ("ranks", ["height", "mass"]),
        "colour": ("categorical", ["colour"]),
        "size": ("categorical", ["size"]),
        "binary": ("bernoulli", ["woody"]),
        "petals": ("categorical", ["petals"]),
        "plot": ("categorical", ["plot"]),
    }
    assert fit.parts["size"].categories == SIZES
    assert list(frame.columns[fit.col_labels < 0]) == ["id", "seen", "site", "notes", "line"]
    text = fit.summary().text()
    for words in ("id, because it has more than", "seen, because it holds dates", "height, mass"):
        assert words in text
    assert coblock.icl(frame, fit.row_labels, fit.col_labels) == fit.icl


def scores_and_variances(column):
    """By SciPy's truncated normal."""
    low, high = (stats.rankdata(column, end) for end in ("min", "max"))
    ends = stats.norm.ppf((low - 1) / len(column)), stats.norm.ppf(high / len(column))
    mean, variance = stats.truncnorm.stats(*ends)
    alone = stats.norm.ppf((low - 0.5) / len(column))
    return np.where(low == high, alone, mean), np.where(low == high, 0, variance)


def test_ranks_are_gaussian_on_normal_scores():
    rng = np.random.default_rng(1)
    y, rows, cols = rng.standard_cauchy((300, 3)), rng.integers(3, size=300), [0, 0, 1]
    scores = np.transpose([scores_and_variances(column)[0] for column in y.T])
    prior = {"xi": 0, "kappa": 0.3, "gamma": 3, "delta": 1}
    expected = plain_icl(scores, rows, cols, "gaussian", prior)
    assert coblock.icl(y, rows, cols, "ranks") == pytest.approx(expected, rel=1e-11)


def test_equal_values_bring_the_variance_of_their_slice():
    y = np.random.default_rng(2).poisson(2, (200, 1))
    scores, variances = scores_and_variances(y[:, 0])
    # In one block the variances only add to the squares, as a larger delta does.
    delta = 1 + variances.sum()
    prior = {"xi": 0, "kappa": 0.3, "gamma": 3, "delta": delta}
    expected = plain_icl(scores[:, None], [0] * 200, [0], "gaussian", prior) - 1.5 * np.log(delta)
    assert coblock.icl(y, [0] * 200, [0], "ranks") == pytest.approx(expected, rel=1e-10)
    found = [coblock.fit(y, "ranks", search=s, runs=1, seed=1).icl for s in ("A0", "A1")]
    assert found[0] == found[1]


def test_order_units_and_outliers_change_no_icl(fitted):
    frame, _, fit = fitted
    rows = np.random.default_rng(3).integers(4, size=len(frame))
    cols = pd.Series(fit.col_labels, frame.columns)
    changed = frame.assign(height=np.exp(frame.height / 9), mass=np.log(frame.mass))
    changed.loc[changed.mass.idxmax(), "mass"] = 1e12
    changed = changed[frame.columns[::-1]]
    before = coblock.icl(frame, rows, cols)
    assert coblock.icl(changed, rows, cols[changed.columns]) == pytest.approx(before, rel=1e-13)


@pytest.mark.parametrize("n", [40, 400, 4000])
def test_independent_columns_are_one_cluster(n):
    rng = np.random.default_rng(n)
    frame = pd.DataFrame(
        {
            "skewed": rng.lognormal(0, 3, n),
            "heavy": rng.standard_cauchy(n),
            "two humps": rng.normal(9 * rng.integers(2, size=n)),
            "mostly zero": rng.exponential(size=n) * (rng.random(n) < 0.3),
            "counts": rng.poisson(6, n),
            "rare": rng.random(n) < 0.1,
            "letters": rng.choice(list("abcde"), n),
        }
    )
    assert coblock.fit(frame, "mixed", seed=1).n_clusters[0] == 1


def test_missing_cells_are_imputed_in_their_own_terms():
    frame, kind = table(seed=4)
    names = ["height", "mass", "colour", "size", "woody", "petals", "plot"]
    gappy = frame.astype({"woody": float})
    for i, name in enumerate(names):
        gappy[name] = gappy[name].mask(np.arange(len(frame)) % 20 == i)
    fit = coblock.fit(gappy, seed=1)
    for i, name in enumerate(names):
        rows = np.arange(i, len(frame), 20)
        found = fit.expected(rows, frame.columns.get_loc(name))
        if name in ("colour", "size", "plot"):
            typical = frame.groupby(kind)[name].agg(lambda cells: cells.mode()[0])
            assert np.mean(found == typical.to_numpy()[kind[rows]]) > 0.9
        else:
            typical = frame[name].astype(float).groupby(kind).median().to_numpy()[kind[rows]]
            assert np.median(np.abs(found - typical) / (typical + (name == "woody"))) < 0.25
    both = fit.expected(0, [0, 1, 3])
    assert np.isnan(both[0]) and isinstance(both[1], float) and isinstance(both[2], str)


def test_blocks_are_in_the_users_units(fitted):
    frame, _, fit = fitted
    blocks = fit.blocks()
    heights = blocks[blocks.column == "height"]
    medians = frame.height.groupby(fit.row_labels).median().to_numpy()
    assert heights["mean"].to_numpy() == pytest.approx(medians, rel=0.04)
    assert (heights.lower < heights["mean"]).all() and (heights["mean"] < heights.upper).all()
    colours = blocks[blocks.part == "colour"].set_index(["row_cluster", "category"])["mean"]
    counts = pd.crosstab(fit.row_labels, frame.colour) + 1
    assert colours.to_numpy() == pytest.approx(counts.div(counts.sum(axis=1), axis=0).stack())


def test_new_rows_come_as_the_user_has_them(fitted):
    _, kind, fit = fitted
    new, new_kind = table(60, seed=5)
    cluster_of = pd.Series(fit.row_labels).groupby(kind).median().to_numpy()
    found = fit.predict_rows(new)
    assert np.mean(found == cluster_of[new_kind]) > 0.95
    as_text = new.drop(columns=["id", "seen"]).astype({"size": str}).iloc[:, ::-1]
    assert fit.predict_rows(as_text).tolist() == found.tolist()
    assert fit.predict_rows(new.iloc[7]).tolist() == [found[7]]
    far = fit.predict_rows(new.assign(height=1e9, petals=90), True)
    assert (far == fit.predict_rows(new.assign(height=1e3, petals=8), True)).all()
    for bad, message in [
        (new.drop(columns="mass"), "lacks columns of the fit: 'mass'"),
        (new.assign(colour="green"), "'green' at row 1, column 4 .* unseen category"),
        (new.assign(height="tall"), "'tall' at row 1, column 2 .* fitted as numbers"),
    ]:
        with pytest.raises(ValueError, match=message):
            fit.predict_rows(bad)


def test_a_dict_overrides_the_model_of_some_columns(fitted):
    frame = fitted[0][["height", "mass", "petals", "size", "line"]]
    model = {"height": "gaussian", "mass": "gaussian", "petals": "poisson", "line": "poisson"}
    fit = coblock.fit(frame, model, prior={"height": {"kappa": 0.1}}, seed=1)
    parts = fit.parts
    assert [part.col_names for part in parts.values()] == [
        ["height"],
        ["mass"],
        ["petals", "line"],
        ["size"],
    ]
    assert parts["height"].prior["kappa"] == 0.1
    coded = frame.assign(size=frame["size"].cat.codes)
    total = -3 * label_prior(fit.row_labels.tolist(), 1)
    for part in parts.values():
        cells = coded[part.col_names]
        total += plain_icl(cells, fit.row_labels, part.col_labels, part.model, part.prior)
    assert fit.icl == pytest.approx(total, rel=1e-11)
    assert coblock.fit(frame, {"size": "ordinal"}, seed=1).parts["size"].categories == SIZES


def test_accepted_frames_keep_their_model_and_get_advice(fitted):
    frame = fitted[0]
    for cols, model in [(["height", "mass"], "gaussian"), (["colour", "size"], "categorical")]:
        fit = coblock.fit(frame[cols], seed=1)
        assert fit.model == model
        assert 'model="mixed"' in fit.summary().note
    rng = np.random.default_rng(6)
    for alike in (rng.normal(size=(80, 6)), rng.poisson(3, (80, 6)), rng.choice(SIZES, (80, 6))):
        assert "mixed" not in coblock.fit(pd.DataFrame(alike), seed=1).summary().note


def test_text_with_too_many_categories_to_pool_is_mixed():
    frame = table(300)[0][["id", "colour"]]
    assert list(coblock.fit(frame, seed=1).parts) == ["colour"]


def test_so_are_factors_of_numbers():
    frame = pd.DataFrame(np.arange(40)[:, None] % 4 + 10 * np.arange(65)).astype("category")
    assert coblock.fit(frame.iloc[:, :64], effort=0.01, seed=1).model == "categorical"
    assert len(coblock.fit(frame, effort=0.01, seed=1).parts) == 65


def test_a_hash_is_a_name_unless_all_columns_are_numbers():
    frame = table()[0][["height", "colour"]].assign(hash=2**60 + 1 + 7 * np.arange(240))
    assert "Left out: hash, because" in coblock.fit(frame, seed=1).summary().note
    with pytest.raises(ValueError, match="too large to be held exactly"):
        coblock.fit(frame[["height", "hash"]])


def test_measurements_that_lie_apart_get_advice_unless_they_form_column_clusters():
    rng = np.random.default_rng(7)
    for centres, advised in [([0, 4, 8, 12], True), ([0, 0, 12, 12], False)]:
        frame = pd.DataFrame(rng.normal(centres, size=(100, 4)), columns=list("abcd"))
        assert ('model="mixed"' in coblock.fit(frame, seed=1).summary().note) == advised


def test_a_table_has_no_absent_cells_and_takes_no_covariates(fitted):
    frame, _, fit = fitted
    assert coblock.fit(frame, absent="missing", seed=1)._data["absent"] == "zero"
    with pytest.raises(ValueError, match="the fitted table has none"):
        fit.predict_rows(frame, covariates={"x": np.ones(frame.shape)})


def test_numbers_that_one_word_made_text_are_named():
    frame = table()[0][["height", "mass"]].astype({"mass": str})
    frame.loc[3, "mass"] = "n/a"
    assert "mass, because its numbers are text, beside 'n/a'" in coblock.fit(frame).summary().note


def test_arrays_and_lists_are_tables_too(fitted):
    frame = fitted[0][["height", "petals", "colour"]]
    expected = coblock.fit(frame, seed=1).icl
    assert coblock.fit(frame.to_numpy(), "mixed", seed=1).icl == expected
    assert coblock.fit(frame.to_numpy().tolist(), "mixed", seed=1).icl == expected
    numbers = frame.iloc[:, :2]
    fit = coblock.fit(numbers.to_numpy(), "mixed", seed=1)
    assert fit.icl == coblock.fit(numbers, "mixed", seed=1).icl


def test_a_mixed_fit_takes_the_second_format_and_opens_whole(fitted, tmp_path):
    frame, _, fit = fitted
    fit.save(tmp_path / "fit.json")
    assert json.loads((tmp_path / "fit.json").read_text())["format_version"] == 2
    copy = coblock.load(tmp_path / "fit.json")
    assert copy.summary().text() == fit.summary().text()
    assert (copy.predict_rows(frame, True) == fit.predict_rows(frame, True)).all()


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        (lambda f: f[["id", "site"]], {"model": "mixed"}, "no column that can be fitted"),
        (lambda f: f, {"model": {"weight": "gaussian"}}, "names the column 'weight'"),
        (lambda f: f, {"model": {"colour": "poisson"}}, "at row 1, column 4 "),
        (lambda f: f, {"model": {"mass": "poisson"}}, "at row 1, column 3 .* only counts"),
        (lambda f: f, {"model": {"mass": "normal"}}, "model must be"),
        (lambda f: f, {"model": {"seen": "gaussian"}}, "'seen' cannot be fitted: it holds dates"),
        (lambda f: f.assign(mass=f.mass.mask(f.line == 2, np.inf)), {}, "row 2, column 3 "),
        (lambda f: f, {"covariates": {"x": np.ones((240, 12))}}, "covariates need"),
        (lambda _: sp.eye_array(4), {"model": "mixed"}, "y is sparse"),
        (lambda _: sp.eye_array(4), {"model": "ranks"}, "cannot keep y sparse"),
    ],
)
def test_bad_input_is_named(fitted, change, options, message):
    with pytest.raises(ValueError, match=message):
        coblock.fit(change(fitted[0]), **options)
