"""Living in a Python process: threads, forks, signals, the progress bar and memory."""

import concurrent.futures as cf
import contextlib
import multiprocessing
import os
import signal
import subprocess
import sys
import threading

import pytest
from cases import bits, planted

import coblock
from coblock import _engine, _progress

Y = planted("poisson", (50, 40), contrast=1)[0]
# Each would take many minutes.
ENDLESS = {
    "runs": lambda **more: coblock.fit(Y, search="A0", runs=10**6, seed=1, **more),
    "effort": lambda **more: coblock.fit(Y, effort=1e6, seed=1, **more),
    "sample": lambda **more: coblock.sample(Y, iterations=10**9, thin=10**5, seed=1, **more),
}
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs fork and signals")
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's process limits")


def fit_bits(seed):
    return bits(coblock.fit(Y, seed=seed, threads=2))


def python(program, **environment):
    command = [sys.executable, "-c", program]
    done = subprocess.run(command, capture_output=True, env=os.environ | environment, timeout=120)
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout.decode().strip()


@contextlib.contextmanager
def stopped_by_ctrl_c():
    # The timer's thread can run only if the engine has released the GIL.
    timer = threading.Timer(0.15, os.kill, (os.getpid(), signal.SIGINT))
    # A process that a shell starts in the background ignores the signal.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            yield
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, before)


def test_fits_from_several_threads_at_once():
    with cf.ThreadPoolExecutor(4) as pool:
        assert list(pool.map(fit_bits, range(4))) == list(map(fit_bits, range(4)))


@posix_only
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_fits_in_forked_workers_after_a_threaded_fit():
    wanted = list(map(fit_bits, range(2)))
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(fit_bits, range(2)).get(timeout=120) == wanted


@posix_only
@pytest.mark.parametrize("work", ENDLESS)
@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_stops_the_work_and_the_next_fit_is_unharmed(work, threads):
    wanted = fit_bits(1)
    with stopped_by_ctrl_c():
        ENDLESS[work](threads=threads)
    assert fit_bits(1) == wanted


@posix_only
def test_ctrl_c_frees_a_thread_pool():
    with cf.ThreadPoolExecutor(1) as pool:
        with stopped_by_ctrl_c():
            ENDLESS["sample"](executor=pool)
        assert pool.submit(len, "free").result(timeout=60) == 4


def test_a_fit_on_a_daemon_thread_lets_python_exit():
    program = """
import threading, time, coblock
for progress in (True, False):
    options = {"iterations": 10**9, "thin": 10**5, "progress": progress}
    threading.Thread(target=coblock.sample, args=([[0, 1]],), kwargs=options, daemon=True).start()
time.sleep(0.3)
print("bye")
"""
    assert python(program) == "bye"


def test_a_bar_is_drawn_only_when_asked_for_or_watched(capsys, monkeypatch):
    def drawn(progress):
        with _progress.progress_bar(progress, "work") as monitor:
            if monitor is not None:
                monitor(0.5)
        return "work:  50%" in capsys.readouterr().err

    monkeypatch.setattr(_progress, "_QUIET_SECONDS", 0)
    assert (drawn(True), drawn(None)) == (True, False)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert (drawn(None), drawn(False)) == (True, False)
    monkeypatch.setattr(_progress, "_QUIET_SECONDS", 1000)
    assert not drawn(None)


def test_the_bar_goes_to_standard_error_and_reaches_its_end(capsys):
    coblock.fit(Y, search="A3", runs=1, progress=True)
    written = capsys.readouterr()
    assert "coblock.fit: 100%" in written.err
    assert not written.out


def test_the_engine_reports_its_progress():
    def stop_once_under_way(share_done):
        if share_done > 0:
            raise InterruptedError(share_done)

    data = coblock.fit(Y, search="A3", runs=1)._data
    with pytest.raises(InterruptedError) as stopped:
        _engine.call("fit", stop_once_under_way, data=data, search="A0", runs=10**5, seed=1)
    assert stopped.value.args[0] < 1


def test_default_threads_respect_omp_num_threads(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    assert _engine.call("version")["default_threads"] == 1


@linux_only
def test_default_threads_respect_the_affinity():
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(allowed)})
    try:
        assert _engine.call("version")["default_threads"] == 1
    finally:
        os.sched_setaffinity(0, allowed)


@linux_only
def test_running_out_of_memory_is_an_error():
    program = """
import resource, numpy as np, scipy.sparse as sp, coblock
in_use = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (in_use + 2**28, in_use + 2**28))
try:
    coblock.fit(sp.coo_array((10**8, 10**8)), search="A3", threads=2)
except MemoryError as error:
    print(error)
print(coblock.fit(np.ones((3, 3))).n_clusters)
"""
    assert python(program, OPENBLAS_NUM_THREADS="1") == "coblock ran out of memory\n(1, 1)"
