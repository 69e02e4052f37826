import concurrent.futures as cf
import multiprocessing
import os
import warnings

import numpy as np
import pytest
from cases import bits, planted
from distributed import Client, LocalCluster, WorkerPlugin
from distributed.comm import CommClosedError

import coblock
from coblock import _executor

Y = planted("poisson", (40, 25), contrast=1)[0]
CHAINS = {"iterations": 1500, "burn_in": 100, "chains": 3, "keep_labels": True, "seed": 5}


def assert_same_bits_as_here(executor):
    for search in ("auto", "A3"):
        here = coblock.fit(Y, search=search, runs=5, seed=5)
        there = coblock.fit(Y, search=search, runs=5, seed=5, executor=executor)
        assert bits(there) == bits(here)
        assert there.run_icls.tobytes() == here.run_icls.tobytes()
        assert there.trace.equals(here.trace)
    here, there = coblock.sample(Y, **CHAINS), coblock.sample(Y, executor=executor, **CHAINS)
    assert bits(there.fit) == bits(here.fit)
    assert there.trace.equals(here.trace)
    assert (there.row_labels == here.row_labels).all()
    assert (there.options, there.acceptance) == (here.options, here.acceptance)


def test_a_thread_pool():
    with cf.ThreadPoolExecutor(3) as pool:
        assert_same_bits_as_here(pool)


@pytest.mark.parametrize("model", ["negbin", "ordinal"])
def test_estimates_come_back_from_the_workers(model):
    y = np.minimum(Y[:20, :12], 3)
    given = {"covariates": {"x": np.random.default_rng(0).random(y.shape)}, "seed": 5, "threads": 1}

    def results(executor):
        fit = coblock.fit(y, model, effort=0.05, runs=2, executor=executor, **given)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", RuntimeWarning)  # chains this short disagree
            draws = coblock.sample(y, model, iterations=30, burn_in=10, executor=executor, **given)
        estimates = [found.parameters["coefficients"] for found in (fit, draws.fit)]
        return bits(fit), bits(draws.fit), estimates, draws.trace["icl"].tolist()

    with CountingPool(2) as pool:
        assert results(pool) == results(None)
    assert pool.submitted >= 4


def test_a_pool_of_new_processes(votes_fit):
    with cf.ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        assert_same_bits_as_here(pool)
        # A fit that is pickled into a new process still works there.
        assert bits(pool.submit(votes_fit.cut, 2, 2).result()) == bits(votes_fit.cut(2, 2))


class CountingPool(cf.ThreadPoolExecutor):
    submitted = 0

    def submit(self, *arguments):
        self.submitted += 1
        return super().submit(*arguments)


def test_a_pool_gets_the_data_once_per_worker_and_no_bad_options():
    with CountingPool(2) as pool:
        with pytest.raises(ValueError, match="effort"):
            coblock.fit(Y, effort=-1, executor=pool)
        assert len(coblock.fit(Y, search="A3", runs=9, executor=pool).run_icls) == 9
    assert pool.submitted == 2


def test_a_workers_error_reaches_the_caller():
    class FailingPool(cf.Executor):
        def submit(self, *_):
            future = cf.Future()
            future.set_exception(MemoryError("on the worker"))
            return future

    with pytest.raises(MemoryError, match="on the worker"):
        coblock.fit(Y, executor=FailingPool())


@pytest.fixture(scope="module")
def client():
    place = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 60}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **place) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


def test_a_dask_cluster(client):
    assert_same_bits_as_here(client)


def test_dask_workers_get_the_data_once(client):
    def copies_received(dask_worker):
        keys = [key for log in dask_worker.transfer_incoming_log for key in log["keys"]]
        return sum("coblock-data" in key for key in keys)

    before = sum(client.run(copies_received).values())
    coblock.fit(Y, search="A3", runs=20, seed=1, executor=client)
    # It is placed on one worker, and the other fetches it from there.
    assert sum(client.run(copies_received).values()) - before == 1


def test_a_scatter_that_a_dying_worker_breaks_is_repeated(client, monkeypatch):
    failures, scatter = [CommClosedError()], client.scatter

    def scatter_after_a_failure(*arguments, **options):
        if failures:
            raise failures.pop()
        return scatter(*arguments, **options)

    monkeypatch.setattr(client, "scatter", scatter_after_a_failure)
    monkeypatch.setattr(_executor, "_RETRY_SECONDS", 0)
    assert bits(coblock.fit(Y, seed=1, executor=client)) == bits(coblock.fit(Y, seed=1))


def test_an_interrupt_frees_the_dask_workers(client):
    def interrupt_once_both_work(_):
        if all(client.run(lambda dask_worker: dask_worker.state.executing_count).values()):
            raise KeyboardInterrupt

    data = coblock.fit(Y, search="A3", runs=1)._data
    endless = {"iterations": 10**9, "thin": 10**5, "init": "random", "seed": 1}
    with pytest.raises(KeyboardInterrupt):
        _executor._on_dask(client, "sample", data, endless, 2, interrupt_once_both_work)
    assert client.submit(len, "free").result(timeout=60) == 4


# Last, because it leaves the cluster one worker short for a while.
def test_a_dask_worker_killed_mid_run_changes_no_bit(client, tmp_path):
    class KillTheWorkerThatWasGivenTheData(WorkerPlugin):
        started = 0

        def setup(self, worker):
            self.worker, self.fetched_before = worker, len(worker.transfer_incoming_log)

        def transition(self, key, start, finish, **_):
            if (
                finish != "executing"
                or len(self.worker.transfer_incoming_log) > self.fetched_before
            ):
                return
            self.started += 1
            if self.started == 2 and not (tmp_path / "killed").exists():
                (tmp_path / "killed").touch()
                os._exit(1)

    client.register_plugin(KillTheWorkerThatWasGivenTheData())
    options = {"search": "A3", "runs": 12, "seed": 1}
    spread = coblock.fit(Y, executor=client, **options)
    assert (tmp_path / "killed").exists()
    assert spread.run_icls.tobytes() == coblock.fit(Y, **options).run_icls.tobytes()
