"""Workbooks and Matrix Market files."""

import gzip
import io
import re
import zipfile

import numpy as np
import openpyxl
import pytest
import scipy.io
import scipy.sparse as sp
from reading import assert_refused, assert_table, notes, read

BANNER = "%%MatrixMarket matrix coordinate real general\n"


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def test_workbook_cells_of_every_type():
    rows = [["Our survey"], [], [None, "a", 2020, "c"], [7, 0.0, True, None], ["007", "1", 0, "NA"]]
    expected = [[0, 1, np.nan], [1, 0, np.nan]]
    assert_table(read(workbook(data=rows)), expected, ["7", "007"], ["a", "2020", "c"])


def test_the_first_sheet_with_a_table_is_read_unless_another_is_named():
    content = workbook(about=[["Read me"]], one=[[1, 0], [0, 1]], two=[[1, 1], [0, 0]])
    assert_table(read(content), [[1, 0], [0, 1]])
    assert "'two'" in notes(read(content))
    for sheet in ("two", 3):
        assert_table(read(content, sheet=sheet), [[1, 1], [0, 0]])
    assert_refused(content, "no sheet 'three'", "'one'", sheet="three")


def with_results(content, results):
    """openpyxl stores no results, so they are written into the sheet's XML."""
    edited = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(edited, "w") as new:
        for name in old.namelist():
            part = old.read(name).decode()
            for formula, result in results.items():
                kind = "str" if isinstance(result, str) else "n"
                stored = f' t="{kind}"><f>{formula}</f><v>{result}</v></c>'
                part = re.sub(f"><f>{formula}</f>.*?</c>", stored, part)
            new.writestr(name, part)
    return edited.getvalue()


@pytest.mark.parametrize(
    ("rows", "place"),
    [
        ([["name", "a", "b"], ["u", 1, 2], ["v", 3, "=B3+1"]], "row 3, column 3"),
        ([["name", "a", "b"], ["u", "=X1", "=X2"], ["v", "=X2", "=X1"]], "row 2, column 2"),
        ([["=X1", "=X2", "=X3"], ["=Y1", "=Y2", "=Y3"], ["=Z1", "=Z2", "=Z3"]], "row 1, column 1"),
        ([["name", "a", "b"], ["u", "low", "high"], ["v", "high", "=B2"]], "row 3, column 3"),
        ([["name", "a", "=X1"], ["u", 1, 2], ["v", 3, 4]], "row 1, column 3"),
        ([["Title"], [], [None, "name", "a", "b"], [None, "=X1", 1, 2]], "row 4, column 2"),
        ([["user", "item"], ["ann", "pear"], ["bo", "=X1"]], "row 3, column 2"),
        ([["user", "item", "weight"], ["ann", "pear", "=X1"]], "row 2, column 3"),
    ],
)
@pytest.mark.parametrize("categorical", [False, True])
def test_a_formula_without_a_result_is_refused(rows, place, categorical):
    content = workbook(data=rows)
    assert_refused(content, place, "formula with no stored result", categorical=categorical)


def test_a_formula_that_is_left_out_needs_no_result():
    rows = [["=TODAY()"], [], ["name", "a", "b", "all"], ["u", 1, 2, "=X1"], ["v", 3, 5, "=X2"]]
    content = workbook(data=[*rows, ["sum", "=X3", "=X4", "=X5"]])
    table = read(content, drop="all", drop_rows="sum")
    assert_table(table, [[1, 2], [3, 5]], ["u", "v"], ["a", "b"])


def test_a_formula_gives_its_stored_result():
    content = workbook(data=[["name", "a", "b"], ["=X1", "=X2", "=X3"], ["v", "=X4", 4]])
    content = with_results(content, {"X1": "=u", "X2": 1.125, "X3": "", "X4": 3})
    assert_table(read(content), [[1.125, np.nan], [3, 4]], ["=u", "v"], ["a", "b"])


@pytest.mark.parametrize("decimal", [None, ","])
def test_the_decimal_mark_applies_to_text_cells_only(decimal):
    rows = [["name", "a", "b", "c"], ["u", 1.125, "1,5", "=X1"], ["v", 0.5, "1.125", 1e-7]]
    content = with_results(workbook(data=[["Survey"], [], *rows]), {"X1": 2.375})
    wanted = [[1.125, 1.5, 2.375], [0.5, 1125, 1e-7]]
    assert_table(read(content, decimal=decimal), wanted, ["u", "v"], ["a", "b", "c"])
    edges = workbook(data=[["user", "item", "weight"], ["u", "a", 1.125], ["u", "b", "1,5"]])
    assert_table(read(edges, decimal=decimal), [[1.125, 1.5]], ["u"], ["a", "b"])


def test_a_numeric_cell_does_not_settle_the_mark_of_a_text():
    content = workbook(data=[["name", "a", "b"], ["u", 0.5, "1,234"], ["v", 1, 2]])
    assert_refused(content, "row 2, column 3", "thousands or decimals")


@pytest.mark.parametrize("mark", [-9.999, "-9.999", "-9,999"])
def test_a_numeric_cell_can_be_marked_missing_beside_decimal_commas(mark):
    content = workbook(data=[["name", "a", "b"], ["u", -9.999, "1,5"]])
    assert_table(read(content, na_values=mark), [[np.nan, 1.5]], ["u"], ["a", "b"])


def test_a_number_that_marks_missing_cells_has_no_decimal_mark():
    table = read("name;a;b\nu;-9,999;-9999\n", na_values=-9.999, decimal=",")
    assert_table(table, [[np.nan, -9999]], ["u"], ["a", "b"])


def test_a_damaged_workbook():
    assert_refused(workbook(data=[[1, 0], [0, 1]])[:-300], "damaged")


@pytest.mark.parametrize("storage", [np.array, sp.coo_array])
@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric"])
def test_matrix_market_as_scipy_writes_it(storage, symmetry):
    y = np.random.default_rng(1).poisson(0.8, (5, 5)) / 4
    y = {"general": y[:, :3], "symmetric": y + y.T, "skew-symmetric": y - y.T}[symmetry]
    content = io.BytesIO()
    scipy.io.mmwrite(content, storage(y), comment="a remark", symmetry=symmetry)
    assert_table(read(gzip.compress(content.getvalue())), y)


@pytest.mark.parametrize("opening", ["%", "% ", "%%%", "\n %", "% from a script\n\n%%"])
def test_the_size_line_under_any_banner_is_no_edge(opening):
    content = opening + BANNER.lstrip("%") + "3 2 2\n1 1 5\n2 2 7\n"
    assert_table(read(content), [[5, 0], [0, 7], [0, 0]])


def test_a_comment_about_matrix_market_is_no_banner():
    assert_table(read("% MatrixMarket was the source\n1,0\n0,1\n"), [[1, 0], [0, 1]])


@pytest.mark.parametrize("decimal", [None, ","])
def test_a_point_in_matrix_market_never_marks_thousands(decimal):
    assert_table(read(BANNER + "1 2 2\n1 1 1.250\n1 2 2,5\n", decimal=decimal), [[1.25, 2.5]])
    dense = BANNER.replace("coordinate", "array") + "1 2\n1.250\n0.5\n"
    assert_table(read(dense, decimal=decimal), [[1.25, 0.5]])


def test_matrix_market_keeps_empty_rows_and_columns():
    pattern = "%%MatrixMarket matrix coordinate pattern general\n3 2 1\n2 1\n"
    assert_table(read(pattern), [[0, 0], [1, 0], [0, 0]])
    assert_table(read(BANNER + "1 2 0\n"), [[0, 0]])


@pytest.mark.parametrize(
    ("content", "phrases"),
    [
        (BANNER + "2 2 2\n1 1 5\n", ["promises 2", "cut short"]),
        (BANNER + "2 2 1\n3 1 5\n", ["line 3, column 1", "from 1 to 2"]),
        (BANNER + "2 2 1\n1 0 5\n", ["line 3, column 2"]),
        (BANNER + "2 2 1\n1 1 five\n", ["line 3, column 3", "'five'"]),
        (BANNER + "2 2 2\n1 1 5\n2 2\n", ["line 4"]),
        (BANNER + "2 2\n", ["line 2"]),
        (BANNER, ["no size line"]),
        (BANNER.replace("real", "complex") + "1 1 1\n1 1 0 1\n", ["'complex'"]),
    ],
)
def test_malformed_matrix_market(content, phrases):
    assert_refused(content, *phrases)


@pytest.mark.parametrize(
    ("content", "phrase"),
    [
        (b"\xd0\xcf\x11\xe0" + bytes(100), "save it as xlsx"),
        (b"<!DOCTYPE html><p>404", "web page"),
        (b'{"format": "coblock-fit"}', "coblock.load"),
        (bytes(range(256)) * 4, "binary"),
        (gzip.compress(b"1,0\n0,1\n" * 50)[:-9], "cut short"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_kinds_of_file_are_named(content, phrase):
    assert_refused(content, phrase)
