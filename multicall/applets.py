"""The applet table. Each name is a module or package in `builtins`, imported only when run."""

from __future__ import annotations


class Applet:
    def __init__(self, summary: str, *, linked: bool = False, failure: int = 2) -> None:
        self.summary = summary
        self.linked = linked  # whether --install links it unasked
        self.failure = failure  # the status for any error but bad usage


APPLETS = {
    "match": Applet("select lines by a regex that cannot blow up", linked=True),
    "filter": Applet("select TAB-separated rows by a WHERE clause", linked=True),
    "ag": Applet("search files with an ERE, printing FILE:LINE", failure=3),
    "spans": Applet("list where a pattern matches, overlaps included"),
    "lexmatch": Applet("take lines apart into TAB-separated captures"),
}
NAMES = ", ".join(APPLETS)
