"""What main.c runs."""

import gc
import sys

gc.freeze()
# A built-in module cannot lie in a package, so the kernel is put there by hand.
sys.modules["dcbox.shared.kernel._loops"] = __import__("_loops")

from dcbox.multicall.main import main  # noqa: E402

main()
