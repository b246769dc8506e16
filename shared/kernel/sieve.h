// Cut a block into lines, and drop those that hold no needle. It is one pass, however many hit.
//
// Up to eight needles are tested at every position at once, a bit each. A probe tests one byte of
// them all, by its two nibbles. A line too long to be sure of its budget is always kept.

#define BATCH 512   // lines
#define WINDOW 16   // bytes in a needle; the first lies before the position that it marks
#define TOGETHER 3  // probes between two looks at whether anything is left

typedef struct {
    u32 offset;
    u8 low[16], high[16];
} Probe;

typedef struct {
    const Probe *probes;  // the most telling first; with none, every line is kept
    u32 count, longest;
    bool exact;  // a kept line of at most `longest` bytes is a match
} Sieve;

typedef struct {
    u32 start, end;  // the newline is at `end`
} Line;

typedef struct {
    u32 at, line_start;
    bool hit;  // in the line so far
} Cursor;

static void prepare_sieve(Sieve *sieve, Setup *setup) {
    const u32 *settings = next_table(setup);
    const Probe *probes = (const Probe *)next_table(setup);
    *sieve = (Sieve){probes, LENGTH(probes), settings[0], settings[1]};
#ifdef NO_LOOK_UP
    sieve->count = sieve->exact = 0;
#endif
}

INLINE u64 probe(const Probe probes[TOGETHER], const u8 *window, Chunk *alive) {
    UNROLLED
    for (int n = 0; n < TOGETHER; n++) {
        Chunk bytes = load(window + probes[n].offset);
        EACH_PART (i) {
            alive->part[i] &= look_up(probes[n].low, bytes.part[i] & 15) &
                              look_up(probes[n].high, bytes.part[i] >> 4);
        }
    }
    return ~equal(*alive, 0);
}

// `first` is a copy of the first probes, which can then stay in registers.
INLINE u64 find_needles(const Sieve *sieve, const Probe first[TOGETHER], const u8 *window) {
    Chunk alive;
    EACH_PART (i) alive.part[i] = ~(Vector){0};
    u64 hits = probe(first, window, &alive);
    for (u32 n = TOGETHER; UNLIKELY(hits) && n < sieve->count; n += TOGETHER)
        hits = probe(sieve->probes + n, window, &alive);
    return hits;
}

// The chunk at `at`, with the byte before it and a window after it, at either end of a block.
RARE const u8 *padded(const Run *run, u32 at, u8 spare[1 + CHUNK + WINDOW]) {
    __builtin_memset(spare, 0, 1 + CHUNK + WINDOW);
    spare[0] = at ? run->text[at - 1] : '\n';
    return __builtin_memmove(spare + 1, run->text + at, MIN(run->size - at, CHUNK + WINDOW));
}

INLINE u32 after_last(u64 newlines, u32 at, u32 otherwise) {
    return newlines ? at + CHUNK - __builtin_clzll(newlines) : otherwise;
}

static u32 sift(const Sieve *shared, const Run *run, Cursor *cursor, Line lines[BATCH]) {
    const Sieve sieve = *shared;
    const Probe first[TOGETHER] = {sieve.probes[0], sieve.probes[1], sieve.probes[2]};
    const u8 *text = run->text;
    u32 size = run->size, at = cursor->at, start = cursor->line_start, count = 0;
    u64 carry = cursor->hit;
    u8 spare[1 + CHUNK + WINDOW];
    for (; at < size && count <= BATCH - CHUNK; at += CHUNK) {
        bool inside = at && at + CHUNK + WINDOW <= size;
        const u8 *chunk = UNLIKELY(!inside) ? padded(run, at, spare) : text + at;
        u64 newlines = equal(load(chunk), '\n'), hits = find_needles(&sieve, first, chunk - 1);
        carry |= at - start > sieve.longest;
        if (hits | carry) {
            // Adding carries each hit along its line, as far as the newline.
            unsigned __int128 sum = (unsigned __int128)~newlines + (hits & ~newlines) + carry;
            carry = sum >> 64;
            for (u64 kept = ((u64)sum | hits) & newlines; kept; kept &= kept - 1) {
                u64 earlier = newlines & ~kept & (kept - 1);
                lines[count++] = (Line){after_last(earlier, at, start), at + __builtin_ctzll(kept)};
            }
        }
        start = after_last(newlines, at, start);
    }
    *cursor = (Cursor){at, start, carry};
    return count;
}

// Every line. Two ends are stored whether or not a chunk has them, as a branch would cost more.
static u32 split(const Run *run, Cursor *cursor, Line lines[BATCH]) {
    const u8 *text = run->text;
    u32 size = run->size, at = cursor->at, count = 0;
    u8 spare[CHUNK];
    for (; at < size && count <= BATCH - CHUNK; at += CHUNK) {
        u64 newlines = equal(load(readable(text, size, at, spare)), '\n');
        Line *line = lines + count;
        count += __builtin_popcountll(newlines);
        do {
            for (int n = 0; n < 2; n++, newlines &= newlines - 1)
                line++->end = at + __builtin_ctzll(newlines | 1ull << 63);
        } while (newlines);
    }
    u32 start = cursor->line_start;
    for (u32 n = 0; n < count; start = lines[n++].end + 1) lines[n].start = start;
    *cursor = (Cursor){at, start, false};
    return count;
}
