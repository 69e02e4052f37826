"""Short ways to read a file's content and to say what should come of it."""

import ast
import io
import os
import re
import warnings

import numpy as np
import pytest

import coblock
from coblock._read.messages import ReadError

FUZZ_CASES = int(os.environ.get("COBLOCK_FUZZ_CASES", "400"))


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


def is_read(content, options=None):
    """Whether a damaged file gives a sound table. If not, it must get one of our own errors."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)
            table = read(content, **options or {})
    except ValueError as error:
        # A library's ValueError would pass for a refusal, but would name no cause.
        own = isinstance(error.__context__, ReadError)
        assert own or str(error).startswith("the pair") or "an option for" in str(error), content
        return False
    for names, size in zip((table.row_names, table.col_names), table.shape, strict=True):
        assert size > 0, content
        assert names is None or len(set(names)) == len(names) == size, content
    return True


def followed(read_with):
    """The table of a user who passes the first options that the error or the warnings advise."""
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            table = read_with()
        messages = [str(warning.message) for warning in caught]
    except ValueError as error:
        table, messages = None, [str(error)]
    calls = [re.search(r"(?:[Pp]ass|with) ((?:`[^`]+`(?:, )?)+)", text) for text in messages]
    pairs = [pair for call in calls if call for pair in re.findall(r"`(\w+)=([^`]+)`", call[1])]
    assert pairs or table is not None, messages
    return read_with(**{name: ast.literal_eval(value) for name, value in pairs}) if pairs else table
