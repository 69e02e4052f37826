"""A damaged saved fit is refused with a ValueError, or else it works in full.

For a long hunt: COBLOCK_FUZZ_ROUNDS=100000 pytest tests/python/test_saved_fuzz.py
"""

import base64
import copy
import json
import os
import random

import numpy as np
import pandas as pd
import pytest
from cases import EFFECT_MODELS, MODELS, planted, with_effects
from part_cases import traits, webs

import coblock

ROUNDS = int(os.environ.get("COBLOCK_FUZZ_ROUNDS", "150"))
NUMBERS = [0, 1, -1, 2, 0.5, 255, 2**31 - 1, -(2**31), 2**53, 10**400, 1e308, 5e-324, np.nan]
TEXTS = [
    "",
    "zero",
    "missing",
    "auto",
    "sample",
    "mixed",
    "ranks",
    "AAAAAA==",
    "\udc80",
    "\0",
    *MODELS,
    *EFFECT_MODELS,
]
PACKED = ["indptr", "indices", "values", "columns", "lacking_rows"]
ODD = [None, True, [], {}, [[]], [None], ["a"], ["a", "a"], [0, 0], [1, 0], *NUMBERS, *TEXTS]


def slots(node):
    for key in range(len(node)) if isinstance(node, list) else node:
        yield node, key
        if isinstance(node[key], dict | list):
            yield from slots(node[key])


def damage(document, rng):
    part = rng.choice(document["data"].get("parts", [document["data"]]))
    data = rng.choice([part, *part.get("covariates", [])])
    packed = [field for field in PACKED if data.get(field)]
    if rng.random() < 0.2:
        field = rng.choice(packed)
        cells = bytearray(base64.b64decode(data[field]))
        cells[rng.randrange(len(cells))] ^= 1 << rng.randrange(8)
        data[field] = base64.b64encode(cells).decode()
    for _ in range(rng.choice([1, 1, 1, 2])):
        every = list(slots(document))
        fields = [slot for slot in every if isinstance(slot[0], dict)]
        node, key = rng.choice(rng.choice([every, fields]))
        if rng.random() < 0.15:
            del node[key]
        else:
            node[key] = copy.deepcopy(rng.choice(ODD))
    content = bytearray(json.dumps(document).encode())
    if rng.random() < 0.1:
        content[rng.randrange(len(content))] = rng.randrange(256)
    return content


def use(fit, path):
    assert fit._repr_html_().encode()
    assert fit.options
    assert len(fit.trace) > 0
    assert fit.run_icls.size > 0
    assert np.isfinite(fit.blocks()["mean"]).all()
    assert np.isfinite(fit.expected(0, 0)).all()
    assert np.isfinite(fit.cut(1, len(fit.parts) or 1).icl)
    assert all(np.isfinite(part.icl) for part in fit.parts.values())
    assert fit.row_table()["probability"].between(0, 1).all()
    fit.save(path)
    assert coblock.load(path).icl == fit.icl


@pytest.mark.parametrize("model", [*MODELS, *EFFECT_MODELS, "text"])
def test_a_damaged_file_is_refused_or_works(model, tmp_path):
    options = {"n_clusters": (2, 2), "search": "A3", "seed": 1}
    if model in EFFECT_MODELS:
        y, _, _ = with_effects(model, (7, 5), 2, missing=0.1)
        x = np.random.default_rng(1).normal(size=y.shape)
        options["covariates"] = {"x": x if model == "ordinal" else x * (x > 0.3)}
    elif model == "text":
        y = pd.DataFrame(planted("categorical", (7, 5))[0].astype(str), columns=list("abcde"))
    else:
        y, _, _ = planted(model, (7, 5), missing=0 if model == "dcpoisson" else 0.2)
    check_damage(coblock.fit(y, model.replace("text", "auto"), **options), model, tmp_path)


def test_so_is_one_with_parts(tmp_path):
    y = {name: x.iloc[:12] for name, x in (webs() | {"traits": traits()}).items()}
    model = {"bees": "negbin", "flies": "dcpoisson"}
    check_damage(coblock.fit(y, model, effort=0.1, seed=1), "parts", tmp_path)


def check_damage(whole, seed, tmp_path):
    path = tmp_path / "fit.json"
    whole.save(path)
    original, rng, refused = path.read_bytes(), random.Random(seed), 0
    for _ in range(ROUNDS):
        path.write_bytes(damage(json.loads(original), rng))
        try:
            fit = coblock.load(path)
        except ValueError as error:
            assert "fit.json" in str(error)
            refused += 1
        else:
            use(fit, tmp_path / "again.json")
    assert 0 < refused < ROUNDS
