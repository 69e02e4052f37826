import numpy as np
import pandas as pd
import pytest

import coblock


def cells(table):
    return table.values.toarray().tolist()


def test_ids_are_labels_and_each_side_has_its_own():
    table = coblock.from_edges([10**12, 3, 3], [3, 3, -1])
    assert (table.row_names, table.col_names) == ([3, 10**12], [-1, 3])
    assert cells(table) == [[1, 1], [0, 1]]


def test_texts_are_ordered_by_code_point_and_never_converted():
    ids = ["7", "007", "NA", "b", "B", "北京", "é", "", "10"]
    assert coblock.from_edges(ids, [1] * len(ids)).row_names == sorted(ids)


@pytest.mark.parametrize("kind", [list, np.array])
def test_ids_beyond_doubles_stay_apart(kind):
    ids = [2**62 + 1, 2**62, 5]
    assert coblock.from_edges(kind(ids), ["a"] * 3).row_names == sorted(ids)


@pytest.mark.parametrize(
    "kind", [tuple, np.array, pd.Series, pd.Index, lambda ids: pd.Categorical(ids, ["z", "b", "a"])]
)
def test_any_sequence(kind):
    table = coblock.from_edges(
        kind(["b", "a", "b"]), range(3), pd.Series([2, None, 0], dtype="Int8")
    )
    assert table.row_names == ["a", "b"]
    np.testing.assert_array_equal(cells(table), [[0, np.nan, 0], [2, 0, 0]])


@pytest.mark.parametrize("rule", ["sum", "mean", "max", "min"])
def test_repeats_agree_with_a_pivot_table_in_any_order(rule):
    rng = np.random.default_rng(1)
    edges = pd.DataFrame(rng.integers(8, size=(200, 2))).assign(value=rng.normal(size=200))
    expected = edges.pivot_table("value", 0, 1, rule, fill_value=0)
    tables = [
        coblock.from_edges(lines[0], lines[1], lines.value, repeats=rule)
        for lines in (edges, edges.sample(frac=1, random_state=1))
    ]
    np.testing.assert_allclose(cells(tables[0]), expected, atol=1e-12)
    assert cells(tables[0]) == cells(tables[1])


def test_default_rules():
    rows, cols = ["a", "a", "b"], ["x", "x", "x"]
    assert cells(coblock.from_edges(rows, cols)) == [[1], [1]]
    assert cells(coblock.from_edges(rows, cols, repeats="sum")) == [[2], [1]]
    assert cells(coblock.from_edges(rows, cols, [2, 3, 1])) == [[5], [1]]
    assert "added up" in coblock.from_edges(rows, cols, [2, 3, 1]).notes[0]


def test_a_listed_zero_is_observed():
    table = coblock.from_edges(["a", "b", "b"], ["x", "x", "y"], [0, 1, 1])
    expected = coblock.icl([[0, None], [1, 1]], [0, 1], [0, 0])
    assert coblock.icl(table, [0, 1], [0, 0], absent="missing") == expected


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((["a", "b"], ["x"]), "rows has 2, cols has 1"),
        (([], []), "empty"),
        ((["a", None], ["x", "y"]), "rows has no id for edge 2"),
        ((["a", "b"], [1.0, np.inf]), "cols must be finite"),
        ((["a", 1], ["x", "y"]), "all texts or all numbers"),
        ((["a", "b"], ["x", "y"], [1, "2"]), "edge 2"),
        (("ab", "xy"), "rows must be a sequence"),
        ((np.ones((2, 2)), [1, 2]), "one dimension"),
        ((["ann", "ann"], ["fig", "fig"], None, "error"), "ann.*fig.*2 times"),
        ((["ann", "ann"], ["fig", "fig"], [1, 2], "once"), "ann.*fig.*1 and 2"),
        ((["a"], ["x"], None, "last"), "repeats"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises((ValueError, TypeError), match=message):
        coblock.from_edges(*arguments)
