// Lines and rows of output. Room is made for a whole one first, so a spill never tears it.

#define STEP (2 * CHUNK)  // Copies go in whole steps, and what they spoil beyond is written over.

// Memory for one line or record at a time, which grows to fit.
typedef struct {
    u8 *bytes;
    size_t room;
} Scratch;

// Give the bytes of a scratch, whose contents may be lost, or NULL.
INLINE u8 *scratch_for(Scratch *scratch, size_t size) {
    if (LIKELY(size <= scratch->room)) return scratch->bytes;
    free(scratch->bytes);
    scratch->bytes = realloc(NULL, size + size / 8);
    scratch->room = scratch->bytes ? size + size / 8 : 0;
    return scratch->bytes;
}

INLINE bool make_room(Run *run, size_t bytes) {
    return !UNLIKELY(run->room < bytes + STEP) || run->spill(run, bytes + STEP);
}

INLINE void wrote(Run *run, u8 *end) {
    run->room -= end - run->out;
    run->out = end;
}

// Bring the count of lines up to a line that comes later than any before.
INLINE void count_lines_before(Run *run, Line line) {
    run->lines_before += count_lines(run->text + run->counted, line.start - run->counted);
    run->counted = line.start;
}

INLINE bool put_line(Run *run, Line line) {
    u32 size = line.end + 1 - line.start;
    if (!make_room(run, (size_t)run->prefix_size + size)) return false;
    const u8 *from = run->text + line.start;
    u8 *out = run->out;
    if (run->prefix_size) __builtin_memmove(out, run->prefix, run->prefix_size);
    out += run->prefix_size;
    if (size > 2 * STEP || line.end + STEP > run->size) {
        __builtin_memmove(out, from, size);
    } else {
        __builtin_memcpy(out, from, STEP);
        if (size > STEP) __builtin_memcpy(out + STEP, from + STEP, STEP);
    }
    wrote(run, out + size);
    return true;
}

// A value and a TAB. It needs room for twice its size, as TAB, CR and backslash are escaped.
INLINE u8 *put_value(u8 *out, const Run *run, u32 at, u32 end) {
    u8 spare[CHUNK];
    while (at < end) {
        const u8 *chunk = readable(run->text, run->size, at, spare);
        u64 special = any_of(load(chunk), '\t', '\r', '\\');
        u32 most = MIN(end - at, CHUNK);
        u32 plain = special ? __builtin_ctzll(special) : CHUNK;
        __builtin_memcpy(out, chunk, CHUNK);
        if (plain >= most) {
            out += most;
            at += most;
            continue;
        }
        out[plain] = '\\';
        out[plain + 1] = chunk[plain] == '\t' ? 't' : chunk[plain] == '\r' ? 'r' : '\\';
        out += plain + 2;
        at += plain + 1;
    }
    *out = '\t';
    return out + 1;
}

// What a backslash and this letter stand for in a value.
INLINE u8 unescaped(u8 letter) {
    return letter == 't' ? '\t' : letter == 'n' ? '\n' : letter == 'r' ? '\r' : letter;
}

// A value with its escapes undone. It needs room for its size and a chunk.
INLINE u8 *put_unescaped(u8 *out, const Run *run, u32 at, u32 end) {
    u8 spare[CHUNK];
    while (at < end) {
        const u8 *chunk = readable(run->text, run->size, at, spare);
        u64 backslashes = equal(load(chunk), '\\');
        u32 most = MIN(end - at, CHUNK);
        u32 plain = MIN(backslashes ? (u32)__builtin_ctzll(backslashes) : CHUNK, most);
        __builtin_memcpy(out, chunk, CHUNK);
        out += plain;
        at += plain;
        if (plain == most) continue;
        *out++ = unescaped(run->text[at + 1]);
        at += 2;
    }
    return out;
}

// Some bytes of the block as they are. They need room for their size and a chunk.
INLINE u8 *put_copy(u8 *out, const Run *run, u32 at, u32 end) {
    if (end - at <= CHUNK && at + CHUNK <= run->size)
        __builtin_memcpy(out, run->text + at, CHUNK);
    else
        __builtin_memmove(out, run->text + at, end - at);
    return out + (end - at);
}

INLINE void end_row(Run *run, u8 *end) {
    end[-1] = '\n';
    wrote(run, end);
}

// A row with a number after it, as one more field.
INLINE bool put_marked(Run *run, Line row, u32 mark) {
    if (!make_room(run, (size_t)row.end - row.start + 1 + NUMBER_BYTES)) return false;
    u8 *out = put_copy(run->out, run, row.start, row.end);
    *out = '\t';
    end_row(run, put_number(out + 1, mark));
    return true;
}
