"""However a table was saved, it gives what the clean file gives."""

import gzip
import io
import os
import threading

import numpy as np
import people_files
import pytest
from reading import assert_refused, assert_table, notes, read

import coblock

MATRIX = "site,oak,Érable,ash\nnorth,1.5,0,3\nSüd,2,4.25,0\nwest,7,1,12\n"
EDGES = "plant,visitor,visits\nRubus,Apis,3\nRubus,Osmia,1.5\nÉrica,Apis,2\n"
EXPECTED = {
    MATRIX: (
        [[1.5, 0, 3], [2, 4.25, 0], [7, 1, 12]],
        ["north", "Süd", "west"],
        ["oak", "Érable", "ash"],
    ),
    EDGES: ([[3, 1.5], [2, 0]], ["Rubus", "Érica"], ["Apis", "Osmia"]),
}


def each_field(change, sep=","):
    return lambda text: "".join(
        sep.join(map(change, line.split(","))) + "\n" for line in text.splitlines()
    )


FORMS = {
    "clean": str,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "decomposed accents": lambda text: text.replace("É", "E\u0301"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "no last line end": str.strip,
    "gzip": lambda text: gzip.compress(text.encode()),
    "tabs": each_field(str, "\t"),
    "double colons": each_field(str, "::"),
    "bars": each_field(str, "|"),
    "aligned": each_field(lambda field: field.rjust(9), " "),
    "decimal commas": each_field(lambda field: field.replace(".", ","), ";"),
    "quoted decimal commas": each_field(lambda field: f'"{field}"'.replace(".", ",")),
    "quotes": each_field(lambda field: f'"{field}"'),
    "spaces": each_field(lambda field: f" {field}  "),
    "spaces round quotes": each_field(lambda field: f' "{field}" '),
    "Excel's separator line": lambda text: "sep=;\n" + text.replace(",", ";"),
    "title": lambda text: "Survey of 2019\n" + text,
    "title with commas": lambda text: "Counts, by site, in May\n\n" + text,
    "padded title": lambda text: "Survey of 2019,,\n,,\n" + text,
    "comments": lambda text: '# made by a script\n#a "quote, and; more\n' + text,
    "footnote": lambda text: text + "\nSource: our own survey\n",
    "empty lines": lambda text: "\n" + text.replace("\n", "\n\n"),
    "empty columns": lambda text: text.replace("\n", ",,\n"),
    "separator after data lines": lambda text: text.replace("\n", ",\n").replace(",\n", "\n", 1),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("clean", EXPECTED, ids=["matrix", "edges"])
def test_form_changes_nothing(clean, form):
    assert_table(read(FORMS[form](clean)), *EXPECTED[clean])


@pytest.mark.parametrize("make", [people_files.matrix, people_files.edge_list])
def test_random_files_are_read_right_or_a_question_is_asked(make):
    questions = 0
    for seed in range(150):
        rng = np.random.default_rng(seed)
        case = make(rng)
        content = (people_files.as_text if seed % 10 else people_files.as_workbook)(case, rng)
        try:
            table = read(content)
        except ValueError as error:
            assert "`layout=" in str(error) or "`header=" in str(error), seed
            questions += 1
            table = read(content, **case.options)
        assert people_files.matches(table, case), seed
    assert questions <= 15


@pytest.mark.parametrize(
    "content",
    [
        '"","a","b"\n"1",1,0\n"2",5,3\n"3",1,1\n',  # write.csv
        '"a" "b"\n"1" 1 0\n"2" 5 3\n"3" 1 1\n',  # write.table
        "a\tb\n1\t1\t0\n2\t5\t3\n3\t1\t1\n",
        "a,b,\n1,1,0,\n2,5,3,\n3,1,1,\n",
    ],
)
def test_headers_of_r(content):
    assert_table(read(content), [[1, 0], [5, 3], [1, 1]], ["1", "2", "3"], ["a", "b"])


@pytest.mark.parametrize("header", ['"","from","to"', '"from","to"'])
def test_line_numbers_of_r_are_not_ids(header):
    table = read(header + '\n"1","a","x"\n"2","a","y"\n"3","b","x"\n')
    assert_table(table, [[1, 1], [1, 0]], ["a", "b"], ["x", "y"])


def test_names_stay_as_they_are():
    names = ["<script>", "=SUM(A1)", "$x^2$", 'a,"b"', "北京", "two\nlines", "NA", "#1"]
    quoted = ['"' + name.replace('"', '""') + '"' for name in names]
    content = "\n".join([",".join(["", *quoted])] + [name + ",1" * len(names) for name in quoted])
    assert_table(read(content), np.ones((8, 8)), names, names)


def test_quotes_may_span_the_blocks_of_a_long_file(monkeypatch):
    monkeypatch.setattr("coblock._read.decoding._BLOCK", 50)
    names = [f"row\n{number}" for number in range(300)]
    content = "name,a,b\n" + "".join(f'"{name}",1,0\n' for name in names)
    assert read(content).row_names == names
    assert_refused(content + "last,oops,0\n", "line 602, column 2")


def test_other_code_pages_need_their_name():
    content = "имя,дуб,клён\nсевер,1,0\nюг,0,2\n".encode("cp1251")  # noqa: RUF001
    assert_refused(content, "line 1", "`encoding=")
    assert read(content, encoding="cp1251").col_names == ["дуб", "клён"]


def test_the_content_decides_and_not_the_extension(tmp_path):
    path = tmp_path / "table.xlsx"
    path.write_bytes(gzip.compress(MATRIX.encode()))
    assert_table(coblock.read(path, quiet=True), *EXPECTED[MATRIX])
    assert_table(coblock.read(io.StringIO(MATRIX), quiet=True), *EXPECTED[MATRIX])


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_read(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    writer = threading.Thread(target=pipe.write_bytes, args=(EDGES.encode(),))
    writer.start()
    assert_table(coblock.read(pipe, quiet=True), *EXPECTED[EDGES])
    writer.join()


def test_choices_are_said_on_standard_error(capsys):
    table = coblock.read(io.StringIO("A title here\n" + MATRIX.replace(",", "\t")))
    printed = capsys.readouterr()
    assert not printed.out
    assert printed.err.splitlines() == list(table.notes)
    for phrase in ("3 x 3", "a matrix", "tabs", "with a header", "'A title here'", "'site'"):
        assert phrase in notes(table)
