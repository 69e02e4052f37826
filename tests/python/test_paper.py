"""The command that reruns the paper, on a small scale, and what the paper claims of the sampler."""

import functools
import hashlib
import http.server
import sys
import threading
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import coblock

sys.path.append(str(Path(__file__).parents[2]))

from benchmarks import datasets, planted
from benchmarks.paper import journal, study
from benchmarks.paper.__main__ import main

RATINGS = "".join(
    f"{user}\t{film}\t{1 + 4 * (user % 2 == film % 2)}\t881250949\n"
    for user in range(1, 21)
    for film in range(1, 13)
    if (user + 2 * film) % 7
).encode()


@pytest.fixture(autouse=True)
def _small_study(monkeypatch):
    monkeypatch.setattr(study, "QUICK", study.Size(every=20, data_sets=1, iterations=300))


@pytest.fixture
def mirror(tmp_path, monkeypatch):
    """A local stand-in for GroupLens: its address, and the paths that were asked for."""
    served, asked = tmp_path / "served", []
    served.mkdir()
    for name, member, content in [
        ("good.zip", "ml-100k/u.data", RATINGS),
        ("altered.zip", "ml-100k/u.data", RATINGS + b"1\t1\t1\t1\n"),
        ("other.zip", "README", b""),
    ]:
        with zipfile.ZipFile(served / name, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr(member, content)
    (served / "cut.zip").write_bytes((served / "good.zip").read_bytes()[:200])

    class Handler(http.server.SimpleHTTPRequestHandler):
        def log_message(self, *_):
            asked.append(self.path)

    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(datasets, "MOVIELENS_SHA256", hashlib.sha256(RATINGS).hexdigest())
    handler = functools.partial(Handler, directory=served)
    with http.server.HTTPServer(("127.0.0.1", 0), handler) as server:
        thread = threading.Thread(target=server.serve_forever, args=(0.01,))
        thread.start()
        yield f"http://127.0.0.1:{server.server_port}", asked
        server.shutdown()
        thread.join()


@pytest.mark.filterwarnings("ignore:the two halves of the chain disagree")
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("start", ["random", "one block"])
def test_the_sampler_finds_five_planted_blocks_from_nothing(start, seed):
    y, rows, cols = planted.paper(0.2, seed)
    init = "random" if start == "random" else (0 * rows, 0 * cols)
    posterior = coblock.sample(y, iterations=1500, burn_in=750, chains=1, init=init, seed=seed)
    assert next(iter(posterior.n_clusters_posterior)) == (5, 5)
    assert posterior.fit.icl >= coblock.icl(y, rows, cols) - 1e-6


def test_the_command_writes_the_papers_tables_and_figures(tmp_path, mirror):
    address, asked = mirror
    out = tmp_path / "out"
    assert main(["--quick", "--out", str(out), "--url", f"{address}/good.zip"]) == 0
    for name in ("votes-one-seed", "movielens"):
        icl = pd.read_csv(out / f"{name}.csv", index_col="search")["icl"]
        assert (icl["A0"], icl["A2"]) == (icl["A1"], icl["A3"])
    nmi = pd.read_csv(out / "study-nmi.csv", index_col="q")
    assert list(nmi.columns) == ["sampler", "A0", "A2", "default"]
    assert nmi.loc[0.25].min() > 1.5
    assert nmi.loc[0.5].max() < 0.3
    for name in ("study", "votes-matrices", "votes-histograms", "movielens-matrix"):
        assert (out / f"{name}.png").read_bytes().startswith(b"\x89PNG")

    # The second time it neither downloads nor measures.
    before = (out / "journal.jsonl").read_bytes()
    assert main(["--only", "movielens", "--out", str(out), "--url", f"{address}/good.zip"]) == 0
    assert ((out / "journal.jsonl").read_bytes(), asked) == (before, ["/good.zip"])


def test_an_interrupted_run_goes_on_where_it_stopped(tmp_path, monkeypatch):
    command, trial, done = ["--quick", "--only", "study", "--out", str(tmp_path)], study._trial, []

    def interrupt_the_fourth(q, seed, method, options):
        done.append((q, method))
        if len(done) == 4:
            raise KeyboardInterrupt
        return trial(q, seed, method, options)

    monkeypatch.setattr(study, "_trial", interrupt_the_fourth)
    assert main(command) == 130
    with (tmp_path / "journal.jsonl").open("a") as file:
        file.write('{"task": {"cut short')
    assert main(command) == 0
    assert len(done) == 9
    assert done[4] == done[3]
    assert len(study.measure(journal.Journal(tmp_path), study.QUICK)) == 8
    assert len(done) == 9


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("altered.zip", "fails its checksum"),
        ("cut.zip", "not a zip file"),
        ("other.zip", "u.data"),
        ("absent.zip", "404"),
    ],
)
def test_a_bad_download_is_refused_and_not_kept(tmp_path, mirror, capsys, name, words):
    out = tmp_path / "out"
    assert main(["--quick", "--out", str(out), "--url", f"{mirror[0]}/{name}"]) == 1
    assert words in capsys.readouterr().err
    assert not out.exists()


def test_movielens_comes_from_a_directory(tmp_path):
    with pytest.raises(datasets.DataUnavailable, match="grouplens"):
        datasets.movielens(tmp_path)
    (tmp_path / "u.data").write_text("1\t3\t5\t0\n2\t1\t4\t0\n")
    assert np.array_equal(datasets.movielens(tmp_path).toarray(), [[0, 0, 5], [4, 0, 0]])
    (tmp_path / "u.data").write_text("user,film\n")
    with pytest.raises(datasets.DataUnavailable, match="not a list"):
        datasets.movielens(tmp_path)
