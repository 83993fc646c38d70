"""A pytest plugin that ends a run at a deadline, having taken tests from every file in turn.

CI_DEADLINE is in seconds since the epoch. Without it all the tests run, in their usual order.
"""

import os
import time
from collections import Counter

import pytest

LEAST_SECONDS = 60  # however late the stage begins
DEADLINE = max(float(os.environ.get("CI_DEADLINE", "inf")), time.time() + LEAST_SECONDS)


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    """The soak samples come first, then the first test of each file, then the second, and so on."""
    seen, turns = Counter[str](), {}
    for item in items if "CI_DEADLINE" in os.environ else ():
        seen[item.path.as_posix()] += "soak" not in item.path.name
        turns[item] = seen[item.path.as_posix()]
    items.sort(key=lambda item: turns.get(item, 0))


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item: pytest.Item) -> None:
    """The tests that are left count as skipped, so the summary shows how many."""
    if time.time() > DEADLINE:
        pytest.skip("past CI_DEADLINE; the stage alone runs every test")
