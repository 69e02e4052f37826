import copy
import json
import os
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from cases import EFFECT_MODELS, MODELS_AND_GAPS, bits, planted, with_effects
from plain_icl import rescore

import coblock

VERSION_1 = Path(__file__).parents[1] / "fixtures" / "fit-v1.json"


def everything(fit):
    facts = (bits(fit), fit.prior, fit.alpha, fit.beta, fit.seed, fit.options, fit.version)
    tables = (fit.trace, fit.blocks(), fit.hierarchy(), fit.row_table(), fit.col_table())
    arrays = (fit.run_icls, fit.col_probabilities(), fit.expected(0, 0))
    return (
        facts,
        [table.to_dict() for table in tables],
        [array.tobytes() for array in arrays],
        bits(fit.cut(1, 1)),
        str(fit.summary()),
    )


@pytest.fixture
def path(tmp_path):
    return tmp_path / "fit.json"


@pytest.mark.parametrize(("model", "missing"), [*MODELS_AND_GAPS, ("poisson", 0.8)])
def test_a_fit_survives_saving_and_pickling(model, missing, path):
    y, _, _ = planted(model, (16, 10), missing=missing)
    fit = coblock.fit(y, model, alpha=1 / 3, max_clusters=(None, 5), runs=2, seed=2**53 - 1)
    fit.save(path)
    wanted = everything(fit)
    for other in (coblock.load(path), pickle.loads(pickle.dumps(fit)), copy.deepcopy(fit)):
        assert everything(other) == wanted
        assert (other.predict_rows(y) == fit.predict_rows(y)).all()


@pytest.mark.parametrize(
    "make",
    [
        lambda y: coblock.fit(y, seed=1).cut(1, 2),
        lambda y: coblock.fit(y, search="A2", prune_threshold=np.inf, seed=1),
        lambda y: coblock.fit(y[:1, :1] * 0, seed=1),
        lambda y: coblock.fit([["only"]], seed=1),
        lambda y: coblock.sample(y, iterations=2000, burn_in=200, seed=1).fit,
    ],
)
def test_unusual_fits_survive_saving(make, path):
    fit = make(planted("poisson", (12, 8))[0])
    fit.save(path)
    assert everything(coblock.load(path)) == everything(fit)


def fit_with_effects(model, n_covariates):
    x = np.random.default_rng(1).normal(size=(2, 12, 8))
    covariates = dict([("sparse", x[0] * (x[0] > 0.5)), ("密", x[1])][:n_covariates])
    y = with_effects(model, (12, 8), 2, missing=0.1)[0]
    return coblock.fit(y, model, effort=0.1, seed=1, covariates=covariates)


@pytest.mark.parametrize("model", EFFECT_MODELS)
@pytest.mark.parametrize("n_covariates", [0, 1, 2])
def test_estimates_and_covariates_survive_in_version_2(model, n_covariates, path):
    fit = fit_with_effects(model, n_covariates)
    fit.save(path)
    document = json.loads(path.read_bytes())
    assert document["format_version"] == 2
    assert len(document["data"].get("covariates", [])) == n_covariates
    for other in (coblock.load(path), pickle.loads(pickle.dumps(fit))):
        assert everything(other) == everything(fit)
        np.testing.assert_equal(other.parameters, fit.parameters)


@pytest.mark.parametrize(
    "edit",
    [
        lambda fit, data: fit.pop("estimates"),
        lambda fit, data: fit["estimates"]["fitted"].update(shape=[50]),
        lambda fit, data: fit["estimates"]["fitted"].update(coefficients=[3]),
        lambda fit, data: fit["estimates"]["one_block"].update(shape=[-1]),
        lambda fit, data: fit["estimates"]["one_block"]["row_effects"].pop(),
        lambda fit, data: data.pop("covariates"),
        lambda fit, data: data["covariates"][0].update(values="AAAAAAAAAAA="),
    ],
)
def test_edited_estimates_and_covariates_are_refused(edit, path):
    fit_with_effects("negbin", 1).save(path)
    document = json.loads(path.read_bytes())
    edit(document["fit"], document["data"])
    path.write_text(json.dumps(document))
    with pytest.raises(ValueError, match=r"fit\.json is a damaged coblock fit"):
        coblock.load(path)


def test_names_in_any_script_survive(path):
    names = ["北京", "Ωμέγα", 'a,"b"\n', "🐝", "NA", "", "007", "\udc80", 10**20]
    y = pd.DataFrame([["да", "нет"]] * 9, index=names, columns=pd.Index([7, 2.5], object))
    coblock.fit(y, seed=1).save(path)
    loaded = coblock.load(path)
    assert (loaded.row_names, loaded.col_names) == (names, [7, "2.5"])
    assert loaded.categories == ["да", "нет"]
    assert loaded.predict_rows(y.iloc[:, ::-1]).tolist() == [0] * 9


def test_a_version_1_file_stays_readable():
    fit = coblock.load(VERSION_1)
    assert (fit.model, fit.n_clusters, fit.row_names[0]) == ("poisson", (2, 2), "北京")
    y = [
        [9, 7, 8, 0, 1],
        [8, None, 9, 0, 0],
        [7, 9, 6, 1, 0],
        [6, 8, 9, 0, 0],
        [0, 1, 0, 5, 6],
        [0, 0, 0, 7, 4],
    ]
    assert fit.icl == pytest.approx(rescore(fit, y))
    assert fit.cut(1, 2).icl == pytest.approx(rescore(fit, y, rows=[0] * 6))
    assert fit.predict_rows([[0, 0, 1, 6, 6]]).tolist() == [1]
    assert fit.blocks()["n_observed"].tolist() == [11, 8, 6, 4]


def test_a_failed_write_leaves_the_earlier_file(votes_fit, path, monkeypatch):
    def disk_full(_):
        raise OSError(28, "No space left on device")

    path.write_text("earlier")
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(OSError, match=r"No space left.*fit\.json"):
        votes_fit.save(path)
    assert [file.read_text() for file in path.parent.iterdir()] == ["earlier"]


def test_a_missing_folder_is_named(votes_fit, tmp_path):
    with pytest.raises(FileNotFoundError, match=r"nowhere.fit\.json"):
        votes_fit.save(tmp_path / "nowhere" / "fit.json")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (VERSION_1.read_bytes()[:300], "truncated"),
        (b'{"a":' * 100_000, "not a saved coblock fit"),
        (b'{"format": "geojson"}', "not a saved coblock fit"),
        (b"[1, 2]", "not a saved coblock fit"),
        (pickle.dumps({}), "not a saved coblock fit"),
        (b'{"format": "coblock-fit", "format_version": 3}', "newer.*upgrade"),
        (b'{"format": "coblock-fit", "format_version": 1}', "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_files_are_refused(content, message, path):
    path.write_bytes(content)
    with pytest.raises(ValueError, match=message):
        coblock.load(path)


@pytest.mark.parametrize(
    ("part", "field", "value"),
    [
        ("fit", "icl", -1.0),
        ("fit", "row_labels", [0, 0, 0, 1, 1, 0]),
        ("fit", "row_labels", [0, 0, 0, 0, 1, 10**9]),
        ("fit", "col_labels", [0, 0]),
        ("fit", "n_clusters", [3, 2]),
        ("fit", "run_icls", []),
        ("fit", "prior", {}),
        ("data", "shape", [10**12, 5]),
        ("data", "model", "bernoulli"),
        ("data", "categories", []),
        ("data", "values", "AAAA"),
        ("data", "indices", "not base64"),
    ],
)
def test_an_edited_file_is_refused(part, field, value, path):
    document = json.loads(VERSION_1.read_bytes())
    document[part][field] = value
    path.write_text(json.dumps(document))
    with pytest.raises(ValueError, match=r"fit\.json is a damaged coblock fit"):
        coblock.load(path)


def test_an_infinite_prune_threshold_is_stored_as_a_number_and_null_loads(path):
    coblock.fit([[1]], prune_threshold=np.inf, seed=1).save(path)
    document = json.loads(path.read_bytes())
    assert document["fit"]["options"]["prune_threshold"] == 1e300
    document["fit"]["options"]["prune_threshold"] = None
    path.write_text(json.dumps(document))
    assert coblock.load(path).options["prune_threshold"] == np.inf


def test_what_is_written_is_version_1(path):
    coblock.load(VERSION_1).save(path)
    assert json.loads(path.read_bytes()) == json.loads(VERSION_1.read_bytes())


def test_fields_that_a_later_release_adds_are_ignored(path):
    document = json.loads(VERSION_1.read_bytes())
    document["extra"] = document["fit"]["extra"] = {"a": [1]}
    path.write_text(json.dumps(document, indent=2), encoding="utf-8-sig")
    assert bits(coblock.load(path)) == bits(coblock.load(VERSION_1))


def test_a_name_that_is_not_valid_unicode_is_listed():
    fit = coblock.fit(coblock.Table(np.eye(2), ["a", "\udc80"]), seed=1)
    assert fit.row_table()["name"].tolist() == ["a", "\udc80"]
