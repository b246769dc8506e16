import subprocess

import pytest

from harness import ROOT, require


@pytest.fixture(scope="session")
def release():
    if not (ROOT / "dist/release/SHA256SUMS").exists():
        pytest.skip("./build.sh release has not been run")
    return ROOT / "dist/release"


@pytest.fixture(scope="session")
def debian_root(tmp_path_factory):
    """Makes a folder that holds python3-minimal, for this processor or another."""
    require("apt-get")

    def make(*architecture):
        folder = tmp_path_factory.mktemp("debian") / "root"
        subprocess.run([ROOT / "containers/debian-root.sh", folder, *architecture], check=True)
        return folder

    return make
