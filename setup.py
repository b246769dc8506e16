"""The packages, and the kernel: pip compiles it where there is a C compiler, or leaves it out."""

import os
import sys
import sysconfig
from glob import glob

from setuptools import Extension, find_packages, setup

PARTS = ["multicall", "builtins", "builtins.*", "shared", "shared.*"]
PACKAGES = ["dcbox", *(f"dcbox.{name}" for name in find_packages(include=PARTS))]
KERNEL = Extension(
    "dcbox.shared.kernel._loops",
    sorted(glob("shared/kernel/**/*.c", recursive=True)),
    depends=sorted(glob("shared/kernel/**/*.h", recursive=True)),
    extra_compile_args=["-O2", "-g0", "-fvisibility=hidden"],
    py_limited_api=True,
    optional=True,
)
# The zipapp brings its own kernels, and only CPython with a GIL has the stable ABI.
wanted = not os.environ.get("DCBOX_BUILDING_ZIPAPP") and sys.implementation.name == "cpython"
if wanted and not sysconfig.get_config_var("Py_GIL_DISABLED"):
    setup(
        packages=PACKAGES, ext_modules=[KERNEL], options={"bdist_wheel": {"py_limited_api": "cp39"}}
    )
else:
    setup(packages=PACKAGES)
