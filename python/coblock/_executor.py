"""Runs a fit's runs or a sampler's chains here, or spreads them over an executor's workers."""

from __future__ import annotations

import concurrent.futures as cf
import os
import sys
import threading
import time
import uuid
from itertools import cycle
from typing import Any

from coblock._engine import Monitor, Record, call
from coblock._progress import progress_bar

_POLL_SECONDS = 0.05
_MOST_SCATTERS = 4
_RETRY_SECONDS = 1.0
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


def _run_batch(
    command: str, data: Record, options: Record, tasks: range, monitor: Monitor | None = None
) -> list[Record]:
    """What a pool's worker does."""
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
            futures.append(pool.submit(_run_batch, command, data, options, batch, stop))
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
        shared = _scatter(client, f"coblock-data-{token}", {"data": data, "options": options})
        # Dealt out at once: a worker that waits for its next task may have its copy dropped.
        waiting = {
            task: client.submit(
                _run_on_dask,
                command,
                shared,
                task,
                key=(f"coblock-{command}-{token}", task),
                workers=[worker],
                allow_other_workers=True,
            )
            for task, worker in zip(range(n_tasks), cycle(_worker_threads(client)), strict=False)
            if task not in results
        }
        try:
            while waiting and shared.status == "finished":
                time.sleep(_POLL_SECONDS)
                for task in [task for task, future in waiting.items() if future.done()]:
                    results[task] = waiting[task].result()
                    del waiting[task]
                if monitor is not None:
                    monitor(len(results) / n_tasks)
        except cf.CancelledError:
            pass
        finally:
            client.cancel([*waiting.values(), shared])
        if len(results) == n_tasks:
            return [results[task] for task in range(n_tasks)]
    raise RuntimeError(
        f"the Dask workers lost the data {_MOST_SCATTERS} times; they may be short of memory"
    )


def _scatter(client: Any, key: str, job: Record, tries: int = _MOST_SCATTERS) -> Any:
    from distributed.comm import CommClosedError

    try:
        return client.scatter({key: job}, timeout=_WORKER_WAIT_SECONDS)[key]
    except CommClosedError:  # a worker died while the data was on its way
        if tries == 1:
            raise
        time.sleep(_RETRY_SECONDS)
        return _scatter(client, key, job, tries - 1)


def _worker_threads(client: Any) -> list[str]:
    """Each worker's address once per thread, with every first thread before any second."""
    counts = client.nthreads()
    threads = sorted((i, address) for address, count in counts.items() for i in range(count))
    return [address for _, address in threads]


def _run_on_dask(command: str, job: Record, task: int) -> Record:
    from distributed import get_worker

    worker = get_worker()
    own = worker.state.tasks.get(worker.get_current_task())

    def stop_if_cancelled(_: float) -> None:
        # Dask only marks a running task; left alone, it would keep the worker busy to its end.
        if own is not None and own.state == "cancelled":
            raise RuntimeError("cancelled")

    return call(f"{command}_task", stop_if_cancelled, data=job["data"], task=task, **job["options"])
