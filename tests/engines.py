"""Run the sources on one chosen engine, and make sure that it was the one that ran."""

import ctypes
import mmap
import os
import sys
import tempfile
import zipfile
from collections import Counter
from contextlib import contextmanager
from functools import cache
from importlib.util import module_from_spec, spec_from_file_location

import pytest

from dcbox.builtins.lexmatch.query import Lexmatch
from dcbox.builtins.patterns.query import LineQuery
from dcbox.builtins.search.finder import Finder
from dcbox.builtins.spans import SpansQuery
from dcbox.shared import kernel
from dcbox.shared.answers.select import Select
from dcbox.shared.errors import Error
from dcbox.shared.kernel import Job
from dcbox.shared.run import engines
from dcbox.shared.run.intake import Block, Origin

from harness import ZIPAPP, in_process

ENGINES = ["reference", "python", "native"]  # The last is removed if there is no kernel.
each_engine = pytest.mark.parametrize("engine", [*ENGINES])
each_fast_engine = pytest.mark.parametrize("engine", ENGINES[1:])
RAN = set()  # the engines that have been given a block
CHOSEN = (
    set()
)  # those that a stage has picked for some bytes, whether or not it has a loop for each
CONVERTED = Counter()  # for each kind of job, the bytes that the kernel has not handed back
SELECTED = Counter()  # for each kind of job that selects, the bytes that it has been given
FENCED = []  # not empty while the kernel's blocks are put between unreadable pages
STDIN = Origin(b"-", "standard input")
# The kind of job that does an applet's own work. `rows` and `ask` have several, but always clean.
JOBS = {
    "match": kernel.LINES,
    "ag": kernel.LINES,
    "filter": kernel.ROWS,
    "spans": kernel.SPANS,
    "lexmatch": kernel.CAPTURES,
    "search": kernel.SEARCH,
    "tally": kernel.TALLY,
    "text": kernel.CLEAN,
    "rows": kernel.CLEAN,
    "ask": kernel.CLEAN,
}


def install():
    """Give the sources the built file's kernel, or the one that KERNEL names. Watch each engine."""
    member = f"dcbox/shared/kernel/{os.uname().machine}.so"
    with tempfile.TemporaryDirectory() as folder, zipfile.ZipFile(ZIPAPP) as archive:
        if sys.platform == "linux" and member in archive.namelist():
            _load(os.environ.get("KERNEL") or archive.extract(member, folder))
        else:
            ENGINES.remove("native")
    for kind in LineQuery, Select, SpansQuery, Lexmatch:

        def in_python(query, reference, make=kind.in_python):
            return _watched(make(query, reference), "reference" if reference else "python")

        kind.in_python = in_python

    def search_in_python(finder, first, make=Finder._in_python):
        return _watched(
            make(finder, first), "reference" if first.engine == "reference" else "python"
        )

    def choose(chooser, more_bytes, choose=engines.Engines.choose):
        engine = choose(chooser, more_bytes)
        if more_bytes:
            CHOSEN.add(engine)
        return engine

    Finder._in_python = search_in_python
    engines.Engines.choose = choose


def _load(path):
    loops = module_from_spec(spec := spec_from_file_location("_loops", path))
    spec.loader.exec_module(loops)
    loops.select = _watched(loops.select, "native")
    Job.select = _counted_select(Job.select)
    Job.convert = _watched(_counted(Job.convert), "native")
    sys.modules["dcbox.shared.kernel._loops"] = loops


def require(engine):
    if engine not in ENGINES:
        pytest.skip("this build has no kernel for this machine")


def _watched(function, engine):
    return lambda *arguments: RAN.add(engine) or function(*arguments)


def _kind_of(job):
    return job.plan[4:].partition(b"\0")[0].decode()


def _counted(convert):
    def counting(job, lines):
        if FENCED and lines:
            with _fenced(lines, at_end=len(lines) % 4 > 0) as view:
                converted = convert(job, view)
            converted.output = lines if converted.output is view else converted.output
        else:
            converted = convert(job, lines)
        CONVERTED[_kind_of(job)] += len(lines) - sum(gap.end - gap.start for gap in converted.gaps)
        return converted

    return counting


def _counted_select(select):
    def counting(job, lines, prefix, lines_before, emit):
        SELECTED[_kind_of(job)] += len(lines)
        if not (FENCED and lines):
            return select(job, lines, prefix, lines_before, emit)
        pieces = []  # which wait, since a later stage needs the same pages
        with _fenced(lines, at_end=len(lines) % 4 > 0) as view:
            fine = select(job, view, prefix, lines_before, lambda x: pieces.append(bytes(x)))
        for piece in pieces:
            emit(piece)
        return fine

    return counting


def on_each_instruction_set(*argv, stdin, **options):
    """The native result, on one thread, with the kernel's input against an unreadable page."""
    require("native")
    results = set()
    FENCED.append(True)
    try:
        for best in False, True:
            engines.kernel().loops.choose(best)
            results.add(on_engine("native", *argv, stdin=stdin, **options))
    finally:
        FENCED.clear()
    assert len(results) == 1, results
    return results.pop()


def on_engine(engine, *argv, stdin=b"", may_idle=False):
    """The result of a run on one engine, which must have made any output unless it `may_idle`."""
    require(engine)
    RAN.clear()
    CHOSEN.clear()
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("DCBOX_ENGINE", engine)
        result = in_process(*argv, stdin=stdin)
    assert {engine} >= RAN
    if result.out and not may_idle:
        assert engine in (RAN if engine == "native" else CHOSEN), "that engine has not run"
    return result


@contextmanager
def expecting_jobs(engine, applets):
    """On the native engine, each of these applets must give the kernel its own kind of job."""
    SELECTED.clear()
    CONVERTED.clear()
    yield
    if engine == "native":
        done = {*SELECTED, *CONVERTED}
        assert [applet for applet in applets if JOBS[applet] not in done] == [], "not in the kernel"


def outcome(query, lines, engine):
    """What a query emits for a block, and the message of the error that stopped it, if any.

    The kernel gets the block with each instruction set, and against an unreadable page at each end.
    """
    if engine != "native":
        return _select(query, lines, engine)
    require(engine)
    results = set()
    for best, at_end in (False, True), (True, False), (True, True):
        engines.kernel().loops.choose(best)
        with _fenced(lines, at_end) as view:
            results.add(_select(query, view, engine))
    assert len(results) == 1, results
    return results.pop()


def agreed(query, lines):
    """The outcome, which must be the same on every engine."""
    expected = outcome(query, lines, "reference")
    for engine in ENGINES[1:]:
        assert outcome(query, lines, engine) == expected, engine
    return expected


def _select(query, lines, engine):
    RAN.clear()
    pieces, message, query._plan = [], None, b""
    try:
        query.worker().feed(Block(lines, STDIN, engine), pieces.append)
    except Error as error:
        message = str(error)
    assert {"reference" if query.needs_reference else engine} == RAN
    assert all(piece.endswith(b"\n") for piece in pieces if piece)
    return b"".join(pieces), message


@cache
def _between_fences(pages):
    memory = mmap.mmap(-1, (pages + 2) * mmap.PAGESIZE)
    start = ctypes.addressof(ctypes.c_char.from_buffer(memory))
    for page in 0, pages + 1:
        fence = ctypes.c_void_p(start + page * mmap.PAGESIZE)
        assert ctypes.CDLL(None).mprotect(fence, ctypes.c_size_t(mmap.PAGESIZE), 0) == 0
    return memoryview(memory)[mmap.PAGESIZE : -mmap.PAGESIZE]


@contextmanager
def _fenced(lines, at_end):
    room = _between_fences(1 << (len(lines) // mmap.PAGESIZE).bit_length())
    with room[len(room) - len(lines) :] if at_end else room[: len(lines)] as view:
        view[:] = lines
        yield view
