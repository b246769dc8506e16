import gc
import itertools
import math
import os
import random
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

ROOT = Path(__file__).resolve().parent.parent
# The checkout is the package, whatever its folder is called.
sys.modules["dcbox"] = module_from_spec(
    _spec := spec_from_file_location("dcbox", ROOT / "__init__.py")
)
_spec.loader.exec_module(sys.modules["dcbox"])
pytest.register_assert_rewrite("engines", "everywhere", "harness")

# Seeded and quick. With THOROUGH set, as in CI, each draws all its cases, and else only the first.
# For a longer search with fresh seeds: EXAMPLES=20000 ./build.sh test
THOROUGH = bool(os.environ.get("THOROUGH"))
SHARE = 1 if THOROUGH else 1 / 8
settings.register_profile(
    "dcbox",
    max_examples=int(os.environ.get("EXAMPLES", 200 if THOROUGH else 40)),
    derandomize="EXAMPLES" not in os.environ,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("dcbox")


def pytest_configure(config):
    if not hasattr(config, "workerinput") and "KERNEL" not in os.environ and _is_stale():
        subprocess.run([ROOT / "build.sh"], check=True)
    import engines

    engines.install()
    config.addinivalue_line("markers", "needs_kernel: skipped where the build has none")
    config.addinivalue_line("markers", "slow: left out unless THOROUGH is set, or -m asks for it")


def pytest_collection_modifyitems(config, items):
    """Tests are deselected here, since a skip may count as a failure."""
    wants_slow = THOROUGH or "slow" in config.option.markexpr

    def is_wanted(item):
        engine = item.callspec.params.get("engine") if hasattr(item, "callspec") else None
        if "KERNEL" in os.environ and engine in ("reference", "python"):
            return False  # Only that kernel is on trial.
        return wants_slow or not item.get_closest_marker("slow")

    config.hook.pytest_deselected(items=[item for item in items if not is_wanted(item)])
    items[:] = filter(is_wanted, items)


def _is_stale():
    """Whether a source has changed since the zipapp was built."""
    built = ROOT / "dist/dcbox"
    sources = (
        x for part in ("multicall", "builtins", "shared") for x in (ROOT / part).rglob("*.*")
    )
    latest = max(path.stat().st_mtime for path in sources if path.suffix != ".pyc")
    return not built.exists() or built.stat().st_mtime < latest


def pytest_runtest_setup(item):
    import engines

    if item.get_closest_marker("needs_kernel"):
        engines.require("native")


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

    def make(count, least=1):
        deadline = time.monotonic() + float(os.environ.get("FUZZ_SECONDS", "0"))
        fresh = iter(lambda: time.monotonic() < deadline and random.getrandbits(48) + 1, False)
        for seed in itertools.chain(range(max(math.ceil(count * SHARE), least)), fresh):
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


@pytest.fixture
def tmp_path(tmp_path_factory):
    """In place of pytest's own, which lists all the earlier ones to number the next."""
    return Path(tempfile.mkdtemp(dir=tmp_path_factory.getbasetemp()))


@pytest.fixture(autouse=True)
def clean_start(monkeypatch, tmp_path):
    """Each test starts in an empty folder, with no DCBOX_ variable set."""
    monkeypatch.chdir(tmp_path)
    for name in ("DCBOX_ENGINE", "DCBOX_JOBS", "DCBOX_NOTES"):
        monkeypatch.delenv(name, raising=False)
