"""Patterns are the same however a log is read, and each selects the records that it stands for."""

import json
from collections import Counter
from fnmatch import fnmatchcase

import pytest

from dcbox.shared.answers.grouping import PERCENTILE, Question, Range, Statistic
from dcbox.shared.answers.groups import Groups
from dcbox.shared.kernel import LOG
from dcbox.shared.logs import masks, similar

from engines import CONVERTED, ENGINES, on_each_instruction_set, on_engine
from harness import in_process, joined, one_in

PIECES = [*masks.SEPARATORS, *"      **::..//--_@!?\\\t0179aZé", "port", "Error", "-]", "(1)", "[]"]
PIECES += [" ms", " bytes", "Sun ", "May, ", " UTC", ".log", " <1", "v1", "x" * 61]
NAMES = "ann bob cy di eve flo gus hal ida jo kim lou mo failed paused 7 a-b f(1)".split()
TEMPLATES = ["job {} on {}", "{} left  {}", "[{}] user={} is here now", 'get "{}:{}".', "/{}/{}"]
AS_ROWS = "--as", "tsv", "--no-heading"


@pytest.fixture(autouse=True)
def no_notes(clean_start, monkeypatch):
    monkeypatch.setenv("DCBOX_NOTES", "0")


def noise(rng):
    return "".join(rng.choices(PIECES, k=rng.randint(1, 25)))


def in_text(message):
    return f"2025-03-14T09:00:00Z INFO m {message}"


def in_json(message):
    return json.dumps({"msg": message}, ensure_ascii=False)


def in_request(message):
    path = "".join(char for char in message if char not in '"\\')
    return f'10.0.0.1 - - [14/Mar/2025:09:00:00 +0000] "GET /{path} HTTP/1.1" 200 1'


def similar_records(rng):
    names = rng.sample(NAMES, rng.randint(3, len(NAMES)))
    messages = [rng.choice(TEMPLATES).format(*rng.choices(names, k=2)) for _ in range(200)]
    messages += [f"m{noise(rng)}" for _ in range(5)]
    return [json.dumps({"msg": x, "id": n, "odd": n % 2}) for n, x in enumerate(messages)]


def rows(*options, lines):
    answer = in_process("ask", *options, *AS_ROWS, stdin=joined(lines)).out.decode()
    return [row.split("\t") for row in answer.splitlines()]


@pytest.mark.needs_kernel
@pytest.mark.parametrize("form", [in_text, in_json, in_request])
def test_the_kernel_masks_as_python_does(form, seeds):
    for rng in seeds(20):
        log = joined([form("a")] * 20 + [form(noise(rng)) for _ in range(200)])
        question = "ask", "--format", "log", "--show", "pattern", *AS_ROWS
        CONVERTED.clear()
        assert on_each_instruction_set(*question, stdin=log) == on_engine(
            "python", *question, stdin=log
        )
        assert CONVERTED[LOG] > len(log) / 2


def test_a_message_fits_its_pattern(seeds):
    for rng in seeds(2000):
        message = noise(rng)
        wildcard = "".join(
            x if x == "*" else f"[{x}]" if x in "[?" else x for x in masks.of_message(message)
        )
        assert fnmatchcase(masks.first_line(message), wildcard)


@pytest.mark.parametrize(
    "piece", one_in(6, ["1", "a", ".", ":", "/=", "1 (", "1 (1,", "Sun ", "1 s", "[a", " "])
)
def test_a_hostile_line(piece):
    """Either line is long enough that a quadratic engine would not finish."""
    log = joined(
        [in_text("a")] * 3 + [in_text(f"{piece * (n // len(piece))}x1") for n in (16_000, 200_000)]
    )
    results = {on_engine(x, "ask", "--by", "pattern", *AS_ROWS, stdin=log) for x in ENGINES[1:]}
    assert [result.status for result in results] == [0]


def test_order_threads_and_engine_change_nothing(seeds, small_reads):
    for rng in seeds(12):
        lines = similar_records(rng)
        keys = rng.choice(["pattern", "odd,pattern", "pattern,odd"])
        statistics = "--percentile id:90 --distinct odd --mean id --min id --max id".split()
        question = "ask", "--by", keys, *statistics, *AS_ROWS
        expected = on_engine("reference", *question, stdin=joined(lines))
        for engine in ENGINES:
            rng.shuffle(lines)
            assert on_engine(engine, *question, stdin=joined(lines)) == expected
            with small_reads(rng, (300, 3000)):
                assert on_engine(engine, *question, stdin=joined(lines)) == expected


def test_a_pasted_pattern_selects_its_whole_group(seeds):
    for rng in seeds(8):
        lines = similar_records(rng)
        members = rows("--by", "pattern,id", lines=lines)
        sizes = Counter(pattern for pattern, _, _ in members)
        assert sizes == {x: int(count) for x, count in rows("--by", "pattern", lines=lines)}
        for pattern in {*dict(sizes.most_common(4)), *rng.sample(sorted(sizes), 4)}:
            condition = "pattern == " + json.dumps(pattern, ensure_ascii=False)
            selected = {x for (x,) in rows("--where", condition, "--show", "id", lines=lines)}
            assert selected >= {x for each, x, _ in members if each == pattern}


def test_merging_leaves_the_counted_groups_as_they_are():
    groups = Groups(Question([Range(1, 1)], [Statistic(PERCENTILE, 2)]))
    for row in b"a\t1.5", b"b\t2":
        groups.add_row(row)
    for _ in range(2):
        assert list(groups.under([b"*", b"*"]).rows()) == [b"*\t2\t2\n"]
        assert list(groups.rows()) == [b"b\t1\t2\n", b"a\t1\t1.5\n"]


def test_many_patterns_are_not_compared_in_pairs():
    words = [str(n).translate(str.maketrans("0123456789", "cgjqvwxyzh")) for n in range(20_000)]
    apart = [f"{word} met {word}" for word in words]
    merged = similar.merged([*apart, *(f"hello {word}" for word in words)])
    assert set(merged.values()) == {*apart, "hello *"}
