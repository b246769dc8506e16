// The lines of `search`: those that match or those that do not, whole or only their matches, each
// after the prefix and perhaps its number.

typedef struct {
    bool inverts, is_numbered, only_matches, only_counts, has_literals;
    Dfa dfa;
    Literals literals;
    Tagged spans;
    Scratch span_bytes;
} Search;

static void prepare_search(Search *s, Plan plan) {
    s->inverts = number_in(plan, "inverts");
    s->is_numbered = number_in(plan, "is_numbered");
    s->only_counts = number_in(plan, "only_counts");
    s->has_literals = has_entry(plan, "literals");
    s->only_matches = has_entry(plan, "matches");
    if (s->has_literals)
        prepare_literals(&s->literals, part_of(plan, "literals"));
    else
        prepare_dfa(&s->dfa, part_of(plan, "automaton"));
    if (s->only_matches) prepare_tagged(&s->spans, part_of(plan, "matches"));
}

static void release_search(Search *s) {
    free(s->span_bytes.bytes);
    free(s->literals.capitals.bytes);
}

// Some of a line, as a line of output.
INLINE bool put_part(const Search *s, Run *run, u32 start, u32 end) {
    if (!make_room(run, (size_t)run->prefix_size + NUMBER_BYTES + end - start + 1)) return false;
    u8 *out = run->out;
    if (run->prefix_size) __builtin_memmove(out, run->prefix, run->prefix_size);
    out += run->prefix_size;
    if (s->is_numbered) {
        out = put_number(out, run->lines_before + 1);
        out[-1] = ':';
    }
    __builtin_memmove(out, run->text + start, end - start);
    end_row(run, out + (end - start) + 1);
    return true;
}

// The leftmost match is the longest at its start, and the next is looked for from its end.
static bool put_matches(Search *s, Run *run, Line line) {
    Tagged *t = &s->spans;
    t->spans.bytes = scratch_for(&s->span_bytes, MOST_SPAN_BYTES * (line.end - line.start + 1ull));
    if (!t->spans.bytes || !find_spans(t, run->text, line)) return false;
    for (u32 done = line.start; has_spans(&t->spans);) {
        Span span = pop_span(&t->spans);
        if (span.from < done) continue;
        if (!put_part(s, run, span.from, span.until)) return false;
        done = span.until;
    }
    return true;
}

INLINE bool put_newline(Run *run) {
    if (!make_room(run, 1)) return false;
    end_row(run, run->out + 1);
    return true;
}

INLINE bool put_selected(Search *s, Run *run, Line line) {
    if (s->only_counts) return put_newline(run);
    if (s->is_numbered) count_lines_before(run, line);
    if (s->only_matches) return put_matches(s, run, line);
    return s->is_numbered ? put_part(s, run, line.start, line.end) : put_line(run, line);
}

// Deal with the lines up to `until`, none of which matches.
static bool pass_over(Search *s, Run *run, u32 until) {
    u8 spare[CHUNK];
    for (u32 at = run->passed, start = at; s->inverts && at < until; at += CHUNK) {
        u64 newlines = equal(load(readable(run->text, until, at, spare)), '\n');
        for (; newlines; newlines &= newlines - 1) {
            Line line = {start, at + __builtin_ctzll(newlines)};
            if (!put_selected(s, run, line)) return false;
            start = line.end + 1;
        }
    }
    run->passed = until;
    return true;
}

static bool search_lines(Search *s, const Sieve *sieve, Run *run, const Line *lines, u32 count) {
    u16 verdicts[BATCH];
    u32 judged = s->has_literals ? judge_by_literals(&s->literals, run, lines, count, verdicts)
                                 : judge_lines(&s->dfa, sieve, run, lines, count, verdicts);
    if (judged < count) return false;
    for (u32 n = 0; n < count; n++) {
        Line line = lines[n];
        if (verdicts[n] != YES) continue;
        bool fine = s->inverts ? pass_over(s, run, line.start) : put_selected(s, run, line);
        if (!fine) return false;
        run->passed = line.end + 1;
    }
    return true;
}
