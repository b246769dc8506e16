"""The applet table.

Each name but `pipe` is a module or package in `builtins`, which is imported only when it is run.
It has a HELP text, its OPTIONS if any, and a function `build` that makes its stages from the
arguments.
"""

from __future__ import annotations

from ..shared.run.stage import Stage

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import ModuleType


class Applet:
    def __init__(
        self,
        summary: str,
        *,
        linked: bool = False,
        failure: int = 2,
        like_cat: bool = False,
        goes_on: bool = False,
    ) -> None:
        self.summary = summary
        self.linked = linked  # whether --install links it unasked
        self.failure = failure  # the status for any error but bad usage
        self.like_cat = like_cat  # whether a closed pipe ends it silently, by SIGPIPE
        self.goes_on = goes_on  # to the next input, after one that cannot be read


APPLETS = {
    "match": Applet("select lines by a regex that cannot blow up", linked=True),
    "filter": Applet("select TAB-separated rows by a WHERE clause", linked=True),
    "ag": Applet("search files with an ERE, printing FILE:LINE", failure=3),
    "spans": Applet("list where a pattern matches, overlaps included"),
    "lexmatch": Applet("take lines apart into TAB-separated captures"),
    "text": Applet("print any text file as plain UTF-8 lines", like_cat=True),
    "rows": Applet("print any table or log as TAB-separated rows", like_cat=True),
    "search": Applet("search any text file as grep -E does", like_cat=True, goes_on=True),
    "tally": Applet("count, sum and rank TAB-separated rows by key", like_cat=True),
    "pipe": Applet("run applets as one pipeline, with no shell", like_cat=True),
    "ask": Applet("answer a question about any log or table, by field", like_cat=True),
}
NAMES = ", ".join(APPLETS)


def module_of(name: str) -> ModuleType:
    path = "multicall.pipe" if name == "pipe" else f"builtins.{name}"
    return __import__(path, globals(), fromlist=["HELP"], level=2)


def stages_of(name: str, arguments: list[bytes]) -> list[Stage]:
    """Build an applet's stages, each under its name unless it has one."""
    stages: list[Stage] = module_of(name).build(arguments)
    for stage in stages:
        stage.name = stage.name or name
    return stages


def by_applet(stages: list[Stage]) -> list[list[Stage]]:
    """Part a run's stages into those of each applet, of which only the first has its own FILEs."""
    applets: list[list[Stage]] = []
    for stage in stages:
        if applets and stage.name == applets[-1][0].name and stage.files is Stage.files:
            applets[-1].append(stage)
        else:
            applets.append([stage])
    return applets
