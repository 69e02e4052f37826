"""Whatever a release offered or saved in R still works, and what Python saved opens in R."""

import json
from pathlib import Path

import pytest
from cross_cases import matrix

import coblock
from coblock.r._crosscheck import compare

RELEASED = Path(__file__).parents[1] / "fixtures" / "released"
RELEASES = {
    folder.name: json.loads((folder / "release.json").read_bytes())
    for folder in sorted(RELEASED.iterdir())
    if folder.is_dir()
}
SURFACE = [(version, name) for version in RELEASES for name in RELEASES[version]["surface"]]
FUNCTIONS = [(version, name) for version, name in SURFACE if name.startswith("lbm_")]
FITS = [(version, model) for version in RELEASES for model in RELEASES[version]["fits"]]

CONTENT = """list(
  rows = fit$row_labels - 1, cols = fit$col_labels - 1, names = fit$row_names, model = fit$model,
  icl = sprintf("%.10g", fit$icl), cut = sprintf("%.10g", lbm_cut(fit, 2, 2)$icl),
  blocks = sprintf("%.10g", sum(lbm_blocks(fit)$mean))
)"""


@pytest.mark.parametrize(("version", "name"), FUNCTIONS)
def test_arguments_stay_and_new_ones_come_last(in_r, version, name):
    then = RELEASES[version]["surface"][name]
    now = in_r(f"f <- formals(coblock::{name}); paste0(names(f), '=', vapply(f, deparse1, ''))")
    assert now.tolist()[: len(then)] == then


@pytest.mark.parametrize("ending", [".json", "-r.json", ".rds"])
@pytest.mark.parametrize(("version", "model"), FITS)
def test_a_saved_fit_opens_whole(in_r, version, model, ending, tmp_path):
    def content(fit):
        found = in_r(CONTENT, fit=fit)
        return {key: item.tolist() if len(item) > 1 else item[0] for key, item in found.items()}

    path, wanted = RELEASED / version / f"{model}{ending}", RELEASES[version]["fits"][model]
    fit = in_r("readRDS(path)" if ending == ".rds" else "lbm_load(path)", raw=True, path=str(path))
    assert content(fit) == wanted

    in_python = coblock.load(path.with_name(f"{model}.json"))
    for shown in ("fit", "summary(fit)"):
        printed = " ".join(in_r(f"capture.output(print({shown}))", fit=fit))
        assert model in printed and f"{in_python.icl:.3f}" in printed
    assert in_r("lbm_row_table(fit)$name", fit=fit).tolist() == wanted["names"]

    y_new = matrix("bernoulli", shape=(5, len(wanted["cols"])))  # valid under every model
    predicted = in_r("lbm_predict_rows(fit, y, probabilities = TRUE)", fit=fit, y=y_new)
    assert predicted.tolist() == in_python.predict_rows(y_new, probabilities=True).tolist()

    again = str(tmp_path / "again.json")
    assert content(in_r("lbm_save(fit, to); lbm_load(to)", raw=True, fit=fit, to=again)) == wanted
    assert (
        compare(in_python, coblock.load(again)) == compare(in_python, coblock.r.from_r(fit)) == []
    )


def test_a_saved_summary_prints_its_clusters(in_r):
    path = Path(__file__).parents[1] / "fixtures" / "released" / "summary-0.1.0.rds"
    text = " ".join(in_r("capture.output(readRDS(path))", path=str(path)))
    assert "6 x 13 clusters" in text
    assert "physician_fee_freeze" in text
