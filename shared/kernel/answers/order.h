// Put rows in order. Each gets a rank: bytes that order as the row should. A radix sort then takes
// time linear in the ranks, whatever they hold.

#define FEW_ROWS 24
#define LAST_RANK 0xFF
#define RANK_OVERHEAD 12  // bytes that a rank may take for a field, beside those for its own

#define REVERSE 0xFF  // A rank's bytes are XORed with this, to order it the other way.

// The first byte of a rank, in the order that these are to have.
enum { GREATER_SIGN = 1, LESSER_SIGN };
enum { NEGATIVE_INTEGER = 1, OTHER_INTEGER, NO_INTEGER };

// After it come its rank and its text.
typedef struct {
    u32 rank_size, text_size;
} Ranked;

typedef struct {
    u64 word;  // eight bytes of the rank
    const Ranked *row;
} Sortable;

// A count, and then that many digits. With a `flip` of REVERSE, greater ones come first.
static u8 *rank_digits(u8 *out, Value digits, u32 whole_size, u8 flip) {
    if (whole_size >= 0xFF) *out++ = 0xFF ^ flip;
    for (int shift = whole_size >= 0xFF ? 24 : 0; shift >= 0; shift -= 8)
        *out++ = whole_size >> shift ^ flip;
    for (u32 n = 0; n < digits.size; n++) *out++ = digits.bytes[n] ^ flip;
    return out;
}

// A printed number: the greatest first, and none at all last.
static u8 *rank_greatest_first(u8 *out, Value number) {
    if (!number.size) {
        *out = LAST_RANK;
        return out + 1;
    }
    bool negative = *number.bytes == '-';
    u8 flip = negative ? 0 : REVERSE;
    if (negative) number = (Value){number.bytes + 1, number.size - 1};
    *out = negative ? LESSER_SIGN : GREATER_SIGN;
    out = rank_digits(out + 1, number, size_before_point(number), flip);
    *out = flip;
    return out + 1;
}

// A field of a key: integers first and by value, and then by bytes. It takes up to 3 for each.
static u8 *rank_field(u8 *out, Value field) {
    Value digits = field;
    int sign;
    if (strip_integer(&digits, &sign)) {
        *out = sign < 0 ? NEGATIVE_INTEGER : OTHER_INTEGER;
        out = rank_digits(out + 1, digits, digits.size, sign < 0 ? REVERSE : 0);
    } else {
        *out++ = NO_INTEGER;
    }
    for (u32 n = 0; n < field.size; n++) {
        *out++ = field.bytes[n];
        if (!field.bytes[n]) *out++ = 0xFF;  // so that no NUL looks like the end
    }
    out[0] = 0;
    out[1] = 1;
    return out + 2;
}

INLINE Value rank_from(const Ranked *row, u32 depth) {
    return (Value){(const u8 *)(row + 1) + MIN(depth, row->rank_size),
                   row->rank_size - MIN(depth, row->rank_size)};
}

INLINE u64 rank_word(const Ranked *row, u32 depth) {
    return __builtin_bswap64(first_word(rank_from(row, depth)));
}

static void sort_few(Sortable *rows, size_t count, u32 depth) {
    for (size_t n = 1; n < count; n++) {
        Sortable row = rows[n];
        size_t at = n;
        for (; at && rows[at - 1].word >= row.word; at--) {
            if (rows[at - 1].word == row.word &&
                text_order(rank_from(rows[at - 1].row, depth), rank_from(row.row, depth)) < 0)
                break;
            rows[at] = rows[at - 1];
        }
        rows[at] = row;
    }
}

#define BUCKETS 256

// Some rows that follow each other.
typedef struct {
    u32 start, count;
} Bucket;

// Put rows into buckets, by the eight bits of their words from the highest that differs.
static void distribute(Sortable *rows, Sortable *spare, size_t count, u64 differences,
                       Bucket buckets[BUCKETS]) {
    int differing_bits = 64 - __builtin_clzll(differences);
    int shift = MAX(differing_bits - 8, 0);
    u32 next[BUCKETS];
    __builtin_memset(buckets, 0, BUCKETS * sizeof *buckets);
    for (size_t n = 0; n < count; n++) buckets[(rows[n].word >> shift) % BUCKETS].count++;
    for (u32 n = 0, start = 0; n < BUCKETS; n++) {
        buckets[n].start = next[n] = start;
        start += buckets[n].count;
    }
    for (size_t n = 0; n < count; n++) spare[next[(rows[n].word >> shift) % BUCKETS]++] = rows[n];
    __builtin_memmove(rows, spare, count * sizeof *rows);
}

// Sort rows whose ranks are all different, but alike before `depth`, where their words start.
// Only the first `wanted` need be in order. It goes on with the largest bucket, so it is never
// deep.
static void sort_rows(Sortable *rows, Sortable *spare, size_t count, size_t wanted, u32 depth) {
    while (count > FEW_ROWS) {
        u64 differences = 0;
        for (size_t n = 1; n < count; n++) differences |= rows[n].word ^ rows->word;
        if (!differences) {
            depth += 8;
            for (size_t n = 0; n < count; n++) rows[n].word = rank_word(rows[n].row, depth);
            continue;
        }
        Bucket buckets[BUCKETS];
        distribute(rows, spare, count, differences, buckets);
        const Bucket *largest = buckets;
        for (const Bucket *bucket = buckets; bucket < buckets + BUCKETS; bucket++)
            if (bucket->count > largest->count) largest = bucket;
        for (const Bucket *bucket = buckets; bucket < buckets + BUCKETS && bucket->start < wanted;
             bucket++)
            if (bucket != largest && bucket->count > 1)
                sort_rows(rows + bucket->start, spare, bucket->count, wanted - bucket->start,
                          depth);
        if (largest->start >= wanted) return;
        rows += largest->start;
        wanted -= largest->start;
        count = largest->count;
    }
    sort_few(rows, count, depth);
}

INLINE size_t size_of_ranked(const Ranked *row) {
    return 4 * ((sizeof *row + row->rank_size + row->text_size + 3) / 4);
}

// Sort the first `wanted` of the rows in a heap. Gives the list of them, in `sorting`, or NULL.
static Sortable *sorted_rows(Budget *budget, const Heap *ranked, size_t count, size_t wanted,
                             Heap *sorting) {
    Sortable *rows = (Sortable *)reserve(budget, sorting, 2 * count * sizeof *rows);
    if (!rows) return NULL;
    const u8 *at = ranked->bytes;
    for (size_t n = 0; n < count; n++) {
        const Ranked *row = (const Ranked *)at;
        rows[n] = (Sortable){rank_word(row, 0), row};
        at += size_of_ranked(row);
    }
    sort_rows(rows, rows + count, count, wanted, 0);
    return rows;
}

static bool put_sorted(Run *run, const Sortable *rows, size_t count) {
    for (size_t n = 0; n < count; n++) {
        const Ranked *row = rows[n].row;
        if (n + 16 < count) {
            __builtin_prefetch(rows[n + 16].row);
            __builtin_prefetch((const u8 *)rows[n + 16].row + 64);
        }
        if (!make_room(run, row->text_size)) return false;
        __builtin_memmove(run->out, (const u8 *)(row + 1) + row->rank_size, row->text_size);
        wrote(run, run->out + row->text_size);
    }
    return true;
}
