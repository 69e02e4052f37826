"""The calls that give the fit again, with every choice spelt out."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Callable
from typing import Any

from coblock._engine import Record
from coblock._fit_record import FitRecord
from coblock._plots.panels import part_records
from coblock._posterior_record import PosteriorRecord
from coblock._report.markup import text
from coblock._report.source import Source, reading_code
from coblock._wording import as_text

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
_REQUESTED = "as requested"  # the engine's reason for a model that the user named
_LONGEST_DICT = 70  # letters on one line
_R_WORDS = {"if", "else", "repeat", "while", "function", "for", "in", "next", "break"}


class _Variable(str):
    """The name of something that the call needs and a page cannot hold."""


def recipe_section(fit: FitRecord, source: Source | None, posterior: PosteriorRecord | None) -> str:
    if fit.options["search"] == "part":
        return _recipe_of_part(fit)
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
        remarks.append(_covariates_remark(fit._data))
    matrices = [own["name"] for own in fit._data.get("sources", []) if own["name"]]
    if matrices and source is None:
        remarks.append(f"y has the matrices by name, in this order: {', '.join(matrices)}.")
    calls = {"Python": f"import coblock\n\n{python}", "R": f"library(coblock)\n\n{r}"}
    if source is not None:
        calls = {"Command": source.command, "Python": f"{reading_code(source)}\n{python}"}
    notes = "".join(f"<li>{text(note)}</li>" for note in (source.notes if source else ()))
    files = "files were" if source and len(source.files) > 1 else "file was"
    return _shown(remarks, calls) + (f"<h3>How the {files} read</h3><ul>{notes}</ul>" * bool(notes))


def _recipe_of_part(fit: FitRecord) -> str:
    """No search gives a part alone, since the other parts helped to cluster its rows."""
    name = fit._data.get("name")
    remarks = ["This is one part of a larger fit, whole, whose report has the call that gives it."]
    remarks += ["name stands for the name of this part."] * (name is None)
    python = f"fit = whole.parts[{'name' if name is None else _in_python(name)}]"
    return _shown(remarks, {"Python": python + f"\nfit = fit.cut{fit.n_clusters}" * _was_cut(fit)})


def _shown(remarks: list[str], calls: dict[str, str]) -> str:
    blocks = "".join(
        f'<h3>{name}</h3><pre id="call-{name.lower()}">{text(call)}</pre>'
        for name, call in calls.items()
    )
    return f"<p>{text(' '.join(remarks))}</p>{blocks}"


def _covariates_remark(data: Record) -> str:
    def names(part: Record) -> str:
        return ", ".join(covariate["name"] for covariate in part["covariates"])

    if "parts" not in data:
        return f"covariates stands for the matrices by name, in this order: {names(data)}."
    own = "; ".join(f"{p['name']}: {names(p)}" for p in data["parts"] if p.get("covariates"))
    return f"covariates has, under each matrix's name, its own by name and in this order: {own}."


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
    if "parts" in fit._data:
        given |= _by_matrix(fit)
    start: Any = given.get("init")
    given["init"] = {"labels": _Variable("start"), "auto": None}.get(start, start)
    if any(part.get("covariates") for part in part_records(fit)):
        given["covariates"] = _Variable("covariates")
    return {name: value for name, value in given.items() if value != _DEFAULTS.get(name)}


def _by_matrix(fit: FitRecord) -> dict[str, Any]:
    """`model` and `absent` for a fit with parts."""
    models, absents, first = {}, {}, 0
    for source in fit._data["sources"]:
        name, end = source["name"], first + source["n_cols"]
        parts = [part for part in fit._data["parts"] if first <= part["columns"][0] < end]
        models[name] = _table_model(fit, parts) if source["is_table"] else parts[0]["model"]
        if parts[0]["absent"] != _DEFAULTS["absent"]:
            absents[name] = parts[0]["absent"]
        first = end
    if "" in models:  # one table, which has no name
        return {"model": models[""]}
    return {"model": models, "absent": absents or _DEFAULTS["absent"]}


def _table_model(fit: FitRecord, parts: list[Record]) -> str | dict[str, str]:
    """Only the columns that the user named: naming others would sort them into other parts."""
    named = {
        as_text((fit.col_names or [])[col]): part["model"]
        for part in parts
        if part["model_reason"] == _REQUESTED
        for col in part["columns"]
    }
    return named or fit.model


def _call(function: str, arguments: dict[str, Any], spell: Callable[[Any], str]) -> str:
    equals = "=" if spell is _in_python else " = "
    lines = ["y", *(f"{name}{equals}{spell(value)}" for name, value in arguments.items())]
    return f"{function}(\n{_indented(lines)}\n)"


def _in_python(value: Any) -> str:
    if isinstance(value, _Variable):
        return value
    if value == math.inf:
        return 'float("inf")'
    if isinstance(value, dict):
        return _listed("{", [f"{_in_python(k)}: {_in_python(x)}" for k, x in value.items()], "}")
    return _quoted(value) if isinstance(value, str) else repr(value)


def _quoted(name: str) -> str:
    """A string that Python and R read alike, with no character that a page would change."""
    plain = json.dumps(name, ensure_ascii=False)
    return re.sub(r"[\x7f-\x9f]", lambda found: f"\\u{ord(found[0]):04x}", plain)


def _listed(opening: str, items: list[str], closing: str) -> str:
    if len(line := ", ".join(items)) <= _LONGEST_DICT:
        return opening + line + closing
    return f"{opening}\n{_indented(items)}\n{closing}"


def _indented(items: list[str]) -> str:
    return "    " + ",\n".join(items).replace("\n", "\n    ")


def _name_in_r(name: str) -> str:
    return name if re.fullmatch("[a-z]+", name) and name not in _R_WORDS else _quoted(name)


def _in_r(value: Any) -> str:
    if isinstance(value, dict):
        return _listed("list(", [f"{_name_in_r(k)} = {_in_r(x)}" for k, x in value.items()], ")")
    if isinstance(value, tuple):
        return f"c({', '.join(map(_in_r, value))})"
    if isinstance(value, float) and math.isfinite(value) and value != float(f"{value:.10g}"):
        return value.hex()  # R does not always read 17 decimal digits back to the same bits
    return "NA" if value is None else "Inf" if value == math.inf else _in_python(value)
