import multiprocessing
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from instances import small_instance

from knapfast import solve, solve_many

INSTANCES = [small_instance(seed) for seed in range(200)]
INSTANCES[7] = ([0.5, 0.25], [0.1, 0.2], 0.3, 2)


@pytest.fixture(scope="module", params=["threads", "processes", "dask"])
def executor(request):
    if request.param == "threads":
        with ThreadPoolExecutor(2) as pool:
            yield pool
    elif request.param == "processes":
        with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
            yield pool
    else:
        distributed = pytest.importorskip("distributed")
        local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
        with (
            distributed.LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster,
            distributed.Client(cluster) as client,
        ):
            yield client.get_executor()


def test_an_executor_gives_the_results_of_solve_in_order(executor):
    solutions = solve_many(INSTANCES, executor=executor, eps=0.01)
    for solution, (profits, weights, capacity, *counts) in zip(solutions, INSTANCES, strict=True):
        alone = solve(profits, weights, capacity, counts=counts[0] if counts else None, eps=0.01)
        assert solution.x.tolist() == alone.x.tolist()
        assert solution.upper_bound == alone.upper_bound


def test_an_executor_names_the_first_bad_instance_and_logs_nothing(executor, caplog):
    bad = ([1], [-1], 1)
    for _ in range(3):
        with pytest.raises(ValueError, match=r"^instances\[15\]: weights\[0\] is negative"):
            solve_many([*INSTANCES[:15], bad, *INSTANCES, bad], executor=executor, workers=12)
    assert solve_many(INSTANCES[:1], executor=executor)[0].success
    assert [record for record in caplog.records if record.exc_info] == []


class Stalled:
    """Runs its first task and leaves the others pending."""

    def __init__(self):
        self.futures = []

    def submit(self, function, *arguments):
        self.futures.append(Future())
        if len(self.futures) == 1:
            with ThreadPoolExecutor(1) as pool:
                self.futures[0] = pool.submit(function, *arguments)
        return self.futures[-1]


def test_instances_go_in_chunks_and_an_error_cancels_the_rest():
    executor = Stalled()
    with pytest.raises(TypeError, match=r"instances\[0\]"):
        solve_many([None] * 1200, executor=executor, workers=3)
    assert [future.cancelled() for future in executor.futures] == [False] + [True] * 11
