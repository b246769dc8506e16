"""A lane: one thread's way through all the stages, from a block of input to stdout.

The way is a list of steps. A step's output is held until the step is over, or until there is too
much of it, and then goes to the next. A step that is in order waits for its turn first.
"""

from __future__ import annotations

from .intake import Block
from .stage import OrderedWorker

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from ..writer import Data, Emit, Writer
    from .link import Link

MOST_HELD = 2 << 20  # bytes between two steps
NO_STEP = -1  # of a failure that came before its block was on a lane


class Failure(Exception):
    """An `error` at the step with the number `step`, which belongs to `link`."""

    def __init__(self, link: Link, step: int, error: Exception, in_intake: bool) -> None:
        super().__init__(error)
        self.link = link
        self.step = step
        self.error = error
        self.in_intake = in_intake


class Turn:
    """A block's place in the order of the input. With one thread, it never has to wait."""

    def enter(self, step: int) -> bool:
        """Wait until earlier blocks have left this step. False if one of them has failed."""
        return True

    def leave(self, step: int) -> None:
        """Let the next block enter this step."""

    def fail(self, failure: Failure) -> None:
        """Keep later blocks from going on."""


ALONE = Turn()


class _Step:
    def __init__(self, link: Link, act: Callable[[list[Any], Emit], None], in_order: bool) -> None:
        self.link = link
        self.act = act
        self.in_order = in_order
        self.is_intake = False
        self.held: list[Any] = []  # blocks, or lines
        self.held_bytes = 0


class Lane:
    def __init__(self, links: list[Link], out: Writer) -> None:
        self._out = out
        self._steps: list[_Step] = []
        self._block_steps: dict[Link, int] = {}  # where each stage's blocks go
        self._output_steps: dict[Link, int] = {}  # where its output goes
        for link in links:
            if link is not links[0]:
                self._add_intake(link)
            self._block_steps[link] = len(self._steps)
            self._add_worker(link)
            self._output_steps[link] = len(self._steps)
        self._steps.append(_Step(links[-1], self._write, in_order=True))
        self._emits = [*map(self._emit_to, range(len(self._steps))), lambda _: None]
        self._turn = ALONE

    def __len__(self) -> int:
        return len(self._steps)

    def carry(self, link: Link, block: Block, turn: Turn = ALONE) -> None:
        """Take one of a stage's blocks the rest of the way."""
        first = self._block_steps[link]
        self._steps[first].held.append(block)
        self._run_from(first, turn)

    def carry_output(self, link: Link, produce: Callable[[Emit], None]) -> None:
        """Take what `produce` emits as this stage's output the rest of the way."""
        first = self._output_steps[link]
        self._turn = ALONE
        try:
            produce(self._emits[first])
        except Failure as failure:
            self._run_from(first, ALONE, failure)
        except Exception as error:
            raise Failure(link, first - 1, error, in_intake=False) from None
        self._run_from(first, ALONE)

    def _run_from(self, first: int, turn: Turn, failure: Failure | None = None) -> None:
        """Run the steps from `first` on.

        What a step emitted before it failed goes on, and a failure on that comes first.
        """
        self._turn = turn
        for number in range(first, len(self._steps)):
            try:
                if failure and number <= failure.step:
                    self._steps[number].held.clear()
                else:
                    self._run(number)
            except Failure as raised:
                failure = raised
                turn.fail(failure)
            turn.leave(number)
        if failure:
            raise failure

    def _run(self, number: int) -> None:
        step = self._steps[number]
        held, step.held, step.held_bytes = step.held, [], 0
        if step.in_order and not self._turn.enter(number):
            return  # An earlier block has failed, so this one goes no further.
        try:
            if held:
                step.act(held, self._emits[number + 1])
        except Failure:
            raise
        except Exception as error:
            raise Failure(step.link, number, error, step.is_intake) from None

    def _emit_to(self, number: int) -> Callable[[Any], None]:
        step, before = self._steps[number], self._steps[number - 1]

        def emit(item: Block | Data) -> None:
            if isinstance(item, Block):
                step.held_bytes += len(item.lines)
            elif item:
                step.held_bytes += len(item)
                before.link.emitted = True
            else:
                return
            step.held.append(item)
            if step.held_bytes > MOST_HELD:
                self._run(number)

        return emit

    def _add_intake(self, link: Link) -> None:
        def take(pieces: list[Data], emit: Callable[[Any], object]) -> None:
            for block in link.source.take_lines(
                pieces[0] if len(pieces) == 1 else b"".join(pieces)
            ):
                emit(block)

        self._steps.append(_Step(link, take, in_order=True))
        self._steps[-1].is_intake = True

    def _add_worker(self, link: Link) -> None:
        worker = link.stage.worker()

        def feed(blocks: list[Block], emit: Emit) -> None:
            for block in blocks:
                if block.window:
                    block.window.attempt(block, worker.feed, emit)
                else:
                    worker.feed(block, emit)

        if isinstance(worker, OrderedWorker):
            self._add_preparation(link, worker)
        self._steps.append(_Step(link, feed, isinstance(worker, OrderedWorker)))

    def _add_preparation(self, link: Link, worker: OrderedWorker) -> None:
        def prepare(blocks: list[Block], emit: Callable[[Any], object]) -> None:
            for block in blocks:
                if block.window:
                    block.window.attempt(block, lambda block, _: worker.prepare(block), emit)
                else:
                    worker.prepare(block)
                emit(block)

        self._steps.append(_Step(link, prepare, in_order=False))

    def _write(self, pieces: list[Data], _emit: Emit) -> None:
        for piece in pieces:
            self._out.write(piece)
        self._out.flush()  # The next read may block.
