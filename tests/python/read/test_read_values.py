"""Numbers, yes and no, missing cells, categories and totals."""

from importlib import resources

import numpy as np
import pytest
from reading import assert_refused, assert_table, dense, notes, read

import coblock

NAMES = ["u", "v"], ["a", "b", "c"]


def table_with(cell, sep=","):
    return "name,a,b,c\nu,4,@,2\nv,0,3,1\n".replace(",", sep).replace("@", cell)


@pytest.mark.parametrize("mark", ["", "NA", "NaN", "nan", "N/A", "n/a", "?", "#N/A", " ", '""'])
def test_missing_marks(mark):
    assert_table(read(table_with(mark)), [[4, np.nan, 2], [0, 3, 1]], *NAMES)


def test_empty_cells_are_counted_and_can_be_zeros():
    content = "name,a,b,c\nu,,NA,2\nv,5,,\n"
    assert '3 empty cells as missing; `empty="zero"`' in notes(read(content))
    assert_table(read(content, empty="zero"), [[0, np.nan, 2], [5, 0, 0]], *NAMES)


@pytest.mark.parametrize(("cell", "mark"), [("-", "-"), ("-99.0", -99), ("n.d.", ["x", "n.d."])])
def test_own_missing_marks(cell, mark):
    assert_table(read(table_with(cell), na_values=mark), [[4, np.nan, 2], [0, 3, 1]], *NAMES)


def test_logical_words_in_any_case():
    table = read("name,a,b,c\nu,TRUE,no,Y\nv,False,yEs,0\n")
    assert_table(table, [[1, 0, 1], [0, 1, 0]], *NAMES)


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        ("1e-3", 0.001),
        ("+.5", 0.5),
        ("\u22127", -7),
        ("1,5", 1.5),
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("1 234", 1234),
        ("1,234,567", 1234567),
        ("0.30000000000000004", 0.1 + 0.2),
    ],
)
def test_spellings_of_numbers(cell, number):
    assert read(table_with(cell, "\t")).values[0, 1] == number


def test_a_comma_that_could_mark_thousands_is_not_guessed():
    content = table_with("1,234", "\t")
    assert_refused(content, "line 2, column 3", "`decimal=")
    assert read(content, decimal=".").values[0, 1] == 1234
    assert read(content, decimal=",").values[0, 1] == 1.234
    assert_refused("name;a;b\nu;1,5;2\nv;2.5;0\n", "line 2, column 2", "line 3, column 2")
    with pytest.warns(UserWarning, match="thousands"):
        read(table_with("1.234", ";"))


@pytest.mark.parametrize("word", ["oops", "#DIV/0!", "1..2", "<5", "yes", "inf", "1e999", "0x10"])
def test_a_stray_word_is_refused_with_its_place(word):
    assert_refused(table_with(word), "line 2, column 3 ('b')", repr(word))


@pytest.mark.parametrize(("row", "column"), list(np.ndindex(4, 4)))
def test_a_stray_word_is_found_anywhere_in_a_bare_matrix(row, column):
    cells = (np.arange(16).reshape(4, 4) * 7 % 5).astype(object)
    cells[row, column] = "oops"
    content = "\n".join(",".join(map(str, line)) for line in cells)
    assert_refused(content, f"line {row + 1}, column {column + 1}", "'oops'")


def test_a_stray_word_among_edges_or_votes():
    assert_refused("ann,fig,oops\nann,pear,2\nbob,fig,3\n", "line 1, column 3", "'oops'")
    assert_refused("name,a,b,c\nu,y,n,y\nv,n,yse,y\n", "line 3, column 3", "'yse'")


def test_numbers_with_units_do_not_become_categories():
    assert_refused("name,a,b\nu,50%,20%\nv,30%,4%\n", "line 2, column 2", "'50%'")


def test_a_table_of_words_is_categorical():
    table = read("name,a,b,c\nu,red,blue,\nv,blue,NA,green\n")
    assert table.levels == ["blue", "green", "red"]
    assert_table(table, [[2, 0, np.nan], [0, np.nan, 1]], *NAMES)
    assert coblock.fit(table, seed=1).model == "categorical"
    assert read(table_with("many"), categorical=True).levels == ["0", "1", "2", "3", "4", "many"]


def test_edges_with_words_are_categories_among_missing_cells():
    table = read("user,item,rating\na,x,good\na,z,bad\nb,x,bad\n")
    assert '`absent="missing"`' in notes(table)
    expected = coblock.icl([["good", "bad"], ["bad", None]], [0, 1], [0, 1])
    assert coblock.icl(table, [0, 1], [0, 1], absent="missing") == expected


def test_the_bundled_votes(votes):
    content = (resources.files("coblock.datasets") / "house-votes-84.csv").read_bytes()
    assert_refused(content, "column 2 ('party')", '`drop="party"`')
    table = read(content, drop="party", empty="zero")
    assert_table(table, votes.y, list(votes.y.index), list(votes.y.columns))
    assert np.isnan(dense(read(content, drop="party"))).sum() == votes.votes.isna().sum().sum()


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("name,a,b\nu,1,2\nv,3,5\nTotal,4,7\n", 'Line 4 .* `drop_rows="Total"`'),
        ("name,a,b\nu,1,2\nv,3,5\nall,4,7\n", "Line 4 .* totals"),
        ("name,a,b,n\nu,1,2,3\nv,3,5,8\n", 'Column 4 .* `drop="n"`'),
        ("1,2,0,5\n3,5,1,1\n4,7,1,6\n", "Line 3 .* totals"),
        ("plant,visitor,visits\na,x,1\nb,x,2\nTotal,,3\n", "Left out line 4, .* totals"),
        ("plant,visitor,visits\na,x,1\nb,x,2\nTotal,all,3\n", "line 4.* totals"),
    ],
)
def test_totals_earn_a_warning(content, warning):
    with pytest.warns(UserWarning, match=warning):
        read(content)
