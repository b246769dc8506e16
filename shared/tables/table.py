"""One input on its way to TAB-separated rows, block by block.

The kernel converts the plain records of a block, and Python those in the gaps that it leaves. A
record that a block cuts short is carried over. The kernel may have run before the block's turn
came, and that counts if the plan still holds and no record ran on from the block before.
"""

from __future__ import annotations

from ..errors import InputError
from ..limits import LINE_BYTES, SAMPLE_BYTES
from ..run.engines import NATIVE, kernel
from ..run.intake import Block
from ..run.stage import OrderedWorker
from ..tsv import RowBatch
from .converter import Converter
from .cursor import Cursor

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ..kernel import Converted, Job
    from ..writer import Data, Emit
    from .readers.reader import Reader

_TEACHING_LINES = 3  # from which conversions learn their units, before the kernel is planned
_PART_BYTES = 64 << 10  # that Python reads at a time
_LEAST_SHARE = 256  # bytes of a document, that Python reads between two turns of the kernel
_ENDING_OF_MEMBERS = b"\0" + b"\n" * 128  # as in members.h
_MOST_PLANS = 8  # for one block, so that plans that keep changing leave time linear
_LONGEST_FOR_KERNEL = 4 << 20  # with what was carried over; the kernel takes twice that for output


class TableBlock(Block):
    def __init__(self, block: Block, table: Table) -> None:
        super().__init__(block.lines, block.origin, block.engine, block.lines_before)
        self.table = table
        self.is_complete = block.is_last  # so that no record goes on past it
        self.is_paused = False  # so that it is complete only for now
        self.stale_until = 0  # the last line of a live stream that has waited long enough

    def parts(self, ending: bytes) -> Iterator[TableBlock]:
        """Cut it after some `ending`s. Large texts of many sizes would leave the heap in holes."""
        rest = memoryview(self.lines)
        lines_before = self.lines_before
        while len(rest) > _PART_BYTES:
            start = bytes(rest[:_PART_BYTES])
            if not (end := start.rfind(ending) + 1):
                break
            yield TableBlock(Block(rest[:end], self.origin, self.engine, lines_before), self.table)
            lines_before += start.count(b"\n", 0, end)
            rest = rest[end:]
        last = TableBlock(Block(rest, self.origin, self.engine, lines_before), self.table)
        last.is_complete = self.is_complete
        last.is_paused = self.is_paused
        last.stale_until = self.stale_until
        yield last


class TableWorker(OrderedWorker):
    def __init__(self) -> None:
        self._job: Job | None = None

    def prepare(self, block: TableBlock) -> None:  # type: ignore[override]
        plan, reader = block.table.plan, block.table.reader
        starts_record = not (block.table.carry or reader.takes_cut_lines) or reader.can_resume()
        if block.engine == NATIVE and plan and starts_record:
            block.prepared = _Attempt(plan, self.convert(plan, block.lines))

    def feed(self, block: TableBlock, emit: Emit) -> None:  # type: ignore[override]
        block.table.feed(block, self, emit)

    def convert(self, plan: bytes, lines: Data) -> Converted:
        if not self._job or self._job.plan != plan:
            self._job = kernel().job(plan)
        return self._job.convert(lines)


class _Attempt:
    def __init__(self, plan: bytes, converted: Converted) -> None:
        self.plan = plan
        self.converted = converted


class _Rest:
    """Lines that are still to be read, from the one with the number `line`."""

    def __init__(self, lines: Data, line: int, is_for_python: bool = False) -> None:
        self.lines = lines
        self.line = line
        self.is_for_python = is_for_python


class _Document:
    """Part of a JSON document, which has been read as far as `at`, in the `line` of that number."""

    def __init__(self, rest: _Rest) -> None:
        self.text = b"".join([rest.lines, _ENDING_OF_MEMBERS])
        self.at = 0
        self.line = rest.line

    def rest(self) -> _Rest:
        return _Rest(memoryview(self.text)[self.at : -len(_ENDING_OF_MEMBERS)], self.line)


class Table:
    def __init__(self, reader: Reader, converter: Converter) -> None:
        self.reader = reader
        self.plan = b""  # the latest, or nothing
        self.carry = bytearray()
        self._converter = converter
        self.top_lines = reader.top_lines  # which are for Python
        if converter.conversions:
            self.top_lines += _TEACHING_LINES
        self._planned_state: object = None
        self._carry_line = 0
        self._retry_size = 0  # A long carry is read again only when it has grown by a share.

    def feed(self, block: TableBlock, worker: TableWorker, emit: Emit) -> None:
        if block.engine == NATIVE and self.reader.takes_cut_lines:
            self._feed_document(block, worker, emit)
            return
        if block.engine == NATIVE and self._renew_plan():
            self._feed(block, worker, emit)
            return
        ending = b"," if self.reader.takes_cut_lines else b"\n"
        for part in block.parts(ending):
            self._feed(part, worker, emit)

    def _feed_document(self, block: TableBlock, worker: TableWorker, emit: Emit) -> None:
        """Let the kernel take each run of plain members, and Python what lies between two.

        Python's share doubles whenever neither gets far, so that there are few turns in vain.
        """
        rest = self._with_carry(block)
        if not rest or rest.is_for_python:
            self._end_block(rest, block, emit)
            return
        document = _Document(rest)
        share = _LEAST_SHARE
        while True:
            has_got_far = self._kernel_turn(document, worker, emit) >= share
            share = _LEAST_SHARE if has_got_far else 2 * share
            if not self._python_turn(document, share, emit):
                break
        self._in_python(document.rest(), block, emit)

    def _kernel_turn(self, document: _Document, worker: TableWorker, emit: Emit) -> int:
        """Convert the plain members that come next, and give their size."""
        if not self._renew_plan():
            return 0
        converted = worker.convert(self.plan, memoryview(document.text)[document.at :])
        emit(converted.output)
        self._converter.follow(converted.output)
        (all_the_rest,) = converted.gaps
        document.at += all_the_rest.start
        document.line += converted.line_count
        return all_the_rest.start

    def _python_turn(self, document: _Document, share: int, emit: Emit) -> bool:
        """Read what is whole in so many bytes, up to a comma. False if there are no more."""
        end = document.text.find(b",", document.at + share) + 1
        if not end:
            return False
        cursor = Cursor(document.text[document.at : end].decode(), document.line, is_complete=False)
        self._read(cursor, emit)
        document.at = end - len(cursor.text[cursor.at :].encode())
        document.line = cursor.line
        return True

    def _feed(self, block: TableBlock, worker: TableWorker, emit: Emit) -> None:
        self._resume(block, emit)
        rest = self._with_carry(block)
        attempt: _Attempt | None = block.prepared if rest and rest.lines is block.lines else None
        for _ in range(_MOST_PLANS if block.engine == NATIVE else 0):
            if not rest or rest.is_for_python or not self._renew_plan():
                break
            if not attempt or attempt.plan != self.plan:
                attempt = _Attempt(self.plan, worker.convert(self.plan, rest.lines))
            rest = self._fill_gaps(rest, attempt.converted, emit)
            attempt = None
        self._end_block(rest, block, emit)

    def _end_block(self, rest: _Rest | None, block: TableBlock, emit: Emit) -> None:
        if rest or block.is_complete:
            self._in_python(rest or _Rest(b"", 0), block, emit)

    def _resume(self, block: TableBlock, emit: Emit) -> None:
        """End the record that was carried over with the first gap, to keep the kernel's work.

        The block is left with the lines after that gap.
        """
        attempt: _Attempt | None = block.prepared
        if not (attempt and self.carry and self.reader.can_resume() and attempt.plan == self.plan):
            return
        gaps = attempt.converted.gaps
        end = gaps[0].end if gaps and not gaps[0].start else 0
        if end == len(block.lines):
            return
        text, self.carry = str(self.carry + block.lines[:end], "utf-8"), bytearray()
        cursor = Cursor(text, self._carry_line, is_complete=True)
        self._read(cursor, emit)
        if end:
            attempt.converted.drop_first_gap(cursor.line - block.lines_before - 1)
            block.lines = memoryview(block.lines)[end:]
            block.lines_before = cursor.line - 1

    def _with_carry(self, block: TableBlock) -> _Rest | None:
        """Put what was carried over before a block, unless it is not worth reading again yet."""
        if not self.carry:
            return _Rest(block.lines, block.lines_before + 1)
        self.carry += block.lines
        is_due = len(self.carry) >= min(self._retry_size, LINE_BYTES)
        if not (is_due or block.is_complete or block.stale_until):
            return None
        lines, self.carry = self.carry, bytearray()
        return _Rest(lines, self._carry_line, len(lines) > _LONGEST_FOR_KERNEL)

    def _state(self) -> object:
        return self.reader.state(), self._converter.state()

    def _renew_plan(self) -> bool:
        """Bring the plan up to date, and say whether there is one."""
        self._converter.refresh()
        if (state := self._state()) != self._planned_state:
            self._planned_state = state
            self.plan = b""
            if loop := self.reader.plan():
                from ..kernel import pack

                columns = self._converter.for_kernel(loop.sources, self.reader.rest)
                self.plan = pack(loop.kind, {**loop.plan, "columns": columns})
        return bool(self.plan)

    def _fill_gaps(self, rest: _Rest, converted: Converted, emit: Emit) -> _Rest | None:
        """Emit the kernel's rows and Python's in turn, as long as the kernel's can be trusted."""
        lines = memoryview(rest.lines)
        for output, gap in converted.parts():
            emit(output)
            self._converter.follow(output)
            if not gap:
                break
            line = rest.line + gap.lines_before
            if gap.end == len(lines):
                return _Rest(lines[gap.start :], line, is_for_python=True)
            text = str(lines[gap.start : gap.end], "utf-8")
            cursor = Cursor(text, line, self.reader.waits_for_next_record)
            self._read(cursor, emit)
            if not cursor.is_at_end():
                unread = len(text[cursor.at :].encode())
                return _Rest(lines[gap.end - unread :], cursor.line, is_for_python=True)
            if self._state() != self._planned_state:
                return _Rest(lines[gap.end :], cursor.line)
        return None

    def _in_python(self, rest: _Rest, block: TableBlock, emit: Emit) -> None:
        self._converter.refresh()
        cursor = Cursor(str(rest.lines, "utf-8"), rest.line, block.is_complete)
        cursor.is_paused = block.is_paused
        cursor.stale_until = block.stale_until
        rest.lines = b""  # It may be large.
        self._read(cursor, emit)
        self.carry = bytearray(cursor.text[cursor.at :], "utf-8")
        self._carry_line = cursor.line
        self._retry_size = len(self.carry) * 5 // 4 if len(self.carry) > SAMPLE_BYTES else 0
        if len(self.carry) > LINE_BYTES:
            raise InputError(f"{self.reader.unending} within {LINE_BYTES >> 20} MiB", cursor.line)

    def _read(self, cursor: Cursor, emit: Emit) -> None:
        rows = RowBatch(emit)
        try:
            for record in self.reader.records(cursor):
                rows.add(self._converter.row(record))
        except InputError:
            rows.flush()
            raise
        rows.flush()
