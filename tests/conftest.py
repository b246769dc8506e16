import os

import pytest
from hypothesis import HealthCheck, settings

pytest.register_assert_rewrite("harness")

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


@pytest.fixture(autouse=True)
def clean_start(monkeypatch, tmp_path):
    """Each test starts in an empty folder, with no DCBOX_ variable set."""
    monkeypatch.chdir(tmp_path)
    for name in ("DCBOX_ENGINE", "DCBOX_JOBS", "DCBOX_NOTES"):
        monkeypatch.delenv(name, raising=False)
