import base64
import io
import json
import os
import re
import shutil
import subprocess
from html import unescape
from html.parser import HTMLParser

import numpy as np
import pandas as pd
import pytest
from matplotlib.image import imread

import coblock

NAMES = ["<script>alert(1)</script>", "=SUM(A1)", "$x^2$", 'a,"b"', "北京", "</script><img src=x>"]
CHROMIUM = shutil.which("chromium")
# Stands in for a reader who moves the slider to 1 x 1, points at a corner and looks for a name.
READER = """<script type="module">
const set = (id, value) => {
  document.getElementById(id).value = value;
  document.getElementById(id).dispatchEvent(new Event("input"));
};
set("level", 999);
const picture = document.getElementById("picture"), box = picture.getBoundingClientRect();
picture.dispatchEvent(new MouseEvent("pointermove", {clientX: box.x + 3, clientY: box.y + 3}));
set("find", "IMG");
</script>"""


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.html, self.tags = html, []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def all(self, wanted):
        return [attributes for tag, attributes in self.tags if tag == wanted]

    def text(self, name):
        return unescape(re.search(f'id="{name}"[^>]*>(.*?)</', self.html, re.S)[1])

    def members(self, side):
        return {
            unescape(name): (int(cluster), float(probability))
            for cluster, items in re.findall(f'id="{side}-(\\d+)"(.*?)</details>', self.html, re.S)
            for name, probability in re.findall("<bdi>(.*?)</bdi><b.*?>(.*?)</b>", items, re.S)
        }


@pytest.fixture
def report(tmp_path):
    def report(fit):
        fit.report(tmp_path / "report.html")
        return Page((tmp_path / "report.html").read_text("utf-8"))

    return report


@pytest.fixture(scope="module")
def named_fit():
    cells = np.array(NAMES)[[0, 5]][np.kron(np.eye(2, dtype=int), np.ones((3, 3), int))]
    return coblock.fit(pd.DataFrame(cells, NAMES, NAMES), n_clusters=(2, 2), seed=1)


def test_every_member_is_listed_with_its_probability(report, votes_fit):
    page = report(votes_fit)
    for side, table in (("row", votes_fit.row_table()), ("col", votes_fit.col_table())):
        expected = {name: (k, pytest.approx(p, abs=0.0051)) for name, k, p in table.to_numpy()}
        assert page.members(side) == expected


def test_the_page_needs_no_other_file_and_its_links_lead_somewhere(report, votes_fit):
    page = report(votes_fit)
    ids = [attributes["id"] for _, attributes in page.tags if "id" in attributes]
    assert len(ids) == len(set(ids))
    assert {link["href"] for link in page.all("a")} <= {f"#{name}" for name in ids}
    assert all(found.get("src", "data:").startswith("data:") for _, found in page.tags)
    assert not re.search(r"https?:|url\(|@import|<link", page.html)


def test_the_picture_and_its_lines_show_the_blocks_of_every_level(report, votes, votes_fit):
    page = report(votes_fit)
    png = base64.b64decode(page.all("img")[0]["src"].partition(",")[2])
    dark = imread(io.BytesIO(png))[:, :, 0] < 0.5
    for merges, (k, g, _) in enumerate(json.loads(page.text("matrix-data"))["levels"]):
        lines = [line for line in page.all("line") if int(line["data-step"]) >= merges]
        rows, cols = (
            sorted(round(float(line[key][:-1]) * size / 100) for line in lines if key in line)
            for key, size in zip(("y1", "x1"), dark.shape, strict=True)
        )
        shown = [block.sum() for band in np.vsplit(dark, rows) for block in np.hsplit(band, cols)]
        cut = votes_fit.cut(k, g)
        sums = votes.y.groupby(cut.row_labels).sum().T.groupby(cut.col_labels).sum()
        assert sorted(shown) == sorted(sums.to_numpy().ravel())


@pytest.mark.parametrize(
    ("options", "cut"),
    [
        ({}, None),
        ({"model": "gaussian", "alpha": 0.3, "n_clusters": (None, 2), "effort": 0.5}, None),
        ({"search": "A2", "runs": 2, "max_clusters": (6, 5), "prune_threshold": np.inf}, (2, 1)),
    ],
)
def test_the_call_gives_the_fit_again(report, votes, options, cut):
    fit = coblock.fit(votes.y, **options)
    fit = fit.cut(*cut) if cut else fit
    exec(report(fit).text("call-python"), found := {"y": votes.y})
    assert (found["fit"].icl, found["fit"].seed) == (fit.icl, fit.seed)


def test_the_call_leaves_out_the_defaults(votes_fit):
    assert votes_fit.recipe.arguments == {"model": "bernoulli", "seed": 1}


def test_the_call_has_the_users_absent(report):
    y = pd.DataFrame([[1, 0], [np.nan, 1]]).astype("Sparse[float]")
    assert "absent" not in report(coblock.fit(y)).text("call-python")
    assert 'absent="missing"' in report(coblock.fit(y, absent="missing")).text("call-python")


def test_names_stay_text(report, named_fit):
    page = report(named_fit)
    assert sorted(page.members("row")) == sorted(page.members("col")) == sorted(NAMES)
    assert (len(page.all("script")), len(page.all("img"))) == (2, 1)


@pytest.mark.parametrize(
    "y",
    [[[1]], np.zeros((3, 4)), [[2.5, 2.5]], [[1e9 + 0.5], [1e9], [np.nan]], [[3, 0], [None, 7]]],
)
def test_odd_fits_have_a_page(report, y):
    page = report(coblock.fit(y, seed=1))
    assert len(page.members("row")) == len(y)
    assert not re.search(r"\b(nan|inf)\b", page.html.partition("<main>")[2].replace("base64", ""))


def test_only_the_largest_clusters_are_cut_short(report, votes_fit, monkeypatch):
    monkeypatch.setattr("coblock._report.members._MOST_LISTED", 200)
    page = report(votes_fit)
    listed = np.bincount([cluster for cluster, _ in page.members("row").values()])
    sizes = np.bincount(votes_fit.row_labels)
    assert listed.sum() <= 200
    assert listed.tolist() == np.minimum(sizes, listed[0]).tolist()
    assert f"And {sizes[0] - listed[0]} more" in page.html


@pytest.mark.skipif(CHROMIUM is None and not os.environ.get("CI"), reason="needs chromium")
def test_in_a_browser(report, named_fit, tmp_path):
    assert CHROMIUM, "chromium is not installed"
    # The policy stays, to show that it admits the page's script; a nonce admits the reader's.
    html = report(named_fit).html.replace("script-src", "script-src 'nonce-reader'")
    (tmp_path / "used.html").write_text(html + READER.replace(">", ' nonce="reader">', 1), "utf-8")
    flags = ["--headless", "--no-sandbox", "--disable-background-networking", "--dump-dom"]
    command = [CHROMIUM, *flags, f"--user-data-dir={tmp_path}", (tmp_path / "used.html").as_uri()]
    page = Page(subprocess.run(command, capture_output=True, check=True).stdout.decode())
    assert "fit.cut(1, 1)" in page.text("level-text")
    assert [line["class"] for line in page.all("line")] == ["merged"] * 2
    assert re.match(r"Row cluster \d, 3 rows.*Block: likeliest <", page.text("tip"), re.S)
    assert f"{NAMES[5]}: row cluster {named_fit.row_labels[5]}" in page.text("found")
    assert len(page.all("img")) == 1
