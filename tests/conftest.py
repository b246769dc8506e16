import gc
import itertools
import os
import random
import time
from contextlib import contextmanager

import pytest
from hypothesis import HealthCheck, settings

pytest.register_assert_rewrite("engines", "everywhere", "harness")

# Seeded and quick. For a longer search with fresh seeds: EXAMPLES=20000 ./build.sh test
settings.register_profile(
    "dcbox",
    max_examples=int(os.environ.get("EXAMPLES", "200")),
    derandomize="EXAMPLES" not in os.environ,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("dcbox")


def pytest_configure():
    import engines

    engines.install()


def pytest_collection_finish():
    gc.freeze()  # or every full collection walks thousands of cases


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """With NO_SKIPS set, as in CI, a missing tool is a failure."""
    report = yield
    if report.skipped and os.environ.get("NO_SKIPS"):
        report.outcome, report.longrepr = "failed", report.longrepr[-1]
    return report


@pytest.fixture
def seeds():
    """Sources of random cases: a few fixed ones, or fresh ones for FUZZ_SECONDS."""

    def make(count):
        deadline = time.monotonic() + float(os.environ.get("FUZZ_SECONDS", "0"))
        fresh = iter(lambda: time.monotonic() < deadline and random.getrandbits(48) + 1, False)
        for seed in itertools.chain(range(count), fresh):
            tried[:] = seed, tried[1] + 1
            yield random.Random(seed)

    tried = [None, 0]
    yield make
    print("The last seed was {}, after {} cases.".format(*tried))


@pytest.fixture
def small_reads(monkeypatch):
    """Gives a context in which reads are tiny, and often shared among three threads."""
    from dcbox.shared.run import machine, runner

    @contextmanager
    def context(rng, sizes=(1, 2, 3, 7, 100, 700)):
        with monkeypatch.context() as patch:
            for name in "READ_BYTES", "SHARED_READ_BYTES":
                patch.setattr(runner, name, rng.choice(sizes[-2:] if "SHARED" in name else sizes))
            if rng.random() < 0.5:
                patch.setattr(runner, "LARGE_FILE", 1)
                patch.setattr(machine, "processors", lambda: 3)
            yield

    return context


@pytest.fixture(autouse=True)
def clean_start(monkeypatch, tmp_path):
    """Each test starts in an empty folder, with no DCBOX_ variable set."""
    monkeypatch.chdir(tmp_path)
    for name in ("DCBOX_ENGINE", "DCBOX_JOBS", "DCBOX_NOTES"):
        monkeypatch.delenv(name, raising=False)
