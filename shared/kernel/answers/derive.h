// Look for a pattern in one field of each row, as derive.py does, and add what was found.
//
// The values of a batch of rows are copied out as plain lines, which the sieve and the DFA then
// search as they do a file. Only a line that matches goes through the slower engine for captures.

#define NOT_SAVED 0xFFFFFFFF
#define FIRST_GROUP_SLOT 2

typedef struct {
    u32 field;
    bool keeps_all;  // with a 0 or 1 after each row, or else only the rows that match
    u32 group_count;
    Dfa dfa;
    Tagged captures;
    Scratch subjects;
} Derive;

static void prepare_derive(Derive *d, Plan plan) {
    d->field = number_in(plan, "field");
    d->keeps_all = number_in(plan, "keeps_all");
    d->group_count = number_in(plan, "group_count");
    prepare_dfa(&d->dfa, part_of(plan, "automaton"));
    if (d->group_count) prepare_tagged(&d->captures, part_of(plan, "captures"));
}

// Copy out the values of some rows. `ends` gets the place after each one's last newline.
static bool gather_subjects(Derive *d, const Run *run, const Line *rows, u32 count, u32 ends[]) {
    size_t room = (size_t)rows[count - 1].end - rows[0].start + 2 * CHUNK;
    u8 *out = scratch_for(&d->subjects, room);
    if (!out) return false;
    for (u32 n = 0; n < count; n++) {
        Value value = field(run->text, run->size, rows[n], d->field);
        u32 start = value.bytes - run->text;
        out = put_unescaped(out, run, start, start + value.size);
        *out++ = '\n';
        ends[n] = out - d->subjects.bytes;
    }
    return true;
}

// Find the first line of each value that matches. `found` starts out as NOT_SAVED.
static bool find_matches(Derive *d, const Sieve *sieve, const Run *subjects, const u32 ends[],
                         Line found[]) {
    Line lines[BATCH];
    u16 verdicts[BATCH];
    Cursor cursor = {0};
    u32 row = 0;
    while (cursor.at < subjects->size) {
        u32 count = next_lines(sieve, subjects, &cursor, lines);
        if (judge_lines(&d->dfa, sieve, subjects, lines, count, verdicts) < count) return false;
        for (u32 n = 0; n < count; n++) {
            if (verdicts[n] != YES) continue;
            while (ends[row] <= lines[n].start) row++;
            if (found[row].start == NOT_SAVED) found[row] = lines[n];
        }
    }
    return true;
}

// Leave the places of a matching line's groups in the engine's best trail.
static bool capture(Tagged *t, const u8 *text, Line line) {
    u32 none = UNKNOWN;
    tidy_cache(t, &none);
    if (!t->starts[0]) t->starts[0] = first_state(&t->automaton);
    for (u32 slot = 0; slot < t->width; slot++) t->trails[slot] = NOT_SAVED;
    t->steps_left = t->automaton.steps;
    return walk(t, t->starts[0], text, line.start, line.end, false);
}

static bool put_derived(Derive *d, Run *run, Line row, const Run *subjects, Line match) {
    bool is_match = match.start != NOT_SAVED;
    if (is_match && d->group_count && !capture(&d->captures, subjects->text, match)) return false;
    size_t longest_group = is_match ? 2 * (size_t)(match.end - match.start) + 1 : 1;
    if (!make_room(run, row.end - row.start + d->group_count * longest_group + 3)) return false;
    u8 *out = put_copy(run->out, run, row.start, row.end);
    *out++ = '\t';
    for (u32 group = 0; group < d->group_count; group++) {
        const u32 *slots = d->captures.best + FIRST_GROUP_SLOT + 2 * group;
        bool took_part = is_match && slots[1] != NOT_SAVED;
        out = took_part ? put_value(out, subjects, slots[0], slots[1]) : put_value(out, run, 0, 0);
    }
    if (d->keeps_all) out = put_number(out, is_match);
    end_row(run, out);
    return true;
}

static bool derive_rows(Derive *d, const Sieve *sieve, Run *run, const Line *rows, u32 count) {
    u32 ends[BATCH];
    Line found[BATCH];
    if (!gather_subjects(d, run, rows, count, ends)) return false;
    Run subjects = {.text = d->subjects.bytes, .size = ends[count - 1]};
    for (u32 n = 0; n < count; n++) found[n].start = NOT_SAVED;
    if (!find_matches(d, sieve, &subjects, ends, found)) return false;
    for (u32 n = 0; n < count; n++) {
        bool is_kept = d->keeps_all || found[n].start != NOT_SAVED;
        if (is_kept && !put_derived(d, run, rows[n], &subjects, found[n])) return false;
    }
    return true;
}
