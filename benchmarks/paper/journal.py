"""Finished measurements, kept on disk so that an interrupted run goes on where it stopped."""

import hashlib
import json
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import coblock

Result = dict[str, Any]


def _key(task: dict[str, Any]) -> str:
    return json.dumps(task | {"version": coblock.__version__}, sort_keys=True)


def timed(work: Callable[[], Any]) -> tuple[Any, float]:
    """What `work` returns, and the processor's seconds, which other programs disturb least."""
    start = time.process_time()
    return work(), time.process_time() - start


def describe(fit: coblock.Fit, seconds: float) -> Result:
    k, g = fit.n_clusters
    return {"icl": fit.icl, "K": k, "G": g, "seconds": seconds}


class Journal:
    """A line of JSON for each task. A task names all that its result depends on."""

    def __init__(self, directory: Path) -> None:
        self.directory = directory
        self._path = directory / "journal.jsonl"
        self._done: dict[str, Result] = {}
        (directory / "fits").mkdir(parents=True, exist_ok=True)
        text = self._path.read_bytes() if self._path.exists() else b""
        for line in text.splitlines():
            try:
                entry = json.loads(line)
                self._done[json.dumps(entry["task"], sort_keys=True)] = entry["result"]
            except (ValueError, KeyError, TypeError):
                continue  # cut short by an interruption, so its task runs again
        if text and not text.endswith(b"\n"):
            self._append("")

    def measure(self, task: dict[str, Any], work: Callable[[], Result]) -> Result:
        """The recorded result of the task, or else that of `work`."""
        key = _key(task)
        if key not in self._done:
            self._record(key, work())
        return self._done[key]

    def fit(self, name: str, y: Any, **options: Any) -> tuple[coblock.Fit, Result]:
        """A fit on one thread of the data called `name`, with its mean time a run."""
        key = _key({"data": name, **options})
        path = self.directory / "fits" / f"{hashlib.sha256(key.encode()).hexdigest()[:16]}.json"
        if key in self._done and path.exists():
            return coblock.load(path), self._done[key]
        fit, seconds = timed(lambda: coblock.fit(y, threads=1, progress=False, **options))
        fit.save(path)
        self._record(key, describe(fit, seconds / len(fit.run_icls)))
        return fit, self._done[key]

    def _record(self, key: str, result: Result) -> None:
        self._append(json.dumps({"task": json.loads(key), "result": result}))
        self._done[key] = result

    def _append(self, line: str) -> None:
        with self._path.open("a", encoding="utf-8") as file:
            file.write(line + "\n")
