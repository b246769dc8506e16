// Take a block record by record, and hand back to Python each one that is not plain.
//
// A reader may load PADDING bytes past the lines that it is given. So the last lines of a block are
// read from a copy, which has that room.

#define LEAST_ROOM (32 << 10)  // for the output of a record, before it is read

typedef enum {
    PLAIN,
    ODD,
    ODD_WITH_NEXT,  // Python has to see the next record too.
    UNFINISHED,     // It may go on past the lines that were given.
    REFUSED,        // There is no memory for it.
} Verdict;

// A reader gets `start` and `out`. It sets `end`, past the last newline, and moves `out` on.
typedef struct {
    const u8 *start, *end;
    u32 lines;
    u8 *out, *out_end;
    Value text;  // if the record is not just its lines
} Record;

typedef Verdict Read(void *reader, Record *, const u8 *limit);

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

// Leave a gap. False when only one more is left, which is kept for the rest of the block.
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

// Copy the lines from `start` on, with padding. They have no bytes if memory ran out.
RARE Value padded_tail(const Pass *pass, Scratch *scratch, u32 start) {
    u32 size = pass->size - start;
    u8 *tail = scratch_for(scratch, (size_t)size + PADDING);
    if (!tail) return (Value){0};
    __builtin_memmove(tail, pass->text + start, size);
    __builtin_memset(tail + size, '\n', PADDING);
    return (Value){tail, size};
}

// Read the records that have padding after them in place, and then the others in a copy.
INLINE void each_record(Pass *pass, Scratch *scratch, Read *read, void *reader) {
    u32 done = 0;
    u32 limit = pass->size > PADDING ? pass->size - PADDING : 0;
    while (limit && pass->text[limit - 1] != '\n') limit--;
    const u8 *at = pass->text;
    const u8 *end = at + limit;
    Value tail = {0};
    Verdict before = PLAIN;
    while (LIKELY(pass->out_end - pass->out >= LEAST_ROOM) || pass->grow(pass)) {
        Record record = {.start = at, .lines = 1, .out = pass->out, .out_end = pass->out_end};
        Verdict verdict = at < end ? read(reader, &record, end) : UNFINISHED;
        if (UNLIKELY(verdict == REFUSED)) break;
        if (UNLIKELY(verdict == UNFINISHED)) {
            if (tail.bytes) break;
            tail = padded_tail(pass, scratch, done);
            if (!tail.bytes) break;
            at = tail.bytes;
            end = end_of(tail);
            continue;
        }
        u32 start = done;
        bool goes_on = true;
        done += record.end - at;
        at = record.end;
        if (LIKELY(verdict == PLAIN && before != ODD_WITH_NEXT))
            pass->out = record.out;
        else
            goes_on = hand_back(pass, start, done);
        pass->lines += record.lines;
        before = verdict;
        if (!goes_on) break;
    }
    hand_back_rest(pass, done);
}
