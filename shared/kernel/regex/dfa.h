// Select the lines that hold a pattern: the lazy DFA of dfa.py, with the same step counts.
//
// Several lines run at once on the transitions that are known, which hides each look-up's delay.
// A line that meets an unknown one, or is long enough to break a limit, then runs once more, alone.

#define TRACKS 4
#define STRIDE 16  // bytes between two looks at a track; a verdict stays as it is meanwhile

typedef struct {
    Automaton automaton;
    bool anchored;
    u32 (*cost)[2], dearest;  // of leaving each state, before and at the end; the most ever
    u64 *threads;             // a bit each, so that they come out in order
} Dfa;

typedef struct {
    u32 at;
    u16 state, line;
} Track;

static void prepare_dfa(Dfa *dfa, Plan plan) {
    Automaton *a = &dfa->automaton;
    prepare_automaton(a, plan);
    dfa->anchored = a->code[0].op == BEGIN;
    TAKE_ZEROED(plan, dfa->cost, a->most_ids);
    TAKE_ZEROED(plan, dfa->threads, LENGTH(a->code) / 64 + 1);
}

static u32 first_state(Automaton *a) {
    u32 none = UNKNOWN;
    if (!a->ids) start_cache(a);
    empty_if_full(a, &none);
    a->draft[0] = AT_START;
    a->draft[1] = 0;
    return intern(a, 2);
}

static u32 advance(Dfa *dfa, u32 symbol) {
    Automaton *a = &dfa->automaton;
    dfa->threads[0] = !dfa->anchored;
    for (u32 n = 0; n < a->count; n++) {
        Instruction at = a->code[a->entered[n].pc];
        dfa->threads[at.next / 64] |= (u64)consumes(a, at, symbol) << at.next % 64;
    }
    u32 size = 1;
    a->draft[0] = flags_after(a, symbol);
    for (u32 n = 0; n <= LENGTH(a->code) / 64; n++)
        for (u64 *bits = dfa->threads + n; *bits; *bits &= *bits - 1)
            a->draft[size++] = 64 * n + __builtin_ctzll(*bits);
    return size > 1 ? intern(a, size) : NO;
}

// Fill in a transition. Returns the state, whose id may have changed, or UNKNOWN past a limit.
RARE u32 learn_transition(Dfa *dfa, u32 state, u32 symbol) {
    Automaton *a = &dfa->automaton;
    empty_if_full(a, &state);
    u32 cost = close_over(a, state, symbol);
    dfa->cost[state][symbol == '\n'] = cost;
    if (cost > a->most_states) return UNKNOWN;
    dfa->dearest = MAX(dfa->dearest, cost);
    u32 next = a->match >= 0 ? YES : symbol == '\n' ? NO : advance(dfa, symbol);
    column_of(a, symbol)[state] = next;
    return state;
}

// YES, NO, or UNKNOWN if the line breaks a limit.
static u32 run_alone(Dfa *dfa, const u8 *at) {
    Automaton *a = &dfa->automaton;
    u32 state = first_state(a);
    for (u64 steps = 0; state >= FIRST_ID; at++) {
        u32 symbol = *at;
        const u16 *column = a->column[symbol];
        if (UNLIKELY(symbol > 0x7F && a->utf8)) {
            Character next = character_at(at);
            symbol = next.symbol;
            column = column_of(a, symbol);
            at += next.size - 1;
        }
        if (!column[state]) state = learn_transition(dfa, state, symbol);
        if (state == UNKNOWN) break;
        steps += dfa->cost[state][symbol == '\n'];
        if (steps > a->steps) return UNKNOWN;
        state = column[state];
    }
    return state;
}

INLINE void stride(u16 *const column[256], const u8 *text, Track tracks[TRACKS]) {
    const u8 *at[TRACKS];
    size_t state[TRACKS];
    UNROLLED
    for (int n = 0; n < TRACKS; n++) {
        at[n] = text + tracks[n].at;
        state[n] = tracks[n].state;
    }
    UNROLLED
    for (int step = 0; step < STRIDE; step++) {
        UNROLLED
        for (int n = 0; n < TRACKS; n++) {
            state[n] = column[at[n][step]][state[n]];
        }
    }
    UNROLLED
    for (int n = 0; n < TRACKS; n++) tracks[n].state = state[n];
}

static void run_together(Dfa *dfa, const u8 *text, Track *tracks, u32 count, u16 verdicts[]) {
    while (count) {
        for (u32 n = count; n % TRACKS; n++) tracks[n] = (Track){0, NO, 0};
        for (u32 n = 0; n < count; n += TRACKS) stride(dfa->automaton.column, text, tracks + n);
        u32 left = 0;
        for (u32 n = 0; n < count; n++) {
            Track track = tracks[n];
            verdicts[track.line] = track.state;
            tracks[left] = (Track){track.at + STRIDE, track.state, track.line};
            left += track.state >= FIRST_ID;
        }
        count = left;
    }
}

// Say YES or NO of each line. Gives how many there were before one that breaks a limit.
static u32 judge_lines(Dfa *dfa, const Sieve *sieve, const Run *run, const Line *lines, u32 count,
                       u16 verdicts[BATCH]) {
    Track tracks[BATCH + TRACKS];
    u16 first = first_state(&dfa->automaton);
    u32 running = 0;
    for (u32 n = 0; n < count; n++) {
        bool proved = sieve->exact && lines[n].end - lines[n].start <= sieve->longest;
        verdicts[n] = proved ? YES : UNKNOWN;
        tracks[running] = (Track){lines[n].start, first, n};
        running += !proved && lines[n].end + STRIDE <= run->size;
    }
    run_together(dfa, run->text, tracks, running, verdicts);
    for (u32 n = 0; n < count; n++) {
        u64 most_steps = (u64)(lines[n].end + 1 - lines[n].start) * dfa->dearest;
        if (UNLIKELY(verdicts[n] == UNKNOWN || most_steps > dfa->automaton.steps)) {
            verdicts[n] = run_alone(dfa, run->text + lines[n].start);
            if (verdicts[n] == UNKNOWN) return n;
        }
    }
    return count;
}

static bool select_matches(Dfa *dfa, const Sieve *sieve, Run *run, const Line *lines, u32 count) {
    u16 verdicts[BATCH];
    u32 judged = judge_lines(dfa, sieve, run, lines, count, verdicts);
    for (u32 n = 0; n < judged; n++)
        if (verdicts[n] == YES && !put_line(run, lines[n])) return false;
    return judged == count;
}
