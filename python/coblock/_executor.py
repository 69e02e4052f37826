"""Runs a fit's runs or a sampler's chains here, or spreads them over an executor's workers."""

from __future__ import annotations

import concurrent.futures as cf
import os
import sys
import threading
import time
import uuid
from typing import Any

from coblock._engine import Monitor, Record, call
from coblock._progress import progress_bar

_POLL_SECONDS = 0.05
_MOST_SCATTERS = 4
_WORKER_WAIT_SECONDS = 600


def run(command: str, data: Record, options: Record, executor: Any, progress: Any) -> Record:
    """The record of "fit" or "sample". It has the same bits wherever the work is done."""
    spread = None if executor is None else _choose_spread(executor)
    with progress_bar(progress, f"coblock.{command}") as monitor:
        if spread is None:
            return call(command, monitor, data=data, **options)
        plan = call(f"plan_{command}", data=data, **options)
        # The executor decides how much runs at once, so a task takes one thread unless told.
        for_tasks = options | {"threads": options["threads"] or 1}
        if plan.get("init") is not None:
            for_tasks["init"] = plan["init"]
        results = spread(executor, command, data, for_tasks, int(plan["tasks"]), monitor)
        return call(f"collect_{command}", data=data, results=results, **options)


def run_tasks(
    command: str, data: Record, options: Record, tasks: range, monitor: Monitor | None = None
) -> list[Record]:
    """What a worker does."""
    return [call(f"{command}_task", monitor, data=data, task=task, **options) for task in tasks]


def _choose_spread(executor: Any) -> Any:
    distributed = sys.modules.get("distributed")
    if distributed is not None and isinstance(executor, distributed.Client):
        return _on_dask
    if isinstance(executor, cf.Executor):
        return _on_pool
    raise TypeError(
        "executor must be a dask.distributed.Client or a concurrent.futures.Executor, not "
        f"{type(executor).__name__}"
    )


def _on_pool(
    pool: Any, command: str, data: Record, options: Record, n_tasks: int, monitor: Monitor | None
) -> list[Record]:
    # An Executor cannot place data on a worker, so each worker gets it with one batch of tasks.
    known = getattr(pool, "_max_workers", None) or getattr(pool, "num_workers", None)
    n_batches = min(n_tasks, known or os.cpu_count() or 1)
    abandoned = threading.Event()

    def stop_if_abandoned(_: float) -> None:
        if abandoned.is_set():
            raise cf.CancelledError

    stop = stop_if_abandoned if type(pool) is cf.ThreadPoolExecutor else None
    futures = []
    try:
        for first in range(n_batches):
            batch = range(first, n_tasks, n_batches)
            futures.append(pool.submit(run_tasks, command, data, options, batch, stop))
        waiting = set(futures)
        while waiting:
            done, waiting = cf.wait(waiting, _POLL_SECONDS, cf.FIRST_COMPLETED)
            for future in done:
                future.result()
            if monitor is not None:
                monitor(1 - len(waiting) / n_batches)
        return [futures[task % n_batches].result()[task // n_batches] for task in range(n_tasks)]
    finally:
        abandoned.set()
        for future in futures:
            future.cancel()


def _on_dask(
    client: Any, command: str, data: Record, options: Record, n_tasks: int, monitor: Monitor | None
) -> list[Record]:
    results: dict[int, Record] = {}
    # Dask reruns a dead worker's tasks, but cancels them all if it held the only copy of the data.
    for _ in range(_MOST_SCATTERS):
        token = uuid.uuid4().hex
        parts = {f"coblock-data-{token}": data, f"coblock-options-{token}": options}
        placed = client.scatter(parts, timeout=_WORKER_WAIT_SECONDS)
        shared = [placed[key] for key in parts]
        waiting = {
            task: client.submit(
                run_tasks,
                command,
                *shared,
                range(task, task + 1),
                key=(f"coblock-{command}-{token}", task),
            )
            for task in range(n_tasks)
            if task not in results
        }
        try:
            while waiting and all(part.status == "finished" for part in shared):
                time.sleep(_POLL_SECONDS)
                for task in [task for task, future in waiting.items() if future.done()]:
                    (results[task],) = waiting[task].result()
                    del waiting[task]
                if monitor is not None:
                    monitor(len(results) / n_tasks)
        except cf.CancelledError:
            pass
        finally:
            client.cancel([*waiting.values(), *shared])
        if len(results) == n_tasks:
            return [results[task] for task in range(n_tasks)]
    raise RuntimeError(
        f"the Dask workers lost the data {_MOST_SCATTERS} times; they may be short of memory"
    )
