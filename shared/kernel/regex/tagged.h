// The engine of tagged.py, with the same step counts: threads that remember where they saved.
//
// A thread's trail is a row of positions. Slots share a place in it when they are `width` apart,
// which those of one arm never are.

#define SAVED_AT_ONCE 8  // copied at once; `width` is a power of two, and no less

// The way from a thread to one of the next state.
typedef struct {
    u32 thread, count;
    u32 slots[];  // that are saved on it, the last first
} Route;

INLINE Route *route_after(const Route *route) { return (Route *)(route->slots + route->count); }

typedef struct {
    u32 cost, next;  // the next state, or UNKNOWN if no thread is left
    u32 accepts;     // whether the first route leads to MATCH
    u32 moves;       // a route for each next thread, or none if each just carries on
    u32 routes[];    // one after another
} Edge;

typedef struct {
    Automaton automaton;
    u32 width, first;  // with `first`, a match drops the threads that are less preferred
    u32 *trails, *spare_trails;
    u16 *starts;  // states that the caller has made, forgotten with the cache
    u32 start_count;
    int64_t steps_left;
    u32 *best, last_slot;  // going forwards: the trail of the latest match, if `last_slot` is set
    Spans spans;           // going backwards: every match
} Tagged;

static void prepare_tagged(Tagged *t, Plan plan) {
    prepare_automaton(&t->automaton, part_of(plan, "automaton"));
    t->width = number_in(plan, "width");
    t->first = number_in(plan, "first");
    t->start_count = number_in(plan, "start_count");
    TAKE_UNSET(plan, t->trails, LENGTH(t->automaton.code) * t->width);
    TAKE_UNSET(plan, t->spare_trails, LENGTH(t->automaton.code) * t->width);
    TAKE_ZEROED(plan, t->best, t->width);
    TAKE_ZEROED(plan, t->starts, t->start_count);
}

static void tidy_cache(Tagged *t, u32 *state) {
    if (!t->automaton.ids) start_cache(&t->automaton);
    if (empty_if_full(&t->automaton, state))
        __builtin_memset(t->starts, 0, t->start_count * sizeof *t->starts);
}

// Write the route to an entry, and give the place for the next.
static Route *write_route(const Automaton *a, Entry entry, Route *route) {
    route->thread = entry.thread;
    route->count = 0;
    for (int save = entry.save; save >= 0; save = a->entered[save].save)
        route->slots[route->count++] = a->code[a->entered[save].pc].argument;
    return route_after(route);
}

// How many of the entries, the most preferred first, may go on past a symbol.
INLINE u32 surviving_entries(const Tagged *t, u32 symbol) {
    const Automaton *a = &t->automaton;
    if (symbol == '\n') return 0;
    return t->first && a->match >= 0 ? (u32)a->match : a->count;
}

// Fill in an edge. Returns the state, whose id may have changed, or UNKNOWN past a limit.
RARE u32 learn_edge(Tagged *t, u32 state, u32 symbol) {
    Automaton *a = &t->automaton;
    tidy_cache(t, &state);
    u32 cost = close_over(a, state, symbol);
    u32 threads = 0;
    u32 unchanged = true;
    if (cost > a->most_states) return UNKNOWN;
    u32 alive = surviving_entries(t, symbol);
    for (u32 n = 0; n < alive; n++) {
        Entry entry = a->entered[n];
        if (!consumes(a, a->code[entry.pc], symbol)) continue;
        unchanged &= entry.thread == threads && entry.save < 0;
        a->stack[threads++] = entry;
        a->draft[threads] = a->code[entry.pc].next;
    }
    a->draft[0] = flags_after(a, symbol);
    u32 next = threads ? intern(a, threads + 1) : UNKNOWN;
    Edge *edge = (Edge *)a->draft;
    *edge = (Edge){cost, next, a->match >= 0, unchanged ? 0 : threads};
    Route *end = (Route *)edge->routes;
    if (edge->accepts) end = write_route(a, a->entered[a->match], end);
    for (u32 n = 0; n < edge->moves; n++) end = write_route(a, a->stack[n], end);
    column_of(a, symbol)[state] = intern(a, (u32 *)end - a->draft);
    return state;
}

// Write the trail that a route ends with.
INLINE void follow(const Route *route, const u32 *trails, u32 width, u32 at, u32 *to) {
    const u32 *from = trails + route->thread * width;
    u32 count = route->count;
    for (u32 n = 0; n < width; n += SAVED_AT_ONCE)
        __builtin_memcpy(to + n, from + n, SAVED_AT_ONCE * sizeof *to);
    for (u32 n = 0; n < count; n++) to[route->slots[n] & (width - 1)] = at;
}

INLINE void take_edge(Tagged *t, const Edge *edge, u32 at, bool backwards) {
    const Route *route = (const Route *)edge->routes;
    u32 *trails = t->trails;
    u32 *next = t->spare_trails;
    u32 width = t->width;
    if (edge->accepts) {
        bool is_empty = route->count;  // since it has saved its other end just now
        if (backwards && !is_empty) push_span(&t->spans, (Span){at, trails[route->thread * width]});
        if (!backwards) {
            t->last_slot = route->slots[0];
            follow(route, trails, width, at, t->best);
        }
        route = route_after(route);
    }
    if (!edge->moves) return;
    for (u32 n = 0; n < edge->moves; n++) {
        const Route *following = route_after(route);
        follow(route, trails, width, at, next + n * width);
        route = following;
    }
    t->trails = next;
    t->spare_trails = trails;
}

// Run from `at` towards `stop`, while any thread is left. False if that breaks a limit.
INLINE bool walk(Tagged *t, u32 state, const u8 *text, u32 at, u32 stop, bool backwards) {
    Automaton *a = &t->automaton;
    int64_t steps_left = t->steps_left;
    int direction = backwards ? -1 : 1;
#define BYTE(at) (!backwards ? text[at] : (at) == stop ? '\n' : text[(at) - 1])
    while (state) {
        u32 byte = BYTE(at);
        u32 id = a->column[byte][state];
        u32 size = 1;
        if (UNLIKELY(!id)) {
            Character next = {byte, 1};
            if (a->utf8 && byte > 0x7F)
                next = backwards ? character_before(text + at, at - stop) : character_at(text + at);
            u16 *column = column_of(a, next.symbol);
            if (!column[state]) state = learn_edge(t, state, next.symbol);
            if (state == UNKNOWN) return false;
            id = column[state];
            size = next.size;
        }
        const Edge *edge = (const Edge *)record(a, id);
        u32 from = at;
        // In a run that changes nothing, only the last match can count, unless all are wanted.
        if (edge->next == state && !edge->moves && size == 1 && !(backwards && edge->accepts))
            while (a->column[BYTE(at + direction)][state] == id) at += direction;
        steps_left -= (int64_t)edge->cost * ((at - from) * direction + 1);
        if (UNLIKELY(steps_left < 0)) return false;
        if (edge->accepts | edge->moves) take_edge(t, edge, at, backwards);
        state = edge->next;
        at += size * direction;
    }
    t->steps_left = steps_left;
    return true;
}
