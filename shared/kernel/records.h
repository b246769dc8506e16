// Take a block record by record, and hand back to Python each one that is not plain.
//
// A reader may load PADDING bytes past the lines that it is given. So the last lines of a block are
// read from a copy, which has that room.

#define PADDING (2 * CHUNK)
#define LEAST_ROOM (32 << 10)  // for the output of a record, before it is read

typedef enum {
    PLAIN,
    ODD,
    ODD_WITH_NEXT,  // Python has to see the next record too.
    UNFINISHED,     // It may go on past the lines that were given.
} Verdict;

// A reader gets `start` and `out`. It sets `end`, past the last newline, and moves `out` on.
typedef struct {
    const u8 *start, *end;
    u32 lines;
    u8 *out, *out_end;
    Value text;  // if the record is not just its lines
} Record;

typedef Verdict Read(void *reader, Record *, const u8 *limit);

INLINE const u8 *line_end(const u8 *at) { return find(at, '\n', '\n'); }

// Give up on a record of one line, which has been read as far as `at`.
INLINE Verdict odd_line(Record *record, const u8 *at) {
    record->end = line_end(at) + 1;
    return ODD;
}

// The same for any lines. All that were read are passed, or each might be read again and again.
RARE Verdict odd_lines(Record *record, const u8 *at) {
    record->lines += count_lines(record->start, at - record->start);
    return odd_line(record, at);
}

// Leave a gap. False if that was the last but one, which keeps one for the rest of the block.
RARE bool hand_back(Pass *pass, u32 start, u32 end) {
    Gap *next = pass->gaps + pass->gap_count;
    if (pass->gap_count && next[-1].end == start) {
        next[-1].end = end;
        return true;
    }
    *next = (Gap){start, end, pass->lines, pass->out - pass->output};
    return ++pass->gap_count + 1 < pass->most_gaps;
}

static void hand_back_rest(Pass *pass, u32 start) {
    if (start == pass->size) return;
    hand_back(pass, start, pass->size);
    pass->lines += count_lines(pass->text + start, pass->size - start);
}

INLINE void each_record(Pass *pass, Scratch *scratch, Read *read, void *reader) {
    u32 done = 0, limit = pass->size > PADDING ? pass->size - PADDING : 0;
    while (limit && pass->text[limit - 1] != '\n') limit--;
    const u8 *at = pass->text, *end = at + limit;
    Verdict before = PLAIN;
    for (bool in_tail = false;;) {
        if (UNLIKELY(pass->out_end - pass->out < LEAST_ROOM) && !pass->grow(pass)) break;
        Record record = {at, NULL, 1, pass->out, pass->out_end, {0}};
        Verdict verdict = at < end ? read(reader, &record, end) : UNFINISHED;
        if (UNLIKELY(verdict == UNFINISHED)) {
            u32 size = pass->size - done;
            u8 *tail = in_tail ? NULL : scratch_for(scratch, (size_t)size + PADDING);
            if (!tail) break;
            at = __builtin_memmove(tail, pass->text + done, size), end = at + size;
            __builtin_memset(tail + size, '\n', PADDING);
            in_tail = true;
            continue;
        }
        u32 start = done;
        bool goes_on = true;
        done += record.end - at, at = record.end;
        if (LIKELY(verdict == PLAIN && before != ODD_WITH_NEXT))
            pass->out = record.out;
        else
            goes_on = hand_back(pass, start, done);
        pass->lines += record.lines, before = verdict;
        if (!goes_on) break;
    }
    hand_back_rest(pass, done);
}

INLINE bool is_digit(u8 byte) { return (u8)(byte - '0') < 10; }
INLINE bool is_letter(u8 byte) { return (u8)((byte | 0x20) - 'a') < 26; }
INLINE u8 lower(u8 byte) { return (u8)(byte - 'A') < 26 ? byte | 0x20 : byte; }

INLINE bool is_capital(u8 byte) { return (u8)(byte - 'A') < 26; }

INLINE bool is_one_of(u8 byte, const char *set) {
    for (; *set; set++)
        if (byte == *set) return true;
    return false;
}

INLINE bool holds_byte(Value value, u8 byte) {
    for (u32 n = 0; n < value.size; n++)
        if (value.bytes[n] == byte) return true;
    return false;
}

// Whether the bytes at `at` start with a string constant. So many must be readable.
#define STARTS_WITH(at, constant) (!__builtin_memcmp(at, constant, sizeof constant - 1))

INLINE const u8 *end_of(Value value) { return value.bytes + value.size; }

INLINE Value between(const u8 *start, const u8 *end) { return (Value){start, end - start}; }

// The first bytes of a value, at most eight, as a word.
INLINE u64 first_word(Value value) {
    u32 size = MIN(value.size, 8);
    return word_at(value.bytes) & ~(~0ull << 4 * size << 4 * size);
}

// Words that are alike but for letter case are alike when folded, and so are a few others.
#define FOLDED(word) ((word) | 0x2020202020202020)

// Whether two values of one size are the same.
INLINE bool same(Value a, Value b) {
    for (; a.size > 8; a.bytes += 8, b.bytes += 8, a.size -= 8)
        if (word_at(a.bytes) != word_at(b.bytes)) return false;
    return first_word(a) == first_word((Value){b.bytes, a.size});
}

INLINE Value trimmed(Value value) {
    while (value.size && value.bytes[value.size - 1] == ' ') value.size--;
    while (value.size && *value.bytes == ' ') value.bytes++, value.size--;
    return value;
}

// Write where each bit of a mask is, after `count` others, and give the new count. Eight more
// places may be spoiled, as a branch for each bit would cost more.
INLINE u32 add_places(u32 *places, u32 count, u64 mask, u32 base) {
    u32 total = count + __builtin_popcountll(mask);
    for (u32 *place = places + count; mask; place += 8) {
        UNROLLED
        for (int n = 0; n < 8; n++, mask &= mask - 1)
            place[n] = base + __builtin_ctzll(mask | 1ull << 63);
    }
    return total;
}

// The bits below the lowest of a mask, or all if it has none.
INLINE u64 below_lowest(u64 mask) { return ~mask & (mask - 1); }
