import datetime
import io

import numpy as np
import openpyxl
import pandas as pd
import pytest
from reading import assert_refused, notes, read

import coblock

BIRDS = """island,mass,ringed,fed,tame,eggs
Dream,3.7,true,yes,TRUE,0
Biscoe,5.1,false,no,,1
Dream,NA,true,yes,FALSE,2+
,4.4,false,NA,TRUE,1
Biscoe,5.5,False,no,FALSE,0
"""
ADVICE = '`model="mixed"`'


def test_columns_end_as_pandas_has_them():
    table, theirs = read(BIRDS, model="mixed"), pd.read_csv(io.StringIO(BIRDS))
    pd.testing.assert_frame_equal(table.to_pandas(), theirs.astype({"tame": "boolean"}))
    assert (table.shape, table.row_names) == ((5, 6), None)
    assert "(mixed, dense)" in repr(table)
    assert "3 columns as text: 'island', 'fed', 'eggs'" in notes(table)
    assert coblock.fit(table, seed=1).icl == coblock.fit(theirs, seed=1).icl


def test_the_decimal_mark_and_missing_words_are_honoured():
    content = "id;mass;sex\nb1;1.234,5;m\nb2;-99;-\nb3;2,5;f\nb4;;f\n"
    frame = read(content, model="mixed", na_values=[-99, "-"], empty="zero").to_pandas()
    assert frame.index.tolist() == ["b1", "b2", "b3", "b4"]
    np.testing.assert_array_equal(frame["mass"], [1234.5, np.nan, 2.5, 0])
    assert frame["sex"].fillna("").tolist() == ["m", "", "f", "f"]


def test_dates_in_a_workbook_and_in_text():
    book, content = openpyxl.Workbook(), io.BytesIO()
    days = [datetime.datetime(2024, 3, 1), datetime.datetime(2024, 3, 2, 8, 30)]
    for row in (["mass", "seen", "code"], [1.5, days[0], "2024-13-45"], [2.5, days[1], None]):
        book.active.append(row)
    book.save(content)
    text = "mass,seen,code\n1.5,2024-03-01,2024-13-45\n2.5,2024-03-02T08:30,\n"
    for file in (content.getvalue(), text):
        frame = read(file, model="mixed").to_pandas()
        assert (frame["seen"].tolist(), frame["code"][0]) == (days, "2024-13-45")


@pytest.mark.parametrize(("name", "is_data"), [("income", True), ("patient_id", False)])
def test_rising_numbers_are_row_names_only_if_their_name_says_so(name, is_data):
    content = f"{name},sex\n" + "".join(f"{100 + i * i},{'mw'[i % 2]}\n" for i in range(12))
    assert (name in read(content, model="mixed").col_names) == is_data


def test_a_stray_word_among_numbers_is_pointed_out():
    content = "mass,sex\n" + "".join(f"{i}.5,m\n" for i in range(12)) + "n.d.,w\n"
    with pytest.warns(UserWarning, match='line 14, column 1 .* `na_values="n.d."`'):
        read(content, model="mixed")
    assert read(content, model="mixed", na_values="n.d.").values["mass"].dtype == float


@pytest.mark.parametrize(
    "content",
    [
        BIRDS,
        "length,width,species\n1.5,2.5,iris\n2.5,3.5,iris\n3.5,1.5,rose\n",
        "species,length,width\niris,1.5,2.5\niris,2.5,3.5\nrose,3.5,1.5\n",
        "hair,legs,tail,fins\ntrue,4,false,false\nfalse,2,true,false\n",
    ],
)
def test_a_refusal_names_the_option_that_works(content):
    assert_refused(content, ADVICE)
    assert read(content, model="mixed").shape == pd.read_csv(io.StringIO(content)).shape


def test_a_slip_in_a_matrix_gets_no_such_advice():
    with pytest.raises(ValueError, match="'oops' is not a number") as refusal:
        read("site,a,b,c\nu,1,2,3\nv,4,oops,6\nw,7,8,9\n")
    assert ADVICE not in str(refusal.value)


def test_what_the_mixed_reading_refuses():
    assert_refused("a,b\nx,1\nx,inf\n", "line 3, column 2", "not a finite", model="mixed")
    assert_refused(BIRDS, "not an edge list", model="mixed", values="mass")
    assert_refused(BIRDS, "omit categorical", model="mixed", categorical=True)
    assert_refused(BIRDS, "model must be one of", model="poisson")
    market = "%%MatrixMarket matrix coordinate pattern general\n1 1 1\n1 1\n"
    assert_refused(market, "not a Matrix Market file", model="mixed")
