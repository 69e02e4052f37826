"""The calls that give the fit again, with every choice spelt out."""

from __future__ import annotations

import json
import math
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from coblock._fit_record import FitRecord
from coblock._posterior_record import PosteriorRecord
from coblock._report.markup import text

# The defaults of `fit` and `sample` that a call may leave out, besides None.
_DEFAULTS = {
    "alpha": 1.0,
    "beta": 1.0,
    "absent": "zero",
    "search": "auto",
    "effort": 1.0,
    "prune_threshold": 150.0,
    "prune_after": 5,
    "iterations": 25_000,
    "burn_in": 5_000,
    "thin": 1,
    "chains": 2,
}


@dataclass(frozen=True)
class Source:
    """Where the data came from, which only the command knows."""

    name: str
    command: str
    path: str
    reading: dict[str, Any]  # the arguments of `read`
    notes: Sequence[str]
    levels: list[str] | None  # the order given to text cells
    covariates: dict[str, tuple[str, dict[str, Any]]]  # each one's path and arguments of `read`


class _Variable(str):
    """The name of something that the call needs and a page cannot hold."""


def recipe_section(fit: FitRecord, source: Source | None, posterior: PosteriorRecord | None) -> str:
    sampled = fit.options["search"] == "sample"
    function = "sample" if sampled else "fit"
    arguments = _arguments(fit, posterior, function)
    python = _call(f"coblock.{function}", arguments, _in_python) + ".fit" * sampled
    r = _call(f"lbm_{function}", arguments, _in_r) + "$fit" * sampled
    python, r = f"fit = {python}", f"fit <- {r}"
    remarks = [f"With coblock {fit.version}, these give the same labels and the same ICL."]
    if _was_cut(fit):
        python += f"\nfit = fit.cut{fit.n_clusters}"
        r += "\nfit <- cut(fit, {}, {})".format(*fit.n_clusters)
    if sampled and posterior is None:
        remarks.append("Add the options that the sampler was given: a fit does not record them.")
    if isinstance(arguments.get("init"), _Variable):
        remarks.append("start stands for the labels that the search was started from.")
    if "covariates" in arguments and source is None:
        names = ", ".join(covariate["name"] for covariate in fit._data["covariates"])
        remarks.append(f"covariates stands for the matrices by name, in this order: {names}.")
    calls = {"Python": f"import coblock\n\n{python}", "R": f"library(coblock)\n\n{r}"}
    if source is not None:
        calls = {"Command": source.command, "Python": f"{_reading(source)}\n{python}"}
    blocks = "".join(
        f'<h3>{name}</h3><pre id="call-{name.lower()}">{text(call)}</pre>'
        for name, call in calls.items()
    )
    notes = "".join(f"<li>{text(note)}</li>" for note in (source.notes if source else ()))
    return f"<p>{text(' '.join(remarks))}</p>{blocks}" + (
        f"<h3>How the file was read</h3><ul>{notes}</ul>" if notes else ""
    )


def _reading(source: Source) -> str:
    """The Python that makes `y` and `covariates` from the files."""

    def read(path: str, options: dict[str, Any]) -> str:
        given = "".join(f", {name}={value!r}" for name, value in options.items())
        return f"coblock.read({path!r}{given})"

    lines = ["import coblock", "", f"y = {read(source.path, source.reading)}"]
    if source.levels is not None:
        lines[:0] = ["import dataclasses", "import pandas as pd"]
        lines.append(f"levels = pd.Categorical(y.levels, {source.levels!r}, ordered=True)")
        lines.append("y = dataclasses.replace(y, levels=levels)")
    if source.covariates:
        items = (f"    {name!r}: {read(*how)}," for name, how in source.covariates.items())
        lines += ["covariates = {", *items, "}"]
    return "\n".join(lines)


def _was_cut(fit: FitRecord) -> bool:
    return fit.options["search"] != "sample" and fit.icl not in fit.run_icls


def _arguments(fit: FitRecord, posterior: PosteriorRecord | None, function: str) -> dict[str, Any]:
    options = fit.options if function == "fit" else posterior.options if posterior else {}
    given: dict[str, Any] = {
        "model": fit.model,
        "prior": fit.prior,
        "alpha": fit.alpha,
        "beta": fit.beta,
    }
    given |= options | {"absent": fit._data["absent"], "seed": fit.seed}
    start: Any = given.get("init")
    given["init"] = {"labels": _Variable("start"), "auto": None}.get(start, start)
    if fit._data.get("covariates"):
        given["covariates"] = _Variable("covariates")
    return {name: value for name, value in given.items() if value != _DEFAULTS.get(name)}


def _call(function: str, arguments: dict[str, Any], spell: Callable[[Any], str]) -> str:
    equals = "=" if spell is _in_python else " = "
    lines = ["y", *(f"{name}{equals}{spell(value)}" for name, value in arguments.items())]
    return f"{function}(\n" + textwrap.indent(",\n".join(lines), "    ") + "\n)"


def _in_python(value: Any) -> str:
    if isinstance(value, _Variable):
        return value
    if value == math.inf:
        return 'float("inf")'
    return json.dumps(value) if isinstance(value, str | dict) else repr(value)


def _in_r(value: Any) -> str:
    if isinstance(value, dict):
        return f"list({', '.join(f'{name} = {_in_r(item)}' for name, item in value.items())})"
    if isinstance(value, tuple):
        return f"c({', '.join(map(_in_r, value))})"
    if isinstance(value, float) and math.isfinite(value) and value != float(f"{value:.10g}"):
        return value.hex()  # R does not always read 17 decimal digits back to the same bits
    return "NA" if value is None else "Inf" if value == math.inf else _in_python(value)
