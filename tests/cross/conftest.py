"""Three ways to reach R: the bridge, R code in this process, and a separate Rscript."""

import os
import subprocess

import numpy as np
import pandas as pd
import pytest

from coblock.r import SetupError
from coblock.r._session import session
from coblock.r._setup import r_program


@pytest.fixture(scope="session", autouse=True)
def r_is_ready():
    try:
        with session():
            pass
    except SetupError as error:
        if os.environ.get("CI") or os.environ.get("COBLOCK_REQUIRE_R"):
            raise
        pytest.skip(str(error))


@pytest.fixture(scope="session")
def in_r(r_is_ready):
    """Evaluates R code, with arrays or R objects as its variables, and gives back Python values.

    It shares no conversion with the bridge. With `raw`, the result stays an R object.
    """
    from rpy2 import rinterface as r

    def to_r(value):
        if isinstance(value, r.Sexp):
            return value
        array = np.asarray(value)
        kind = r.StrSexpVector if array.dtype.kind == "U" else r.FloatSexpVector
        vector = kind(array.ravel("F").tolist())
        if array.ndim > 1:
            vector.do_slot_assign("dim", r.IntSexpVector(array.shape))
        return vector

    def to_python(value):
        if value.typeof == r.RTYPES.NILSXP:
            return None
        attributes = {name: list(value.do_slot(name)) for name in value.list_attrs()}
        if value.typeof != r.RTYPES.VECSXP:
            return np.array(list(value)).reshape(attributes.get("dim", len(value)), order="F")
        items = [to_python(item) for item in value]
        if "names" not in attributes:
            return items
        fields = dict(zip(attributes["names"], items, strict=True))
        return pd.DataFrame(fields) if "data.frame" in value.rclass else fields

    def evaluate(code, raw=False, **variables):
        scope = r.baseenv["new.env"](parent=r.globalenv)
        for name, value in variables.items():
            scope[name] = to_r(value)
        value = r.baseenv["eval"](r.baseenv["str2expression"](code), scope)
        return value if raw else to_python(value)

    return evaluate


@pytest.fixture(scope="session")
def rscript(r_is_ready):
    """Runs R code in a process of its own, in `folder`, and gives what it prints."""

    def run(code, folder, **variables):
        (folder / "script.R").write_text(code, encoding="utf-8")
        done = subprocess.run(
            [r_program("Rscript"), "script.R"],
            cwd=folder,
            env=os.environ | variables,
            capture_output=True,
            encoding="utf-8",
            timeout=600,
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run
