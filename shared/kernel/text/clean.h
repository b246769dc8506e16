// Pass the lines that are clean text, but for a CRLF or spaces at their end, and hand back others.
//
// One pass finds the few bytes that need a look. Nothing is copied until something has changed.

#define INERT_BELOW 0x20000

typedef struct {
    bool trims;
    const u8 *inert;  // a bit for each character that no cleaning changes, whatever is beside it
} Clean;

static void prepare_clean(Clean *clean, Plan plan) {
    clean->trims = number_in(plan, "trims");
    clean->inert = table_in(plan, "inert");
}

INLINE bool is_inert(const u8 *inert, u32 symbol) {
    return symbol < INERT_BELOW && inert[symbol / 8] >> symbol % 8 & 1;
}

// Pass the inert characters beyond ASCII that a text starts with.
INLINE const u8 *past_inert(const u8 *inert, const u8 *at) {
    while (*at > 0x7F) {
        Character next = character_at(at);
        if (!is_inert(inert, next.symbol)) break;
        at += next.size;
    }
    return at;
}

// Whether cleaning drops a control character.
INLINE bool is_hidden(u32 symbol) {
    enum { SHIFT_OUT = 0x0E, SHIFT_IN = 0x0F, ESCAPE = 0x1B };
    return !symbol || symbol == SHIFT_OUT || symbol == SHIFT_IN || symbol == ESCAPE;
}

// Copy what has not been copied yet, up to `end`.
INLINE void keep(Pass *pass, u32 *copied, u32 end) {
    const u8 *from = pass->text + *copied;
    if (end - *copied <= STEP && *copied + STEP <= pass->size)
        __builtin_memcpy(pass->out, from, STEP);
    else
        __builtin_memmove(pass->out, from, end - *copied);
    pass->out += end - *copied;
    *copied = end;
}

// Each of the next functions deals with the bytes at `at`, and gives how far all is now done.

// Drop the CR of a CRLF, and any spaces before a line's end that are to be trimmed.
INLINE u32 clean_line_end(const Clean *clean, Pass *pass, u32 *copied, u32 at, u32 newline) {
    u32 end = at;
    while (clean->trims && end > *copied && pass->text[end - 1] == ' ') end--;
    keep(pass, copied, end);
    *copied = newline;
    return newline + 1;
}

// Hand back the line, or all the rest if no gap is left for it alone.
INLINE u32 hand_back_line(Pass *pass, u32 *copied, u32 at) {
    u32 start = at;
    u32 newline = at;
    while (start > *copied && pass->text[start - 1] != '\n') start--;
    while (pass->text[newline] != '\n' && newline + 1 < pass->size) newline++;
    keep(pass, copied, start);
    *copied = newline + 1;
    if (!hand_back(pass, start, *copied)) {
        hand_back(pass, *copied, pass->size);
        *copied = pass->size;
    }
    return *copied;
}

// `lines` is the number of those before `at`.
INLINE u32 clean_byte(const Clean *clean, Pass *pass, u32 *copied, u32 at, u32 lines) {
    const u8 *text = pass->text;
    u8 byte = text[at];
    if (byte == '\n') return clean_line_end(clean, pass, copied, at, at);
    if (byte == '\r' && text[at + 1] == '\n')
        return clean_line_end(clean, pass, copied, at, at + 1);
    if (byte > 0x7F) {
        pass->is_ascii = false;
        u32 end = past_inert(clean->inert, text + at) - text;
        if (text[end] <= 0x7F) return end;
    } else if (byte != '\r' && !is_hidden(byte)) {
        return at + 1;
    }
    pass->lines = lines;
    return hand_back_line(pass, copied, at);
}

// Whether two chunks are printable ASCII, TABs and newlines, and if `trims` have no space before a
// newline. The byte before them is read too.
INLINE bool is_plain(const u8 *at, bool trims, u32 *lines) {
    Chunk odd = {0};
    u32 count = 0;
    UNROLLED
    for (int half = 0; half < 2; half++, at += CHUNK) {
        fetch_ahead(at);
        Chunk chunk = load(at);
        Chunk before = load(at - 1);
        Chunk newlines;
        EACH_PART (i) {
            Vector part = chunk.part[i];
            newlines.part[i] = (Vector)(part == '\n');
            Vector unprintable = (Vector)((SignedVector)part < ' ');
            odd.part[i] |= unprintable & ~(newlines.part[i] | (Vector)(part == '\t'));
            if (trims) odd.part[i] |= newlines.part[i] & (Vector)(before.part[i] == ' ');
        }
        count += __builtin_popcountll(mask_of(newlines));
    }
    if (!is_zero(odd)) return false;
    *lines += count;
    return true;
}

RARE void clean_lines(const Clean *clean, Pass *pass) {
    const u8 *text = pass->text;
    u32 size = pass->size;
    u32 lines = 0;
    u32 copied = 0;
    u32 done = 0;
    u64 trims = clean->trims ? ~0ull : 0;
    u32 calm = 0;  // how many chunks in a row have needed no look
    u8 spare[CHUNK];
    pass->is_ascii = true;
    for (u32 at = 0; at < size; at += CHUNK) {
        if (calm > 3) {
            while (!trims && at + 2 * CHUNK < size && is_plain(text + at, false, &lines))
                at += 2 * CHUNK;
            while (trims && at + 2 * CHUNK < size && is_plain(text + at, true, &lines))
                at += 2 * CHUNK;
            calm = 0;
        }
        u64 after_space = at && text[at - 1] == ' ';
        Chunk chunk = load(readable(text, size, at, spare));
        u64 newlines = equal(chunk, '\n');
        u64 spaces = equal(chunk, ' ');
        u64 odd = unprintable(chunk) & ~(newlines | equal(chunk, '\t'));
        u64 after_spaces = spaces << 1 | after_space;
        odd |= after_spaces & newlines & trims;
        calm = odd ? 0 : calm + 1;
        while (UNLIKELY(odd)) {
            u32 place = at + __builtin_ctzll(odd);
            if (place >= size) break;
            u32 lines_before = lines + __builtin_popcountll(newlines & below_lowest(odd));
            if (place >= done) done = clean_byte(clean, pass, &copied, place, lines_before);
            odd = done - at < CHUNK ? odd & ~first_bits(done - at) : 0;
        }
        lines += __builtin_popcountll(newlines);
    }
    pass->lines = lines;
    pass->is_unchanged = !copied;
    if (copied) keep(pass, &copied, size);
}
