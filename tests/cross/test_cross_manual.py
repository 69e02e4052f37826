"""The manual's R examples run: a page's blocks in order, in one folder."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
BLOCKS = {
    page.relative_to(ROOT).as_posix(): blocks
    for page in sorted([*ROOT.glob("README.md"), *ROOT.glob("docs/*.md")])
    if (blocks := re.findall(r"^```[rR]\n(.*?)^```", page.read_text("utf-8"), re.M | re.S))
}


def test_the_examples_are_found():
    assert "docs/r.md" in BLOCKS


@pytest.mark.parametrize("page", BLOCKS)
def test_page(rscript, tmp_path, page):
    rscript("\n".join(BLOCKS[page]), tmp_path)
