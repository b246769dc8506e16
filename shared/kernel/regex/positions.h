// Rows from the tagged engine: every span of a line, or the captures of the arm that wins it.

enum { ORIGIN, FINISH };  // the slots for the ends of the target

typedef struct {
    u32 entry;     // its first instruction
    u32 searches;  // whether it is left out of a scan once a later arm has won
    u32 slot;      // its match lies between this slot and the next
    u32 columns;   // where they are: their count, and then two slots each
} Arm;

typedef struct {
    Tagged tagged;
    u32 scans, catches_all;  // a catch-all is the last arm, and has no instructions
    Arm *arms;
    const u32 *columns, *arm_of_slot;
} Captures;

static void prepare_spans(Tagged *t, Plan plan) {
    prepare_tagged(t, part_of(plan, "tagged"));
    TAKE_UNSET(plan, t->spans.bytes, MOST_SPAN_BYTES * (t->automaton.steps + 1));
}

// Find the longest match at each start of a line, the last first. False if that breaks a limit.
INLINE bool find_spans(Tagged *t, const u8 *text, Line line) {
    u32 none = UNKNOWN;
    tidy_cache(t, &none);
    if (!t->starts[0]) t->starts[0] = first_state(&t->automaton);
    t->steps_left = t->automaton.steps;
    clear_spans(&t->spans, line);
    return walk(t, t->starts[0], text, line.end, line.start, true);
}

static bool put_spans(Tagged *t, Run *run, const Line *lines, u32 count) {
    for (const Line *line = lines; line < lines + count; line++) {
        if (!find_spans(t, run->text, *line)) return false;
        if (!has_spans(&t->spans)) continue;
        count_lines_before(run, *line);
        while (has_spans(&t->spans)) {
            Span span = pop_span(&t->spans);
            if (!make_room(run, 3 * NUMBER_BYTES + 2 * (span.until - span.from))) return false;
            u8 *out = put_number(run->out, run->lines_before + 1);
            out = put_number(put_number(out, span.from - line->start), span.until - line->start);
            end_row(run, put_value(out, run, span.from, span.until));
        }
    }
    return true;
}

static void prepare_captures(Captures *c, Plan plan) {
    prepare_tagged(&c->tagged, part_of(plan, "tagged"));
    c->scans = number_in(plan, "scans");
    c->catches_all = number_in(plan, "catches_all");
    c->columns = table_in(plan, "columns");
    c->arm_of_slot = table_in(plan, "arm_of_slot");
    Plan arms = part_of(plan, "arms");
    c->arms = new_rows(arms, sizeof *c->arms);
    FILL(c->arms, arms, entry);
    FILL(c->arms, arms, searches);
    FILL(c->arms, arms, slot);
    FILL(c->arms, arms, columns);
}

// Make the state that a scan goes on in, once the arms as far as one have won a match.
RARE u32 start_after(Captures *c, u32 latest_arm) {
    Automaton *a = &c->tagged.automaton;
    u32 none = UNKNOWN;
    u32 size = 1;
    tidy_cache(&c->tagged, &none);
    a->draft[0] = AT_START;
    for (u32 n = 0; n < LENGTH(c->arms) - c->catches_all; n++)
        if (n >= latest_arm || !c->arms[n].searches) a->draft[size++] = c->arms[n].entry;
    c->tagged.starts[latest_arm] = intern(a, size);
    return c->tagged.starts[latest_arm];
}

INLINE u32 position(const Tagged *t, u32 slot, Line target) {
    u32 saved = t->best[slot & (t->width - 1)];
    return slot == ORIGIN ? target.start : slot == FINISH ? target.end : saved;
}

INLINE bool put_row(const Captures *c, Run *run, u32 arm, Line target) {
    const u32 *column_count = c->columns + c->arms[arm].columns;
    const u32 *first = column_count + 1;
    const u32 *end = first + 2 * *column_count;
    size_t room = NUMBER_BYTES;
    for (const u32 *slot = first; slot < end; slot += 2)
        room +=
            2 * (position(&c->tagged, slot[1], target) - position(&c->tagged, *slot, target)) + 1;
    if (!make_room(run, room)) return false;
    u8 *out = LENGTH(c->arms) > 1 ? put_number(run->out, arm + 1) : run->out;
    for (const u32 *slot = first; slot < end; slot += 2) {
        u32 from = position(&c->tagged, *slot, target);
        out = put_value(out, run, from, position(&c->tagged, slot[1], target));
    }
    end_row(run, out);
    return true;
}

static bool put_captures_in(Captures *c, Run *run, Line target) {
    Tagged *t = &c->tagged;
    t->steps_left = t->automaton.steps;
    for (u32 latest_arm = 0;;) {
        u32 state = t->starts[latest_arm] ? t->starts[latest_arm] : start_after(c, latest_arm);
        t->last_slot = 0;
        if (!walk(t, state, run->text, target.start, target.end, false)) return false;
        bool has_match = t->last_slot;
        if (!has_match && !c->catches_all) return true;
        u32 arm = has_match ? c->arm_of_slot[t->last_slot] : LENGTH(c->arms) - 1;
        u32 *match = t->best + (c->arms[arm].slot & (t->width - 1));  // Slots come in even pairs.
        if (!has_match) {
            match[0] = target.start;
            match[1] = target.end;
        }
        if (!put_row(c, run, arm, target)) return false;
        if (!c->scans || match[1] == target.start || match[1] == target.end) return true;
        target.start = match[1];
        latest_arm = MAX(latest_arm, arm);
    }
}

static bool put_captures(Captures *c, Run *run, const Line *lines, u32 count) {
    for (u32 n = 0; n < count; n++)
        if (!put_captures_in(c, run, lines[n])) return false;
    return true;
}
