"""Whatever a release offered or saved still works. R's share is in cross/test_cross_released.py."""

import base64
import inspect
import json
import pickle
import re
from operator import attrgetter
from pathlib import Path

import numpy as np
import pytest
from cases import bits

import coblock
from coblock._cli import main

RELEASED = Path(__file__).parents[1] / "fixtures" / "released"
RELEASES = {
    folder.name: json.loads((folder / "release.json").read_bytes())
    for folder in sorted(RELEASED.iterdir())
    if folder.is_dir()
}
SURFACE = [(version, name) for version in RELEASES for name in RELEASES[version]["surface"]]
COMMANDS = [(version, name) for version, name in SURFACE if name.startswith("coblock ")]
NAMES = [(version, name) for version, name in SURFACE if not name.startswith(("coblock ", "lbm_"))]
FITS = [(version, model) for version in RELEASES for model in RELEASES[version]["fits"]]


def arguments(name):
    """As release.json spells them. Only two classes are for users to call."""
    item = attrgetter(name)(coblock)
    if not (inspect.isfunction(item) or name in ("Table", "sklearn.LatentBlockModel")):
        return []
    parameters = inspect.signature(item).parameters.values()
    assert all(p.kind != p.POSITIONAL_ONLY for p in parameters)
    return [
        f"{p.name}={p.default!r}" + "*" * (p.kind != p.POSITIONAL_OR_KEYWORD) for p in parameters
    ]


def by_position(arguments):
    return [argument for argument in arguments if not argument.endswith("*")]


@pytest.mark.parametrize(("version", "name"), NAMES)
def test_arguments_stay_and_new_ones_are_keyword_only(version, name):
    then, now = RELEASES[version]["surface"][name], arguments(name)
    assert by_position(now) == by_position(then)
    assert set(then) <= set(now)


@pytest.mark.parametrize(("version", "command"), COMMANDS)
def test_flags_stay(version, command, capsys):
    with pytest.raises(SystemExit):
        main([command.split()[1], "--help"])
    flags = re.findall(r"(?m)^  (?:-\w, )?(--[a-z-]+)", capsys.readouterr().out)
    assert {flag.rstrip("*") for flag in RELEASES[version]["surface"][command]} <= set(flags)


def saved_cells(path):
    """The matrix in a saved fit, decoded without coblock."""
    data = json.loads(path.read_bytes())["data"]
    values, indices, indptr = (
        np.frombuffer(base64.b64decode(data[field]), dtype)
        for field, dtype in (("values", "<f8"), ("indices", "<i4"), ("indptr", "<i4"))
    )
    cells = np.full(data["shape"], 0.0 if data["background"] == "zero" else np.nan)
    cells[np.repeat(np.arange(len(cells)), np.diff(indptr)), indices] = values
    return cells


def content(fit):
    return {
        "rows": fit.row_labels.tolist(),
        "cols": fit.col_labels.tolist(),
        "names": fit.row_names,
        "model": fit.model,
        "icl": f"{fit.icl:.10g}",
        "cut": f"{fit.cut(2, 2).icl:.10g}",
        "blocks": f"{fit.blocks()['mean'].sum():.10g}",
    }


@pytest.mark.parametrize("ending", [".json", "-r.json", ".pickle"])
@pytest.mark.parametrize(("version", "model"), FITS)
def test_a_saved_fit_opens_whole(version, model, ending, tmp_path):
    path, wanted = RELEASED / version / f"{model}{ending}", RELEASES[version]["fits"][model]
    fit = pickle.loads(path.read_bytes()) if ending == ".pickle" else coblock.load(path)
    assert content(fit) == wanted
    assert (fit.version, fit.seed, fit.col_names) == (version, 1, list(range(30)))
    for name in dir(fit):
        getattr(fit, name)  # a property that needs a field of a later release raises

    summary = str(fit.summary())
    assert all(part in summary for part in (model, f"{fit.icl:.3f}", "forêt"))
    assert fit.row_table()["name"].tolist() == wanted["names"]
    assert len(fit.hierarchy()) == sum(fit.n_clusters) - 2

    y = saved_cells(path.with_name(f"{model}.json"))
    assert fit.predict_rows(y).tolist() == wanted["rows"]
    assert fit.predict_cols(y).tolist() == wanted["cols"]

    fit.save(tmp_path / "again.json")
    for again in (coblock.load(tmp_path / "again.json"), pickle.loads(pickle.dumps(fit))):
        assert (content(again), bits(again)) == (wanted, bits(fit))


def test_a_pickled_summary_prints_as_it_did():
    path = Path(__file__).parents[1] / "fixtures" / "released" / "summary-0.1.0.pickle"
    summary, text = pickle.loads(path.read_bytes())
    assert str(summary) == text
    assert "dcpoisson" in summary.note
