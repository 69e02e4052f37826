"""Short ways to read a file's content and to say what should come of it."""

import io
import re

import numpy as np
import pytest

import coblock


def read(content, **options):
    content = content.encode() if isinstance(content, str) else content
    return coblock.read(io.BytesIO(content), quiet=True, **options)


def dense(table):
    return table.values.toarray() if hasattr(table.values, "toarray") else table.values


def assert_table(table, values, row_names=None, col_names=None):
    assert (table.row_names, table.col_names) == (row_names, col_names)
    np.testing.assert_array_equal(dense(table), np.array(values, float), strict=True)


def assert_refused(content, *phrases, **options):
    with pytest.raises(ValueError, match=".*".join(map(re.escape, phrases))):
        read(content, **options)


def notes(table):
    return " ".join(table.notes)
