"""The columns of one aligned table, and how the words of a row are shared among them.

Most rows have each value at its column's left or right edge, and are split by that alone. For any
other row, each way to share out the words has a cost: for a value that is out of place, for a space
inside a value and for a blank cell. A value may be as far to the right as the one before it has
overflowed. The cheapest way wins, and the split is sure if no other comes close.
"""

from __future__ import annotations

from ...header import commonest
from .names import Row
from .words import Word, between_wide_gutters, words_of

_NEARBY, _PUSHED, _ASTRAY = 2, 2, 9  # for a value that is not at an edge
_BLANK, _USUAL_BLANK = 3, 1
_SPACE, _CLEAR_SPACE, _USUAL_SPACE = 4, 2, 1  # inside a value
WIDE_SPACE = 4  # which is added to those
_GIVE_UP = 14  # A way that has cost this much more than the best so far is not followed.
_MOST_WORDS_A_CELL = 12
_GUESSED_WIDTH = 4  # by which a value that ends in line with its heading may be wider
_WIDEST_GUTTER = 2  # inside a cell other than the last
_CACHED = 4096


class _Column:
    def __init__(self, heading: Word) -> None:
        self.heading = heading
        self.lefts = {heading.start}
        self.rights = {heading.end}
        self.blank_cost = _BLANK
        self.space_cost = _SPACE

    def learn(self, cells: list[Word | None], lines: list[str]) -> None:
        """Learn the edges from the cells that surely belong here, and what else is usual."""
        filled = [cell for cell in cells if cell]
        at_left = [cell for cell in filled if cell.start in self.lefts]
        at_right = [cell for cell in filled if cell.end in self.rights]
        if len(at_left) > max(2 * len(at_right), 2):
            self.rights.clear()
        elif len(at_right) > max(2 * len(at_left), 2):
            self.lefts.clear()
        others = [cell for cell in filled if cell not in at_left and cell not in at_right]
        self.lefts |= _shared_edge([cell.start for cell in others], len(filled))
        self.rights |= _shared_edge([cell.end for cell in others], len(filled))
        if len(filled) < len(cells):
            self.blank_cost = _USUAL_BLANK
        if any(cell and " " in cell.text(line) for cell, line in zip(cells, lines)):
            self.space_cost = _USUAL_SPACE

    def furthest_start(self) -> int:
        """Give how far to the left a value here can start."""
        return min(self.lefts, default=self.heading.start - _GUESSED_WIDTH)

    def has_at_edge(self, cell: Word) -> bool:
        return cell.start in self.lefts or cell.end in self.rights

    def overflow(self, cell: Word) -> int:
        """Give how far a cell here may have pushed the next one to the right."""
        return max(cell.end - self.heading.end, cell.start - self.heading.start, 0)

    def place_cost(self, cell: Word, overflow: int) -> int:
        """Give the cost of a cell here, after one with that `overflow`."""
        heading = self.heading
        if self.has_at_edge(cell):
            return 0
        if cell.overlaps(heading):
            return _NEARBY
        return _PUSHED if heading.end <= cell.start <= heading.end + overflow else _ASTRAY


def _shared_edge(edges: list[int], cell_count: int) -> set[int]:
    """Give the edge that most of a column's cells have, if there is one."""
    edge = commonest(edges, -1)
    return {edge} if edges.count(edge) > max(cell_count // 2, 1) else set()


class Split:
    """The cells of a row, each a stretch of its line or nothing."""

    def __init__(self, cells: list[Word | None], cost: int = 0, is_sure: bool = True) -> None:
        self.cells = cells
        self.cost = cost
        self.is_sure = is_sure

    def values(self, line: str) -> list[str]:
        values = [line[cell.first : cell.last] if cell else "" for cell in self.cells[:-1]]
        last = self.cells[-1]
        return [*values, line[last.first :].rstrip(" ") if last else ""]


class _Way:
    """The cheapest way to place the first words, of which the last `cell` is in `column`."""

    def __init__(self, column: int = -1, cell: Word | None = None) -> None:
        self.column = column
        self.cell = cell
        self.cost = 0
        self.before: _Way | None = None
        self.is_sure = True

    def then(self, column: int, cell: Word | None, cost: int, place_cost: int = 0) -> _Way:
        """Go on with one more cell, at the cost of its place and at some other `cost`."""
        way = _Way(column, cell)
        way.cost = self.cost + cost + place_cost
        way.before = self
        way.is_sure = self.is_sure and place_cost < _ASTRAY
        return way


class Layout:
    """Splits rows into the columns that have been `found`, and learns more from the first rows."""

    def __init__(self, found: list[Word], rows: list[Row], by_width: bool) -> None:
        self.headings = found
        self._by_width = by_width
        lines = [row.line for row in rows]
        self._columns = list(map(_Column, found))
        self._is_dense = all(len(row.words) == len(found) for row in rows)  # a word for each
        self._cache: dict[tuple[int, ...], Split] = {}
        self._index_edges()
        self.splits = list(map(self.split, lines))  # before anything is learned from them
        self._learn(lines)

    def split(self, line: str) -> Split:
        words = words_of(line, self._by_width, 3 * len(self._columns) + _MOST_WORDS_A_CELL)
        if split := self._by_edges(words) or self._word_for_word(words):
            return split
        key = tuple(edge for word in words for edge in (word.first, word.start, word.end))
        if key not in self._cache:
            if len(self._cache) == _CACHED:
                self._cache.clear()
            split = self._cheapest(words)
            self._cache[key] = split if split.is_sure else self._by_gutters(words) or split
        return self._cache[key]

    def is_in_line(self, split: Split) -> bool:
        """Say whether each cell starts or ends just where its heading does."""
        pairs = zip(split.cells, self.headings)
        return all(cell and (cell.start == x.start or cell.end == x.end) for cell, x in pairs)

    def mean_cost(self) -> float:
        return sum(split.cost for split in self.splits) / max(len(self.splits), 1)

    def _learn(self, lines: list[str]) -> None:
        sure = [at for at, split in enumerate(self.splits) if split.is_sure]
        for number, column in enumerate(self._columns):
            column.learn([self.splits[at].cells[number] for at in sure], [lines[at] for at in sure])
        self._index_edges()
        self._cache.clear()

    def _index_edges(self) -> None:
        numbered = list(enumerate(self._columns))
        self._widest_ends = [column.furthest_start() - 1 for column in self._columns[1:]]
        self._by_left = {edge: at for at, column in numbered for edge in column.lefts}
        self._by_right = {edge: at for at, column in numbered for edge in column.rights}

    def _by_edges(self, words: list[Word]) -> Split | None:
        """Split a row whose words are each at an edge, under no other heading and in order."""
        cells: list[Word | None] = [None] * len(self._columns)
        last = len(cells) - 1
        previous = -1
        overflows = False
        for word in words:
            at = self._by_left.get(word.start, self._by_right.get(word.end, -1))
            ends_in_another = at != last and self._by_right.get(word.end, at) != at
            if at <= previous or ends_in_another:
                return None
            if at > previous + 1 and overflows:
                return None  # It may have been pushed here.
            cells[at] = word
            previous = at
            overflows = at < last and word.end > self._widest_ends[at]
            if at == last:
                break
        return Split(cells)

    def _word_for_word(self, words: list[Word]) -> Split | None:
        """Split a row that has a word for each column, unless blanks or spaces are usual there."""
        columns = self._columns
        if len(words) != len(columns):
            return None
        total = overflow = 0
        for at, (column, word) in enumerate(zip(columns, words)):
            cost = column.place_cost(word, overflow)
            reads_on = at > 0 and word.start == words[at - 1].end + 1
            if self._is_dense and not (reads_on and word.end < column.heading.start):
                cost = min(cost, _PUSHED)
            is_irregular = column.space_cost == _USUAL_SPACE or column.blank_cost == _USUAL_BLANK
            if cost == _ASTRAY or (cost and is_irregular):
                return None
            total += cost
            overflow = column.overflow(word)
        return Split(list(words), total)

    def _by_gutters(self, words: list[Word]) -> Split | None:
        """Split a row that is out of line, but has a wide gutter for each column and no more."""
        cells = between_wide_gutters(words)
        return Split(list(cells), _NEARBY) if len(cells) == len(self._columns) else None

    def _cheapest(self, words: list[Word]) -> Split:
        """Try the ways to share the words among the columns, and split by the cheapest."""
        # For each number of words placed, the cheapest way that ends in each column.
        ways: list[dict[int, _Way]] = [{} for _ in range(len(words) + 1)]
        _offer(ways[0], _Way())
        for placed, rivals in enumerate(ways[:-1]):
            least = min((way.cost for way in rivals.values()), default=0)
            for way in rivals.values():
                if way.cost <= least + _GIVE_UP:
                    self._extend(way, words, placed, ways)
        ended: dict[int, _Way] = {}
        for way in ways[-1].values():
            blanks = sum(column.blank_cost for column in self._columns[way.column + 1 :])
            _offer(ended, way.then(len(self._columns), None, blanks))
        (best,) = ended.values()
        cells: list[Word | None] = [None] * len(self._columns)
        step = best.before
        while step and step.cell:
            cells[step.column] = step.cell
            step = step.before
        return Split(cells, best.cost, best.is_sure)

    def _extend(
        self, way: _Way, words: list[Word], placed: int, ways: list[dict[int, _Way]]
    ) -> None:
        """Offer each way to fill one more cell, perhaps after some blank ones."""
        first = words[placed]
        overflow = self._columns[way.column].overflow(way.cell) if way.cell else 0
        blanks = 0
        for at in range(way.column + 1, len(self._columns) - 1):
            column = self._columns[at]
            for count, spaces in enumerate(self._costs_of_spaces(at, words[placed:]), 1):
                cell = first.through(words[placed + count - 1])
                place_cost = column.place_cost(cell, overflow)
                _offer(ways[placed + count], way.then(at, cell, blanks + spaces, place_cost))
            blanks += column.blank_cost
            if column.heading.start > first.end + _GIVE_UP:
                return
        rest = first.through(words[-1])
        place_cost = self._last_place_cost(words[placed:], overflow)
        _offer(ways[-1], way.then(len(self._columns) - 1, rest, blanks, place_cost))

    def _costs_of_spaces(self, at: int, words: list[Word]) -> list[int]:
        """Give the cost of the spaces in a cell of one word, of two, and of as many as can be."""
        column = self._columns[at]
        costs = [0]
        for before, word in zip(words, words[1:_MOST_WORDS_A_CELL]):
            gutter = word.start - before.end
            cost = costs[-1] + self._space_cost(at, word, is_first=len(costs) == 1)
            if gutter > 1:
                cost += WIDE_SPACE
            if before.end in column.rights and words[0].start not in column.lefts:
                cost += _ASTRAY  # The cell was complete, in line with its right edge.
            if cost > 4 * _SPACE + _GIVE_UP or gutter > _WIDEST_GUTTER:
                break
            costs.append(cost)
        return costs

    def _last_place_cost(self, words: list[Word], overflow: int) -> int:
        """Give the cost of the last cell's place, by its first word or else by where it ends."""
        *others, column = self._columns
        cost = column.place_cost(words[0], overflow)
        is_clear = not others or words[0].start >= others[-1].heading.end
        gutters = [word.start - before.end for before, word in zip(words, words[1:])]
        ends_in_line = 0 <= words[-1].end - column.heading.end <= overflow + 1
        if not (is_clear and ends_in_line) or max(gutters, default=0) > _WIDEST_GUTTER:
            return cost
        spaces = sum(_USUAL_SPACE if gutter == 1 else WIDE_SPACE for gutter in gutters)
        return min(cost, _NEARBY + spaces, _ASTRAY - 1)

    def _space_cost(self, at: int, word: Word, is_first: bool) -> int:
        """Give the cost of going on to `word` inside a cell. It is low while no other is near."""
        next_heading = self._columns[at + 1].heading
        is_clear = word.end < next_heading.start and word.start not in self._by_left
        usual = self._columns[at].space_cost
        if not is_clear:
            return usual + _NEARBY
        return min(usual, _CLEAR_SPACE) if is_first else _USUAL_SPACE


class GutterLayout(Layout):
    """For a table whose cells are parted by wide gutters, whether or not they are in line."""

    def split(self, line: str) -> Split:
        cells = between_wide_gutters(words_of(line, by_width=False))
        return Split(list(cells)) if len(cells) == len(self.headings) else super().split(line)


def _offer(rivals: dict[int, _Way], way: _Way) -> None:
    """Keep a way if it is the cheapest to its column. A tie leaves neither sure."""
    best = rivals.get(way.column)
    if best is None or way.cost < best.cost:
        rivals[way.column] = way
    elif way.cost == best.cost:
        best.is_sure = False
