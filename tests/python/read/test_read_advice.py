"""What stands beside the cells is set aside, or one piece of advice leads to the right table."""

from functools import partial

import numpy as np
import pandas as pd
import pytest
from field_files import counts, lines
from reading import assert_table, dense, followed, notes, read

Y = counts(np.random.default_rng(1), 12, 4)
NAMES = list(Y.index), list(Y.columns)
STARTS = np.arange(12) * 1000 + 1
CHROMOSOMES = ["chr1", "chrX"] * 6


def beside(y, before, after=(), corner="id", sep="\t"):
    sides = [pd.DataFrame(dict(columns), y.index) for columns in (before, after)]
    return pd.concat([sides[0], y, sides[1]], axis=1).to_csv(sep=sep, index_label=corner)


@pytest.mark.parametrize("model", [None, "auto"])
@pytest.mark.parametrize(
    "content",
    [
        beside(Y, {"Chr": "1;1", "Start": "5;90", "End": "9;99", "Strand": "+;+", "Length": 9}),
        beside(Y, {"chromosome": [1, 2] * 6, "start": STARTS, "end": STARTS + 9}),
        beside(Y, {"Length": STARTS}, corner="Geneid"),
        beside(Y, {"gene_name": ["TP53", "NA", "Y_RNA"] * 4}, corner="gene_id"),
        beside(Y, {"kind": ["coding", "other"] * 6}, corner="gene"),
        beside(Y, {"NCBI_tax_id": STARTS}, corner="clade_name"),
        beside(Y, {}, {"Kingdom": "Fungi", "Genus": ["Boletus", "NA"] * 6}, corner="", sep=","),
        beside(Y, {}, {"Zuordnung": [f"k__A; p__{i % 2}" for i in range(12)]}),
        beside(Y, {}, {"Genus": ["Poa", "Iris"] * 6, "Species": ["alba", "NA"] * 6}, corner="OTU"),
        beside(Y, {}, {"taxonomy": "k__A; p__B; c__C"}, corner="#OTU ID", sep=","),
        beside(Y, {"study": "pilot", "year": 2019}, sep=";"),
        beside(Y, {"lat": STARTS / 999, "lon": -STARTS / 777}, corner="site"),
        Y.assign(label=0.03, Group=Y.index, numOtus=4)[["label", "Group", "numOtus", *Y]].to_csv(
            index=False
        ),
    ],
    ids=lambda content: content[:30],
)
def test_annotation_is_set_aside(content, model):
    table = read(content, model=model)
    assert_table(table, Y, *NAMES)
    assert "Set aside the annotation" in notes(table)


def test_any_text_beside_a_wide_block_of_counts_is_annotation():
    y = counts(np.random.default_rng(1), 12, 9) * 3
    content = beside(y, {"habitat": ["bog", "fen"] * 6}, corner="plot")
    assert_table(read(content), y, list(y.index), list(y.columns))
    assert read(content, model="mixed").shape == (12, 10)


@pytest.mark.parametrize(
    "content",
    [
        beside(Y, {"length": STARTS, "width": STARTS + 2}, corner="species"),
        beside(Y / 7, {"lat": STARTS / 999}, corner="site"),
        beside(Y, {"q0": 3, "rare": 0}),
        beside(Y, {}, {"Abundance": STARTS}, corner="site"),
    ],
    ids=lambda content: content[:30],
)
def test_measures_with_such_names_stay(content):
    assert read(content).col_names == content.split("\n")[0].split("\t")[1:]


@pytest.mark.parametrize("sep", [",", "\t"])
@pytest.mark.parametrize(
    "name",
    ["__not_aligned", "N_noFeature", 'Abundance"', "Numbers of flowers", "Num. of hosts sampled"],
)
def test_summaries_are_no_nodes(name, sep):
    rows = [["", *Y.columns], [name, 90, 80, 70, 60], *Y.itertuples()]
    assert_table(read(lines(rows, sep)), Y, *NAMES)
    turned = read(lines(zip(*rows, strict=True), sep))
    assert_table(turned, Y.T, *NAMES[::-1])
    assert repr(name) in notes(turned)


def test_repeated_column_names_are_told_apart():
    table = read("gene,ill,ill (2),ill\na,1,2,0\nb,0,5,1\n")
    assert table.col_names == ["ill", "ill (2)", "ill (3)"]
    assert read("gene,1,1,2\na1,7,2,0\nb2,0,5,1\n").col_names == ["1", "1 (2)", "2"]


@pytest.mark.parametrize(
    "header",
    [
        [
            ["StartDate", "Progress", "ResponseId", *Y.columns],
            ["Start Date", "Progress", "Response ID", *['"Well,\ndo you?"'] * 4],
            ['"{""ImportId"":""startDate"",""timeZone"":""Z""}"', *['"{""ImportId"":""x""}"'] * 6],
        ],
        [["EndDate", "Status", "ResponseId", *Y.columns], ["End", "Type", "Response ID", *"abcd"]],
        [["V1", "V2", "V3", *Y.columns], ["StartDate", "Status", "ResponseID", *"abcd"]],
    ],
)
def test_a_survey_export_gives_its_answers(header):
    answers = (("2024-03-01 10:00", 100, *row) for row in Y.itertuples())
    assert_table(read(lines([*header, *answers], ",")), Y, *NAMES)


def test_a_question_with_several_columns_names_each():
    content = (
        "Respondent ID,Collector ID,Eats,,Age\n,,figs,jam,Response\n11,5,1,0,30\n12,5,0,1,41\n"
    )
    names = ["Eats: figs", "Eats: jam", "Age"]
    assert_table(read(content), [[1, 0, 30], [0, 1, 41]], ["11", "12"], names)


def some_of(rng, columns, least=1):
    names = rng.permutation(list(columns))[: rng.integers(least, len(columns) + 1)]
    return {name: columns[name] for name in names}


def with_foreign_annotation(rng, y):
    starts = rng.integers(1000, 10**6, len(y))
    numbers = some_of(rng, {"von": starts, "bis": starts + 50}, 0)
    texts = some_of(rng, {name: rng.choice(["ab", "cd"], len(y)) for name in ("Art", "Ort", "Typ")})
    before, after = (numbers | texts, {}) if rng.random() < 0.5 else ({}, texts | numbers)
    return beside(y, before, after, "Kennung"), y


def as_long_table(rng, y):
    y = pd.DataFrame(y.to_numpy() + 1, np.arange(len(y)) * 7 + 100, np.arange(y.shape[1]) + 1)
    long = y.stack().rename_axis(["icpsr", "rollnumber"]).reset_index(name="cast")
    before = some_of(rng, {"congress": 70, "chamber": "Upper", "bloc": long["icpsr"] % 3 * 100})
    long = pd.concat([pd.DataFrame(before, long.index), long], axis=1)
    long = long.assign(**some_of(rng, {"prob": rng.random(len(long)), "day": "2020-01-05"}, 0))
    return long.sample(frac=1, random_state=rng).to_csv(index=False), y


def as_baskets(rng, y):
    y = (y > 0).astype(int).add_prefix("fig ").rename(columns=lambda name: name + "x")
    rows = [list(rng.permutation(y.columns[row > 0])) for row in y.to_numpy()]
    header = [f"item{at}" for at in range(max(map(len, rows)))]
    if rng.random() < 0.5:
        rows, header = (
            [[name, *row] for name, row in zip(y.index, rows, strict=True)],
            ["id", *header],
        )
    if rng.random() < 0.5:
        rows = [row + [""] * (len(header) - len(row)) for row in rows]
    return lines([header] * rng.integers(2) + rows, ","), y


def with_ids(rng, y):
    y = y + rng.integers(0, 80, y.shape)
    name = rng.choice(["participant", "Subject No", "workerId", "Teilnehmer"])
    return y.set_axis(rng.permutation(900)[: len(y)] + 3000).to_csv(index_label=name), y


def with_totals(rng, y):
    wide = y.assign(Total=y.sum(axis=1))
    return pd.concat([wide, wide.sum().to_frame("Sum").T]).to_csv(), y


def with_size_line(rng, y):
    first = rng.integers(2)
    ties = [(i + first, j + first, y.iat[i, j]) for i, j in np.argwhere(y.to_numpy())]
    sizes = [(*y.shape, 4), (*y.shape, len(ties)), (len(ties), *y.shape)][rng.integers(3)]
    return lines([sizes, *ties], ","), y


@pytest.mark.parametrize(
    "bring", [with_foreign_annotation, as_long_table, as_baskets, with_ids, with_totals]
)
def test_the_advice_ends_at_the_true_table(bring):
    for seed in range(25):
        rng = np.random.default_rng(seed)
        content, truth = bring(rng, counts(rng, rng.integers(15, 40), rng.integers(6, 12)))
        table = followed(partial(read, content))
        np.testing.assert_array_equal(dense(table), truth, err_msg=content)


@pytest.mark.filterwarnings("ignore:Left out line 1")
def test_a_size_line_is_no_edge():
    for seed in range(20):
        rng = np.random.default_rng(seed)
        content, truth = with_size_line(rng, counts(rng, 20, 9))
        table = followed(partial(read, content))
        np.testing.assert_array_equal(dense(table), truth, err_msg=content)
        assert "which gives the sizes" in notes(table)
    falling = "3 3 1\n3 1 2\n2 2 5\n1 3 1\n1 1 4\n"
    assert dense(read(falling, layout="edges")).sum() == 13


def test_dropping_the_text_of_a_long_table_is_not_the_end():
    content, truth = as_long_table(rng := np.random.default_rng(0), counts(rng, 20, 9))
    content = lines(("Upper" if at else "house", line) for at, line in enumerate(content.split()))
    table = followed(partial(read, content.replace(" ", ","), drop="house"))
    np.testing.assert_array_equal(dense(table), truth)


@pytest.mark.parametrize(
    "columns",
    [
        ["sex", "island", "mass"],
        ["age", "sex", "mass"],
        ["species", "site", "weight", "mass", "sex"],
        ["sex", "tame", "ringed"],
        ["mass", "tame", "age", "sex"],
        ["sex", *["island"] * 12, "age"],
    ],
)
def test_auto_reads_a_table_of_mixed_columns_as_such(columns):
    rng = np.random.default_rng(1)
    choices = {"mass": rng.random(40), "weight": range(50, 90), "age": range(20, 60)}
    choices |= dict.fromkeys(["tame", "ringed"], (True, False))
    words = ["north", "south", "west"]
    frame = pd.DataFrame(
        [rng.choice(choices.get(name, words), 40) for name in columns], dtype=object
    ).T
    content = frame.to_csv(index=False, header=columns)
    table, wanted = read(content, model="auto"), read(content, model="mixed")
    pd.testing.assert_frame_equal(table.values, wanted.values)
    assert table.shape == frame.shape


def edge_lines(values, header=""):
    return header + lines((at // 9, at % 9 * 11, value) for at, value in enumerate(values))


@pytest.mark.parametrize("model", [None, "auto"])
def test_ratings_say_that_absent_cells_are_missing(model):
    rng = np.random.default_rng(1)

    def absent(values, header=""):
        return read(edge_lines(values, header), layout="edges", model=model).absent

    stars = rng.choice([1, 2, 3, 4, 5], 200, p=[0.1, 0.1, 0.3, 0.3, 0.2])
    assert absent(stars) == absent(rng.integers(1, 11, 200)) == absent([0.5, 3, 4.5]) == "missing"
    assert (
        absent([-9.5, 3.25], "user joke rating\n")
        == absent(["good", "bad"] * 3, "user item x\n")
        == "missing"
    )
    assert absent(stars, "plant bee visits\n") is None
    for mean in (0.5, 1, 2, 4):
        assert absent(rng.poisson(mean, 200) + 1) is None
    assert absent(rng.random(200)) is None
