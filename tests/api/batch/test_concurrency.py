"""Threads, fork and Ctrl-C. A solve here that fails to stop meets its time limit instead."""

import gc
import multiprocessing
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from instances import shaped, small_instance, stubborn_instance

from knapfast import profit_curve, solve, solve_many

PATIENCE = 30


def every_engine(seed):
    profits, weights = shaped("noisy_above", 150, 10**5, np.random.default_rng(seed))
    capacity = int(weights.sum() // 2)
    solutions = [
        solve(profits, weights, capacity, eps=0),
        solve(profits, weights, capacity, eps=0.02, method="mao"),
        solve(profits / 7, weights / 3, capacity / 3, counts=2),
        profit_curve(profits, weights, eps=0.02).solution(capacity),
        profit_curve(profits, weights, eps=0.1, method="mao").solution(capacity),
        *solve_many([small_instance(seed)] * 300, workers=2),
    ]
    return [solution.x.tolist() for solution in solutions]


def test_threads_get_the_results_of_a_single_thread():
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(every_engine, range(8))) == list(map(every_engine, range(8)))


def send_results(connection):
    connection.send(every_engine(0))


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="no fork")
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_child_forked_during_a_batch_can_solve():
    expected = every_engine(0)
    running, done = threading.Event(), threading.Event()

    def progress(report):
        running.set()
        return done.wait(0.05)

    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe()
    child = context.Process(target=send_results, args=(theirs,), daemon=True)
    with ThreadPoolExecutor(1) as pool:
        pool.submit(solve_many, [stubborn_instance()] * 2, eps=0, workers=2, progress=progress)
        try:
            assert running.wait(PATIENCE)
            child.start()
        finally:
            done.set()
    assert ours.poll(PATIENCE)
    assert ours.recv() == expected
    child.join()


def as_floats(profits, weights, capacity):
    return profits / 2, weights / 2, capacity / 2


@pytest.mark.parametrize("workers", [1, 3])
@pytest.mark.parametrize(
    ("instance", "copies", "options"),
    [
        (stubborn_instance(), 3, {"eps": 0}),
        (as_floats(*stubborn_instance()), 3, {"eps": 0}),
        (stubborn_instance(), 3, {"eps": 1e-15, "method": "mao"}),
        (stubborn_instance(18), 10**6, {"eps": 0}),
    ],
    ids=["long", "floats", "scheme", "short"],
)
def test_ctrl_c_ends_the_batch_and_its_threads(instance, copies, options, workers):
    every_engine(0)  # so that no import is interrupted
    instances, before, began = [instance] * copies, set(threading.enumerate()), time.monotonic()
    timer = threading.Timer(0.1, signal.raise_signal, [signal.SIGINT])
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    gc.disable()  # Hypothesis hooks each collection, and Python ignores a Ctrl-C in such a hook
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            solve_many(instances, workers=workers, time_limit=PATIENCE, **options)
    finally:
        gc.enable()
        timer.join()
        signal.signal(signal.SIGINT, handler)
    while set(threading.enumerate()) - before and time.monotonic() - began < PATIENCE:
        time.sleep(0.01)  # the signal may have come while a thread was starting
    assert time.monotonic() - began < PATIENCE


def test_an_error_stops_the_solves_after_it():
    def progress(report):
        reports.append(report)
        if threading.current_thread() is threading.main_thread():
            raise OSError
        return report.elapsed > PATIENCE

    reports = []
    with pytest.raises(OSError):
        solve_many([stubborn_instance()] * 3, eps=0, workers=3, progress=progress)
    assert max(report.elapsed for report in reports) < PATIENCE
