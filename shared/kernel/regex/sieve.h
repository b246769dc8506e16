// Cut a block into lines, and drop those that hold no needle. It is one pass, however many hit.
//
// Up to eight needles are tested at every position at once, a bit each. A probe tests one byte of
// them all, by its two nibbles. Line ends are looked for only around a hit. A line that might break
// a limit is always kept, and one newline in each `longest` bytes shows that there is none.
// A pattern with several parts has other needles too, which are sought only in the kept lines.

#define BATCH 512        // lines
#define NEEDLE_BYTES 16  // bytes in a needle; the first lies before the position that it marks

typedef struct {
    u32 offset;
    u8 low[16], high[16];
} Probe;

// A probe of a lone needle, whose set is one byte or two that differ in a bit.
typedef struct {
    u32 ignored, byte;
} Comparand;

typedef struct {
    const Probe *probes;  // at least three, the most telling first; with none, every line is kept
    u32 count;
    bool is_rare;                 // so that two probes come first, and not three
    const Comparand *comparands;  // in place of the first three probes, if there are any
} Needles;

typedef struct {
    Needles needles, other_needles;
    u32 longest;
    bool exact;          // a kept line of at most `longest` bytes is a match
    const u32 *weights;  // of each byte, as in weights.py
    u64 most_weight;
} Sieve;

typedef struct {
    u32 at, line_start;
    u32 light_until;  // No line from `at` to here can break a limit.
    bool hit;         // in the line so far
} Cursor;

static void prepare_needles(Needles *needles, Plan plan) {
    if (!LENGTH(plan.words)) return;
    needles->is_rare = number_in(plan, "is_rare");
    needles->probes = table_in(plan, "probes");
    needles->comparands = table_in(plan, "comparands");
    needles->count = LENGTH(needles->probes);
}

static void prepare_sieve(Sieve *sieve, Plan plan) {
    if (!LENGTH(plan.words)) return;
    sieve->longest = number_in(plan, "longest");
    sieve->exact = number_in(plan, "exact");
    sieve->most_weight = number_in(plan, "most_weight");
    sieve->weights = table_in(plan, "weights");
    prepare_needles(&sieve->needles, part_of(plan, "needles"));
    prepare_needles(&sieve->other_needles, part_of(plan, "other_needles"));
#ifdef NO_LOOK_UP
    if (!LENGTH(sieve->needles.comparands)) sieve->needles.count = 0;
    sieve->other_needles.count = 0;
    sieve->exact = false;
#endif
}

INLINE void probe(const Probe *probe, const u8 *before, Chunk *alive) {
    Chunk bytes = load(before + probe->offset);
    EACH_PART (i)
        alive->part[i] &=
            look_up(probe->low, bytes.part[i] & 15) & look_up(probe->high, bytes.part[i] >> 4);
}

INLINE void compare_bytes(Comparand comparand, const u8 *at, Chunk *alive) {
    Chunk bytes = load(at);
    EACH_PART (i)
        alive->part[i] &= (Vector)((bytes.part[i] | (u8)comparand.ignored) == (u8)comparand.byte);
}

// Copies of the first probes, which can then stay in registers.
typedef struct {
    Probe probes[3];
    Comparand comparands[3];
} First;

INLINE First first_of(const Needles *needles, bool compares) {
    First first = {{needles->probes[0], needles->probes[1], needles->probes[2]}, {{0}}};
    if (compares) __builtin_memcpy(first.comparands, needles->comparands, sizeof first.comparands);
    return first;
}

// Mark where a needle starts, in the chunk after the byte `before`.
// The last two arguments are constants, so each kind gets a loop of its own.
INLINE u64 find_needles(const Needles *needles, const First *first, const u8 *before, u32 together,
                        bool compares) {
    fetch_ahead(before);
    Chunk alive;
    EACH_PART (i) alive.part[i] = ~(Vector){0};
    UNROLLED
    for (u32 n = 0; n < together; n++) {
        if (compares)
            compare_bytes(first->comparands[n], before + first->probes[n].offset, &alive);
        else
            probe(first->probes + n, before, &alive);
    }
    if (LIKELY(is_zero(alive))) return 0;
#ifndef NO_LOOK_UP
    for (u32 n = together; n < needles->count; n++) {
        probe(needles->probes + n, before, &alive);
        bool is_worth_a_look = n % 3 == 1;  // A branch after each probe would cost more.
        if (is_worth_a_look && is_zero(alive)) return 0;
    }
#endif
    return ~equal(alive, 0);
}

// The chunk at `at`, with the byte before it and a needle's length after it, at either end of a
// block.
RARE const u8 *padded(const Run *run, u32 at, u8 spare[1 + CHUNK + NEEDLE_BYTES]) {
    __builtin_memset(spare, 0, 1 + CHUNK + NEEDLE_BYTES);
    spare[0] = at ? run->text[at - 1] : '\n';
    return __builtin_memmove(spare + 1, run->text + at, MIN(run->size - at, CHUNK + NEEDLE_BYTES));
}

// Just past the last newline before `at`, or `least` if there is none from there on.
INLINE u32 start_of_line(const u8 *text, u32 least, u32 at) {
    for (; at >= least + CHUNK; at -= CHUNK) {
        u64 newlines = equal(load(text + at - CHUNK), '\n');
        if (newlines) return at - __builtin_clzll(newlines);
    }
    while (at > least && text[at - 1] != '\n') at--;
    return at;
}

// Give the end of the lines from `at` on that cannot break a limit. If the first one can, that is
// `at` itself, and `heavy` is set to it.
static u32 end_of_light_lines(const Sieve *sieve, const Run *run, u32 at, Line *heavy) {
    u32 end = at;
    while (run->size - end > sieve->longest) {
        u32 next = start_of_line(run->text, end, end + sieve->longest + 1);
        if (next == end) break;
        end = next;
    }
    if (run->size - end <= sieve->longest) return run->size;
    if (end > at) return end;
    u64 weight = 0;
    for (; run->text[end] != '\n' && end + 1 < run->size; end++)
        weight += sieve->weights[run->text[end]];
    *heavy = (Line){at, end};
    return weight + sieve->weights['\n'] <= sieve->most_weight ? end + 1 : at;
}

// Mark the newlines of a chunk whose lines have a hit. `carry` says that of the line it cuts.
INLINE u64 ends_of_hit_lines(u64 hits, u64 newlines, u64 *carry) {
    // Adding carries each hit along its line, as far as the newline.
    unsigned __int128 sum = (unsigned __int128)~newlines + (hits & ~newlines) + *carry;
    *carry = sum >> 64;
    return ((u64)sum | hits) & newlines;
}

// The line whose end is one of the newlines of the chunk at `at`. It starts no sooner than `least`.
INLINE Line line_ending_at(const u8 *text, u32 least, u32 at, u64 newlines, u64 end) {
    u64 earlier = newlines & (end - 1);
    u32 start = earlier ? at + CHUNK - __builtin_clzll(earlier) : start_of_line(text, least, at);
    return (Line){start, at + __builtin_ctzll(end)};
}

// Sift the light lines, until they end or the batch is full.
INLINE u32 sift_light(const Sieve *sieve, const Run *run, Cursor *cursor, Line *lines, u32 count,
                      u32 together, bool compares) {
    const Needles needles = sieve->needles;
    const First first = first_of(&needles, compares);
    const u8 *text = run->text;
    u32 at = cursor->at;
    u32 until = cursor->light_until;
    u32 inner_end =
        run->size > CHUNK + NEEDLE_BYTES ? MIN(until, run->size - CHUNK - NEEDLE_BYTES) : 0;
    u32 least_start = cursor->line_start;
    u64 carry = cursor->hit;
    u8 spare[1 + CHUNK + NEEDLE_BYTES];
    for (; at < until && count <= BATCH - CHUNK; at += CHUNK) {
        u64 hits = 0;
        for (bool can_skip = at && !carry; can_skip && at < inner_end; at += CHUNK) {
            hits = find_needles(&needles, &first, text + at - 1, together, compares);
            if (hits) break;
        }
        if (at >= until) break;
        const u8 *chunk = UNLIKELY(!at || at >= inner_end) ? padded(run, at, spare) : text + at;
        if (!hits) hits = find_needles(&needles, &first, chunk - 1, together, compares);
        u64 newlines = equal(load(chunk), '\n');
        if (UNLIKELY(until - at < CHUNK)) newlines &= first_bits(until - at);
        for (u64 kept = ends_of_hit_lines(hits, newlines, &carry); kept; kept &= kept - 1) {
            lines[count] = line_ending_at(text, least_start, at, newlines, lowest(kept));
            least_start = lines[count].end + 1;
            count++;
        }
    }
    cursor->line_start = least_start;
    cursor->at = MIN(at, until);
    cursor->hit = carry && at < until;
    return count;
}

static u32 sift(const Sieve *sieve, const Run *run, Cursor *cursor, Line lines[BATCH]) {
    u32 count = 0;
    while (cursor->at < run->size && count <= BATCH - CHUNK) {
        if (cursor->at == cursor->light_until) {
            Line heavy = {0};
            cursor->light_until = end_of_light_lines(sieve, run, cursor->at, &heavy);
            if (cursor->at == cursor->light_until) {
                lines[count++] = heavy;
                cursor->at = cursor->line_start = cursor->light_until = heavy.end + 1;
            }
        } else if (LENGTH(sieve->needles.comparands)) {
            count = sift_light(sieve, run, cursor, lines, count, 3, true);
        } else if (sieve->needles.is_rare) {
            count = sift_light(sieve, run, cursor, lines, count, 2, false);
        } else {
            count = sift_light(sieve, run, cursor, lines, count, 3, false);
        }
    }
    return count;
}

// Whether a needle starts in a line, or at the newline on either side of it.
INLINE bool may_hold(const Needles *needles, const First *first, const u8 *text, Line line) {
    u32 end = line.end + 2;  // of the places that mark those
    for (u32 at = line.start; at < end; at += CHUNK) {
        u64 hits = find_needles(needles, first, text + at - 1, 3, false);
        if (end - at < CHUNK) hits &= first_bits(end - at);
        if (hits) return true;
    }
    return false;
}

// Drop the lines that lack the other needles, but for long ones and those at the block's ends.
static u32 sift_again(const Sieve *sieve, const Run *run, Line *lines, u32 count) {
    const Needles needles = sieve->other_needles;
    const First first = first_of(&needles, false);
    u32 kept = 0;
    for (u32 n = 0; n < count; n++) {
        Line line = lines[n];
        bool is_inside = line.start && line.end + 1 + CHUNK + NEEDLE_BYTES < run->size;
        bool is_short = line.end - line.start <= sieve->longest;
        if (!is_inside || !is_short || may_hold(&needles, &first, run->text, line))
            lines[kept++] = line;
    }
    return kept;
}

// Every line. Two ends are stored whether or not a chunk has them, as a branch would cost more.
static u32 split(const Run *run, Cursor *cursor, Line lines[BATCH]) {
    const u8 *text = run->text;
    u32 size = run->size;
    u32 at = cursor->at;
    u32 count = 0;
    u8 spare[CHUNK];
    for (; at < size && count <= BATCH - CHUNK; at += CHUNK) {
        fetch_ahead(text + at);
        u64 newlines = equal(load(readable(text, size, at, spare)), '\n');
        Line *line = lines + count;
        count += __builtin_popcountll(newlines);
        do {
            for (int n = 0; n < 2; n++) {
                line->end = at + lowest_or_last(newlines);
                line++;
                newlines &= newlines - 1;
            }
        } while (newlines);
    }
    u32 start = cursor->line_start;
    for (u32 n = 0; n < count; n++) {
        lines[n].start = start;
        start = lines[n].end + 1;
    }
    cursor->at = at;
    cursor->line_start = start;
    return count;
}

// The next batch of lines that may match.
INLINE u32 next_lines(const Sieve *sieve, const Run *run, Cursor *cursor, Line lines[BATCH]) {
    if (!sieve->needles.count) return split(run, cursor, lines);
    u32 count = sift(sieve, run, cursor, lines);
    return sieve->other_needles.count ? sift_again(sieve, run, lines, count) : count;
}
