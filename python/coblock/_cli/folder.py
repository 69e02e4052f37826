"""The files of --out. All are complete before any replaces an earlier one."""

from __future__ import annotations

import errno
import os
import re
import shutil
import signal
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from coblock import Fit, Posterior
from coblock._atomic import write_atomically
from coblock._report import Source, write_report

_OF_FIT = ("row_labels.csv", "col_labels.csv", "blocks.csv", "fit.json", "report.html")
_OF_SAMPLE = ("posterior.csv", "trace.csv")
_OF_EXPLORE = ("markers.csv", "levels.csv")
_OF_EFFECTS = ("coefficients.csv",)
_MODELS_WITH_EFFECTS = {"negbin", "ordinal"}
_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")  # noqa: RUF001
_NUMBER = re.compile(r"-\d+(\.\d+)?", re.ASCII)


def check(out: str, input_files: list[str], models: set[str | None], explores: bool) -> None:
    """Raise what writing to `out` would raise, without making anything."""
    if not out:
        raise ValueError("--out needs the name of a folder")
    folder = Path(out).expanduser()
    existing = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not existing.is_dir():
        raise NotADirectoryError(errno.ENOTDIR, "--out needs a folder, not a file", str(existing))
    if not os.access(existing, os.W_OK | os.X_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), str(existing))
    inputs = [path for path in map(os.path.expanduser, input_files) if os.path.exists(path)]
    names = _OF_FIT + _OF_SAMPLE + _OF_EXPLORE * explores
    names += _OF_EFFECTS * (explores or bool(models & _MODELS_WITH_EFFECTS))
    for target in (folder / name for name in names):
        if target.is_dir():
            raise IsADirectoryError(
                errno.EISDIR, "a folder is in the way of this file", str(target)
            )
        if target.exists() and any(map(target.samefile, inputs)):
            raise ValueError(f"the output would replace the input, {target}; choose another --out")


def write(
    out: str, fit: Fit, posterior: Posterior | None, source: Source, explores: bool
) -> tuple[list[str], list[str]]:
    """The names of the files written, and of those that only an earlier run wrote."""
    folder = Path(out).expanduser()
    folder.mkdir(parents=True, exist_ok=True)
    tables = {
        "row_labels.csv": fit.row_table(),
        "col_labels.csv": fit.col_table(),
        "blocks.csv": fit.blocks(),
    }
    if explores:
        tables |= {"markers.csv": _markers(fit), "levels.csv": _levels(fit)}
    if fit.parameters:
        _add_estimates(tables, fit)
    if posterior is not None:
        tables |= {"posterior.csv": posterior_table(posterior), "trace.csv": posterior.trace}
    names = [*tables, "fit.json", "report.html"]
    with (
        _on_stop(signal.default_int_handler),  # so that a kill also clears the drafts away
        tempfile.TemporaryDirectory(prefix=".coblock-", dir=folder) as temporary,
    ):
        drafts = Path(temporary)
        try:
            for name, table in tables.items():
                write_atomically(drafts / name, _as_csv(table))
            fit.save(drafts / "fit.json")
            write_report(fit, drafts / "report.html", source, posterior)
        except OSError as error:
            raise OSError(error.errno, error.strerror, out) from None
        with _on_stop(signal.SIG_IGN):
            for name in names:
                if (folder / name).exists():
                    shutil.copymode(folder / name, drafts / name)
                os.replace(drafts / name, folder / name)
    others = [name for name in _OF_EXPLORE + _OF_EFFECTS + _OF_SAMPLE if name not in names]
    return names, [name for name in others if (folder / name).exists()]


def posterior_table(posterior: Posterior) -> pd.DataFrame:
    lines = [(*pair, chance) for pair, chance in posterior.n_clusters_posterior.items()]
    return pd.DataFrame(lines, columns=["n_row_clusters", "n_col_clusters", "probability"])


def _markers(fit: Fit) -> pd.DataFrame:
    tables = {side: fit.markers(side=side).astype({"marker": object}) for side in ("row", "col")}
    return pd.concat(tables, names=["side"]).reset_index(0)


def _levels(fit: Fit) -> pd.DataFrame:
    """Each row's cluster at each level."""
    labels = {f"of {level.n_clusters[0]}": level.row_labels for level in fit.levels}
    return fit.row_table()[["name"]].assign(**labels)


def _add_estimates(tables: dict[str, pd.DataFrame], fit: Fit) -> None:
    """With parts, a row has an effect in each part that has estimates."""
    parts = fit._data.get("parts")
    by_part: dict[Any, Any] = fit.parameters if parts else {None: fit.parameters}
    columns = {part["name"]: part["columns"] for part in parts or []}
    col_effects, lines = np.full(len(fit.col_labels), np.nan), []
    for part, own in by_part.items():
        tables["row_labels.csv"][f"effect in {part}" if parts else "effect"] = own["row_effects"]
        col_effects[columns.get(part, slice(None))] = own["col_effects"]
        errors = own["standard_errors"]
        lines += [(part, name, value, errors[name]) for name, value in own["coefficients"].items()]
    tables["col_labels.csv"]["effect"] = col_effects
    table = pd.DataFrame(lines, columns=["part", "name", "coefficient", "standard_error"])
    tables["coefficients.csv"] = table if parts else table.drop(columns="part")


def _as_csv(table: pd.DataFrame) -> bytes:
    texts = [name for name in table if table[name].dtype.kind not in "iuf"]
    table = table.assign(**{name: table[name].map(_as_text) for name in texts})
    # With \r\n as the line end, a name that holds either character is quoted.
    text = table.to_csv(index=False, lineterminator="\r\n")
    # Excel reads UTF-8 only after a byte-order mark.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def _as_text(name: Any) -> Any:
    """An apostrophe stops a spreadsheet from running a name as a formula."""
    is_formula = isinstance(name, str) and _FORMULA.match(name) and not _NUMBER.fullmatch(name)
    return f"'{name}" if is_formula else name


@contextmanager
def _on_stop(handler: Callable[..., Any] | signal.Handlers) -> Iterator[None]:
    """Give Ctrl-C and a plain kill to `handler` for a while."""
    on_main_thread = threading.current_thread() is threading.main_thread()
    stops = (signal.SIGINT, signal.SIGTERM) if on_main_thread else ()
    earlier = {stop: signal.signal(stop, handler) for stop in stops}
    try:
        yield
    finally:
        for stop, previous in earlier.items():
            signal.signal(stop, previous)
