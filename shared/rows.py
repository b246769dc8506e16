"""TAB-separated output, in which a value stays one field whatever it holds."""

from __future__ import annotations


def escape(value: str) -> str:
    return value.replace("\\", r"\\").replace("\t", r"\t").replace("\r", r"\r").replace("\n", r"\n")
