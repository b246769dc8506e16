"""This checkout is the package `dcbox`: see `package-dir` in pyproject.toml."""

__version__ = "1.0.0"
