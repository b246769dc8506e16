"""The columns of one aligned table, and how the words of a row are shared among them.

Most rows have each value at its column's left or right edge, and are split by that alone. For any
other row, each way to share out the words has a cost: for a value that is out of place, for a space
inside a value and for a blank cell. A value may be as far to the right as the one before it has
overflowed. The cheapest way wins, and the split is sure if no other comes close.
"""

from __future__ import annotations

from ...header import commonest
from .names import Row
from .words import Word, between_wide_gaps, words_of

_NEARBY, _PUSHED, _ASTRAY = 2, 2, 9  # for a value that is not at an edge
_BLANK, _USUAL_BLANK = 3, 1
_SPACE, _USUAL_SPACE, WIDE_SPACE = 4, 1, 4  # inside a value; the last is added to the others
_GIVE_UP = 14  # A way that has cost this much more than the best so far is not followed.
_MOST_WORDS_A_CELL = 12
_GUESSED_WIDTH = 4  # by which a value that ends in line with its heading may be wider
_WIDEST_GAP = 3  # inside a cell other than the last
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
        for edges, found in (
            (self.lefts, [x.start for x in others]),
            (self.rights, [x.end for x in others]),
        ):
            if found.count(edge := commonest(found, -1)) > max(len(filled) // 2, 1):
                edges.add(edge)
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
        return (
            _PUSHED
            if heading.start <= cell.end <= heading.end + overflow + cell.end - cell.start
            else _ASTRAY
        )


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

    def __init__(self, cost: int, column: int, cell: Word | None, before: _Way | None) -> None:
        self.cost = cost
        self.column = column
        self.cell = cell
        self.before = before
        self.is_sure = True


class Layout:
    """For the columns that have been `found` in some rows, from which it learns more."""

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
            self._cache[key] = split if split.is_sure else self._by_gaps(words) or split
        return self._cache[key]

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
        previous, last, overflows = -1, len(cells) - 1, False
        for word in words:
            at = self._by_left.get(word.start, self._by_right.get(word.end, -1))
            if at <= previous or self._by_right.get(word.end, at) != at != last:
                return None
            if at > previous + 1 and overflows:
                return None  # It may have been pushed here.
            cells[at], previous = word, at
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
        for column, word in zip(columns, words):
            cost = column.place_cost(word, overflow)
            if self._is_dense:
                cost = min(cost, _PUSHED)
            if cost == _ASTRAY or (cost and _USUAL_SPACE in (column.space_cost, column.blank_cost)):
                return None
            total += cost
            overflow = column.overflow(word)
        return Split(list(words), total)

    def _by_gaps(self, words: list[Word]) -> Split | None:
        """Split a row that is out of line, but has a wide gap for each column and no more."""
        cells = between_wide_gaps(words)
        return Split(list(cells), _NEARBY) if len(cells) == len(self._columns) else None

    def _cheapest(self, words: list[Word]) -> Split:
        # For each number of words placed, the cheapest way that ends in each column.
        ways: list[dict[int, _Way]] = [{} for _ in range(len(words) + 1)]
        ways[0][-1] = _Way(0, -1, None, None)
        for placed, rivals in enumerate(ways[:-1]):
            least = min((way.cost for way in rivals.values()), default=0)
            for way in rivals.values():
                if way.cost <= least + _GIVE_UP:
                    self._extend(way, words, placed, ways)
        ended: dict[int, _Way] = {}
        for way in ways[-1].values():
            blanks = sum(column.blank_cost for column in self._columns[way.column + 1 :])
            _offer(ended, _Way(way.cost + blanks, 0, None, way), way.is_sure)
        cells: list[Word | None] = [None] * len(self._columns)
        step = ended[0].before
        while step and step.cell:
            cells[step.column], step = step.cell, step.before
        return Split(cells, ended[0].cost, ended[0].is_sure)

    def _extend(
        self, way: _Way, words: list[Word], placed: int, ways: list[dict[int, _Way]]
    ) -> None:
        """Offer each way to fill one more cell, perhaps after some blank ones."""
        first, last = words[placed], len(self._columns) - 1
        overflow = self._columns[way.column].overflow(way.cell) if way.cell else 0
        cost = way.cost
        for at in range(way.column + 1, last + 1):
            column = self._columns[at]
            if at == last:
                place = column.place_cost(first, overflow)
                whole = first.through(words[-1])
                is_clear = not at or first.start >= self._columns[at - 1].heading.end
                if place == _ASTRAY and is_clear and whole.end <= column.heading.end + overflow + 1:
                    place = min(place, _NEARBY + column.place_cost(whole, overflow))
                _offer(
                    ways[-1], _Way(cost + place, at, whole, way), way.is_sure and place < _ASTRAY
                )
                break
            spaces = 0
            for end in range(placed, min(placed + _MOST_WORDS_A_CELL, len(words))):
                if end > placed:
                    gap = words[end].start - words[end - 1].end
                    spaces += self._space_cost(at, words[end], gap > 1)
                    if words[end - 1].end in column.rights and first.start not in column.lefts:
                        spaces += _ASTRAY  # The cell was complete, in line with its right edge.
                    if spaces > 4 * _SPACE + _GIVE_UP or gap > _WIDEST_GAP:
                        break
                cell = first.through(words[end])
                place = column.place_cost(cell, overflow)
                _offer(
                    ways[end + 1],
                    _Way(cost + place + spaces, at, cell, way),
                    way.is_sure and place < _ASTRAY,
                )
            cost += column.blank_cost
            if column.heading.start > first.end + _GIVE_UP:
                break

    def _space_cost(self, at: int, word: Word, is_wide: bool) -> int:
        """Give the cost of going on to `word` inside a cell. It is low while no other is near."""
        is_clear = (
            word.end < self._columns[at + 1].heading.start and word.start not in self._by_left
        )
        cost = _USUAL_SPACE if is_clear else self._columns[at].space_cost + _NEARBY
        return cost + WIDE_SPACE if is_wide else cost


class GapLayout(Layout):
    """For a table whose cells are parted by wide gaps, whether or not they are in line."""

    def split(self, line: str) -> Split:
        cells = between_wide_gaps(words_of(line, by_width=False))
        return Split(list(cells)) if len(cells) == len(self.headings) else super().split(line)


def _offer(rivals: dict[int, _Way], way: _Way, is_sure: bool) -> None:
    """Keep a way if it is the cheapest to its column. A tie leaves neither sure."""
    best = rivals.get(way.column)
    if best is None or way.cost < best.cost:
        way.is_sure = is_sure
        rivals[way.column] = way
    elif way.cost == best.cost:
        best.is_sure = False
