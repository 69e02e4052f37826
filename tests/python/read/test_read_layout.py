"""Matrix or edge list, header or data, names or values."""

import numpy as np
import pytest
from reading import assert_refused, assert_table, dense, notes, read

SQUARE = "1,2,3\n4,5,6\n7,8,9\n"


@pytest.mark.parametrize(
    ("content", "row_names", "col_names"),
    [
        ("1,0,1\n0,1,1", None, None),
        ("1.5,2,3\n4,5.5,6", None, None),
        ("y,n,y\nn,n,?", None, None),
        ("r1,1,0,2\nr2,0,3,1", ["r1", "r2"], None),
        ("name,x,y,n\na,1,2,0\nb,3,1,1", ["a", "b"], ["x", "y", "n"]),
        ("x,y,z\n1.5,2,3\n4,5.5,6", None, ["x", "y", "z"]),
        ("site,1,2,3\na,1,0,1\nb,0,0,1", ["a", "b"], ["1", "2", "3"]),
        ("zone,2019,2020,2021\na,1,2,5\nb,4,0,1", ["a", "b"], ["2019", "2020", "2021"]),
        (",0,1,2\n0,1,0,2\n1,0,3,1", ["0", "1"], ["0", "1", "2"]),
        ("id,a,b,c\n7,0,1,1\n3,1,0,0", ["7", "3"], ["a", "b", "c"]),
        ("year,a,b,c\n2001,1,2,0\n2002,4,5,6", ["2001", "2002"], ["a", "b", "c"]),
        ("#OTU ID\ta\tb\tc\no1\t1\t2\t0\no2\t0\t0\t1", ["o1", "o2"], ["a", "b", "c"]),
        ("k;p,1,0,2\nk;q,0,3,1", ["k;p", "k;q"], None),
        ("name,a,b,c,Notes\nu,1,2,0,late\nv,3,1,1,", ["u", "v"], ["a", "b", "c"]),
    ],
)
def test_matrix(content, row_names, col_names):
    table = read(content)
    assert (table.shape, table.row_names, table.col_names) == ((2, 3), row_names, col_names)
    assert isinstance(table.values, np.ndarray)


@pytest.mark.parametrize(
    ("content", "values", "row_names", "col_names"),
    [
        ("a,x\nb,y\na,y", [[1, 1], [0, 1]], ["a", "b"], ["x", "y"]),
        ("% bip\n% 3 2 2\n1 1\n1 2\n2 2", [[1, 1], [0, 1]], [1, 2], [1, 2]),
        ("row,col,value\n10,1,5\n10,2,3\n9,1,1", [[1, 0], [5, 3]], [9, 10], [1, 2]),
        ("weight,target,source\n5,x,a\n2,z,b", [[5, 0], [0, 2]], ["a", "b"], ["x", "z"]),
        ("1::5::4::978300760\n2::5::3::978302109", [[4], [3]], [1, 2], [5]),
        ("1\t5\t4\t9.78E+08\n2\t5\t3\t9.79E+08", [[4], [3]], [1, 2], [5]),
        ("user,item,date\nu,a,2020-01-05\nv,a,2020-02-01", [[1], [1]], ["u", "v"], ["a"]),
        ("user,item\n007,a\n7,a\nNA,b", [[1, 0], [1, 0], [0, 1]], ["007", "7", "NA"], ["a", "b"]),
        ("2.0e+00 1.5e+01\n1.0e+01 1.5e+01", [[1], [1]], [2, 10], [15]),
        ("1,014\t7\n20\t7\n20\t8", [[1, 1], [1, 0]], [20, 1014], [7, 8]),
        ("user,item,Remarks\na,x,late\nb,x,", [[1], [1]], ["a", "b"], ["x"]),
        ("1000000000000,5\n3,5\n3,6", [[1, 1], [1, 0]], [3, 10**12], [5, 6]),
        ("#cat,ann\n#dog,bob\n#dog,ann", [[1, 0], [1, 1]], ["#cat", "#dog"], ["ann", "bob"]),
        ("user,item\na b,u\na\u00a0b,v", [[1, 1]], ["a b"], ["u", "v"]),
    ],
)
def test_edge_list(content, values, row_names, col_names):
    assert_table(read(content), values, row_names, col_names)


def test_three_numeric_columns_need_the_layout():
    assert_refused(SQUARE, '`layout="edges"`', '`layout="matrix"`')
    assert_table(read(SQUARE, layout="matrix"), np.arange(1, 10).reshape(3, 3))
    assert_table(read(SQUARE, layout="edges"), np.diag([3, 6, 9]), [1, 4, 7], [2, 5, 8])


def test_a_long_list_shows_by_itself_which_numbers_are_ids():
    rng = np.random.default_rng(1)
    lines = rng.integers(1, [400, 300, 6], (2000, 3))
    assert dense(read("\n".join(f"{a} {b} {c}" for a, b, c in lines))).sum() == lines[:, 2].sum()
    alike = rng.integers(1, 400, (2000, 3))
    assert_refused("\n".join(f"{a} {b} {c}" for a, b, c in alike), "`layout=")


@pytest.mark.parametrize(
    "content",
    ["ann,plum\nbob,pear\nbob,fig\ncy,pear\ncy,fig", "1,2,3,4\n0,7,1,0\n5,1,0,0\n2,2,0,9"],
)
def test_a_doubtful_first_line_needs_the_header_option(content):
    assert_refused(content, "line 1", "`header=True`", "`header=False`")
    assert read(content, header=False).shape[0] == read(content, header=True).shape[0] + 1


def test_edge_columns_can_be_chosen():
    content = "user,film,stars,minutes\nann,up,5,90\nann,it,3,80\nbob,up,4,20\n"
    names = ["ann", "bob"], ["it", "up"]
    assert_refused(content, "'stars'", "'minutes'", '`values="stars"`')
    assert_table(read(content, values="minutes"), [[80, 90], [0, 20]], *names)
    assert_table(read(content, drop="minutes"), [[3, 5], [0, 4]], *names)
    assert_table(read(content, values=False), [[1, 1], [0, 1]], *names)
    assert_table(read(content, rows=2, cols="user", values=3), [[3, 0], [5, 4]], *names[::-1])
    assert_refused(content, "no column 'star'", "'stars'", values="star")
    assert_refused(content, "different columns", rows=1, cols="user")


def test_matrix_columns_and_rows_can_be_chosen():
    content = "kind,a,name,b,c\nold,1,u,2,0\nold,3,v,4,0\nnew,5,w,7,0\n"
    table = read(content, row_names="name", drop=["kind", 5], drop_rows="v")
    assert_table(table, [[1, 2], [5, 7]], ["u", "w"], ["a", "b"])
    assert read(content, drop="kind,name", row_names=False).col_names == ["a", "b", "c"]
    assert read("id,a,b,c\n7,0,1,1\n3,1,0,0", row_names=False).shape == (2, 4)
    assert_table(read("9,9\n8,8\n1,0\n0,1", skip=2), [[1, 0], [0, 1]])
    assert read("a/b\n1/0\n0/1", sep="/").col_names == ["a", "b"]


def test_repeated_pairs_follow_the_rule_and_are_counted():
    content = "user,item,rating\na,x,1\na,x,4\nb,x,2\n"
    assert dense(read(content)).tolist() == [[5], [2]]
    assert "Repeated pairs (1)" in notes(read(content))
    assert dense(read(content, repeats="max")).tolist() == [[4], [2]]
    assert_refused(content, "a", "x", "2 times", repeats="error")


def test_ids_that_look_like_slips_get_a_note():
    assert "'Apis' and 'apis.'" in notes(read("plant,visitor\nu,Apis\nv,apis.\n"))
    numbered = "user,item\n" + "".join(f"{n},a\n" for n in range(30))
    assert "'#REF!' in line 32, column 1" in notes(read(numbered + "#REF!,a\n"))
    assert "nearly" not in notes(read(numbered))


@pytest.mark.parametrize(
    ("content", "phrases"),
    [
        ("name,a,b\nu,1,2\nv,3\nw,5,6", ["line 3", "column 3 is absent"]),
        ("name,a,b\nu,1,2\nv,3,4,5\nw,5,6", ["line 3", "column 4 is one too many"]),
        ("name,a,b\nu,1\nv,3,4\nw,5,6", ["line 2", "column 3"]),
        ("# remark\n\n1,0,1\n0,1,1,0\n1,1,0,0\n0,0,0,1", ["line 3", "column 4"]),
        ("name,a,b\nu,1,2\nv,3,4\nu,5,6", ["line 4, column 1", "duplicate", "'u'", "line 2"]),
        ("name,a,b\nu,1,2\n,3,4\nw,5,6", ["line 3, column 1", "no name"]),
        ("name,a,,c\nu,1,2,0\nv,3,4,0", ["column 3", "no name"]),
        ("user,item\na,x\n,y\nb,y", ["line 3, column 1", "id is empty"]),
        ("user,item\na,x\nuser,item\nb,y", ["line 3 repeats the header"]),
        ('name,a,b\n"u,1,2\nv,3,4\n', ["line 2", "quote"]),
        ("name,a,b\n", ["no data"]),
        ("", ["no data"]),
        ("# only\n# comments\n", ["no data"]),
    ],
)
def test_a_malformed_table_is_refused_with_its_place(content, phrases):
    assert_refused(content, *phrases)


@pytest.mark.parametrize(
    "options",
    [
        {"layout": "long"},
        {"header": 0},
        {"skip": -1},
        {"empty": 0},
        {"decimal": ";"},
        {"sep": ""},
        {"encoding": "klingon"},
        {"drop": {"a": 1}},
        {"drop": 1.5},
        {"sheet": 1},
        {"repeats": "first"},
        {"rows": 1, "layout": "matrix"},
    ],
)
def test_a_bad_option_is_named(options):
    with pytest.raises((ValueError, TypeError), match=next(iter(options))):
        read("user,item\na,x\nb,y\n", **options)
