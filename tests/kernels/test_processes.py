"""Signals, forks and threads."""

import multiprocessing
import os
import signal
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest

import blocktau as bt
from blocktau.kernels import _native
from tests.reference import sample

X = sample(400, 120, "mixed")


@pytest.mark.parametrize("n_jobs", [1, 2])
def test_ctrl_c_abandons_the_tasks_that_are_left_and_no_thread_stays(n_jobs, force, monkeypatch):
    started, scores = [], _native.merge_taus

    def interrupting(*arguments):
        started.append(None)
        if len(started) == 2:
            os.kill(os.getpid(), signal.SIGINT)
        scores(*arguments)

    monkeypatch.setattr(_native, "merge_taus", interrupting)
    force("merging")
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        bt.kendall_matrix(sample(2000, 2000), n_jobs=n_jobs)  # dozens of tasks
    signal.signal(signal.SIGINT, previous)
    workers = [thread for thread in threading.enumerate() if thread.name.startswith("blocktau")]
    for thread in workers:  # one that was just starting ends after its task
        thread.join(60)
    assert len(started) < 10
    assert not any(thread.is_alive() for thread in workers)


def on_two_threads(data):
    return bt.kendall_matrix(data, n_jobs=2)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_threads_work_in_a_child_forked_after_they_were_used():
    expected = on_two_threads(X)
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
        np.testing.assert_array_equal(pool.submit(on_two_threads, X).result(60), expected)


def test_several_python_threads_may_call_at_once():
    tables = [X[shift:] for shift in range(8)]
    with ThreadPoolExecutor(4) as pool:
        np.testing.assert_array_equal(
            list(pool.map(on_two_threads, tables)), list(map(on_two_threads, tables))
        )
