// Values between separators, as separated.py reads them. A record is one pass, a chunk at a time.
//
// Masks mark the quotes, separators and newlines, and a running XOR of the quotes marks what is
// inside them. A quote that opens in the middle of a value is only text, and is taken off its mask.

#define OPENER_VALUES 2  // that are looked at to spot another header
#define ALL_VALUES 0xFFFFFFFF
#define AFTER_DATE (1u << 31)      // in the source of a clock, if the value before that is its date
#define LONGEST_QUOTED (60 << 10)  // If a record of several lines is longer, Python has a look.

typedef struct {
    Columns columns;
    u8 separator, quote;   // a quote of 0 is none
    u32 usual_separators;  // in a line, to spot rows that a stray quote swallowed; or 0
    u32 width;             // that each row must have, or 0
    bool joins_blanks;     // whether a run of spaces is one separator
    bool has_header, watches_blanks;
    const u8 *openers;  // the first word of each name, since another header starts with one
    u64 opener_bits;
    u32 reach;        // how many values need to be found
    u32 *ends, room;  // of those, in the record
} Separated;

// The state of a record between two chunks. Each mask has a bit for the chunk's first byte.
typedef struct {
    u64 inside;  // all ones, in quotes
    u64 after_separator, after_closing;
    u32 quoted_separators, quoted_newlines;
    bool after_space, has_stray, is_unsound;
} Quotes;

INLINE u64 opener_bit(u64 word) { return 1ull << (word * SCATTER >> 58); }

static void prepare_separated(Separated *s, Plan plan) {
    prepare_columns(&s->columns, part_of(plan, "columns"));
    s->separator = number_in(plan, "separator");
    s->joins_blanks = s->separator == ' ';
    s->quote = number_in(plan, "quote");
    s->usual_separators = number_in(plan, "usual_separators");
    s->width = number_in(plan, "width");
    s->has_header = number_in(plan, "has_header");
    s->watches_blanks = number_in(plan, "watches_blanks");
    s->openers = table_in(plan, "openers");
    for (u32 n = 0; n < LENGTH(s->openers); n += 8)
        s->opener_bits |= opener_bit(FOLDED(word_at(s->openers + n)));
    s->reach = s->columns.has_rest || s->joins_blanks ? ALL_VALUES : OPENER_VALUES;
    for (u32 n = 0; n < s->columns.count; n++)
        s->reach = MAX(s->reach, (s->columns.each[n].source & ~AFTER_DATE) + 1);
}

RARE bool grow_ends(Separated *s) {
    u32 room = s->room + s->room / 2 + 16 * CHUNK;
    u32 *ends = realloc(s->ends, room * sizeof *ends);
    if (!ends) return false;
    s->ends = ends;
    s->room = room;
    return true;
}

INLINE u64 running_xor(u64 mask) {
    UNROLLED
    for (int shift = 1; shift < 64; shift *= 2) mask ^= mask << shift;
    return mask;
}

// Give the bytes of a chunk that are in quotes, as far as the record's end.
INLINE u64 in_quotes(Quotes *state, Chunk chunk, u64 quotes, u64 separators, u64 newlines) {
    u64 starts = separators << 1 | state->after_separator;
    for (;;) {
        u64 inside = running_xor(quotes) ^ state->inside;
        u64 closing = quotes & ~inside;
        u64 end = newlines & ~inside;
        u64 record = through_lowest(end);
        u64 after_closing = closing << 1 | state->after_closing;
        u64 stray = quotes & inside & ~(starts | after_closing) & record;
        if (UNLIKELY(stray)) {
            // Adding carries a value's start along the spaces before its quote.
            u64 spaces = equal(chunk, ' ') & ~separators;
            u64 after_padding = (starts & spaces) + spaces;
            stray &= ~after_padding;
            // If those began in the chunk before, their start is not known.
            u64 first_text = lowest(~spaces);
            if (stray & first_text && state->after_space) state->is_unsound = true;
        }
        if (UNLIKELY(stray)) {
            quotes &= ~lowest(stray);
            state->has_stray = true;
            continue;
        }
        if (after_closing & ~(separators | newlines | quotes) & record) state->is_unsound = true;
        state->quoted_separators += __builtin_popcountll(separators & inside & record);
        state->quoted_newlines += __builtin_popcountll(newlines & inside & record);
        bool ends_inside = inside >> 63;
        state->inside = ends_inside ? ~0ull : 0;
        state->after_closing = closing >> 63;
        return inside;
    }
}

// The value at an index, still with any doubled quotes. It is empty if the record has none there.
INLINE Value raw_value(const Separated *s, const Record *record, u32 count, u32 index,
                       bool *is_quoted) {
    if (index >= count) {
        *is_quoted = false;
        return (Value){record->start, 0};
    }
    u32 start = index ? s->ends[index - 1] + 1 : 0;
    Value value = {record->start + start, s->ends[index] - start};
    while (value.size && *value.bytes == ' ') {
        value.bytes++;
        value.size--;
    }
    *is_quoted = value.size && *value.bytes == s->quote;
    return *is_quoted ? (Value){value.bytes + 1, value.size - 2} : value;
}

RARE Value undoubled(u8 *scratch, Value value, u8 quote) {
    u32 size = 0;
    for (u32 n = 0; n < value.size; n++)
        if ((scratch[size++] = value.bytes[n]) == quote) n++;
    return (Value){scratch, size};
}

// Put the clock at an index, with the date that is before it.
static bool put_date_and_clock(const Separated *s, Record *record, u32 count, u32 index,
                               u32 column) {
    bool is_quoted;
    Value date = trimmed(raw_value(s, record, count, index - 1, &is_quoted));
    Value clock = trimmed(raw_value(s, record, count, index, &is_quoted));
    u8 *both = s->columns.scratch;
    if (date.size > LONGEST_TIME || clock.size > LONGEST_TIME) return false;
    __builtin_memmove(both, date.bytes, date.size);
    both[date.size] = ' ';
    __builtin_memmove(both + date.size + 1, clock.bytes, clock.size);
    Value time = {both, date.size + 1 + clock.size};
    return !holds_byte(time, s->quote) && put_column(record, &s->columns, column, time, false);
}

INLINE bool put_value_at(const Separated *s, Record *record, u32 count, u32 index, u32 column) {
    if (UNLIKELY(index & AFTER_DATE))
        return put_date_and_clock(s, record, count, index & ~AFTER_DATE, column);
    bool is_quoted;
    Value value = raw_value(s, record, count, index, &is_quoted);
    if (is_quoted) {
        const u8 *quote = find(value.bytes, s->quote, s->quote);
        if (UNLIKELY(quote < value.bytes + value.size)) {
            if (value.size > SCRATCH) return false;
            value = undoubled(s->columns.scratch, value, s->quote);
        }
    }
    return put_column(record, &s->columns, column, value, false);
}

INLINE bool is_opener(const Separated *s, const Record *record, u32 count, u32 index) {
    bool is_quoted;
    u64 word = FOLDED(first_word(trimmed(raw_value(s, record, count, index, &is_quoted))));
    if (LIKELY(!(s->opener_bits & opener_bit(word)))) return false;
    for (u32 n = 0; n < LENGTH(s->openers); n += 8)
        if (FOLDED(word_at(s->openers + n)) == word) return true;
    return false;
}

RARE bool has_escaped_quote(const Record *record, u8 quote) {
    for (const u8 *at = record->start; at + 1 < record->end; at++)
        if (at[0] == '\\' && at[1] == quote) return true;
    return false;
}

// Whether Python has to judge a record: it may be blank, a comment, a header or a mistake.
INLINE Verdict judge(const Separated *s, const Record *record, const Quotes *quotes, u32 count) {
    const u8 *first = record->start;
    while (*first == ' ' || *first == s->quote || *first == s->separator) first++;
    if (UNLIKELY(*first == '\n')) return s->watches_blanks ? ODD_WITH_NEXT : ODD;
    if (UNLIKELY(s->width && count != s->width)) return ODD;
    if (UNLIKELY(count == 1 && s->separator == '|')) return ODD;
    if (UNLIKELY(quotes->has_stray) && has_escaped_quote(record, s->quote)) return ODD;
    if (UNLIKELY(record->lines > 1)) {
        if (record->end - record->start > LONGEST_QUOTED || s->joins_blanks) return ODD;
        u32 separators = count - 1 + quotes->quoted_separators;
        if (s->usual_separators && separators == record->lines * s->usual_separators) return ODD;
    }
    if (!s->has_header) return PLAIN;
    return *first == '#' || is_opener(s, record, count, 0) || is_opener(s, record, count, 1)
               ? ODD
               : PLAIN;
}

INLINE Verdict read_separated(void *reader, Record *record, const u8 *limit) {
    Separated *s = reader;
    Quotes state = {.after_separator = 1};
    u32 count = 0;
    for (const u8 *at = record->start;; at += CHUNK) {
        if (UNLIKELY(at >= limit)) return UNFINISHED;
        Chunk chunk = load(at);
        u64 newlines = equal(chunk, '\n');
        u64 separators = equal(chunk, s->separator);
        u64 quotes = equal(chunk, s->quote);
        u64 ends = separators;
        if (s->joins_blanks) ends &= ~(separators << 1 | state.after_separator);
        if (quotes | state.inside | state.after_closing) {
            state.after_space = at > record->start && at[-1] == ' ';
            u64 inside = in_quotes(&state, chunk, quotes, separators, newlines);
            if (UNLIKELY(state.is_unsound)) return odd_lines(record, at);
            newlines &= ~inside;
            ends &= ~inside;
        }
        state.after_separator = separators >> 63;
        ends = (ends | newlines) & through_lowest(newlines);
        if (UNLIKELY(count + 2 * CHUNK > s->room) && count < s->reach && !grow_ends(s))
            return odd_lines(record, at);
        count = count < s->reach ? add_places(s->ends, count, ends, at - record->start)
                                 : count + __builtin_popcountll(ends);
        if (newlines) {
            record->end = at + __builtin_ctzll(newlines) + 1;
            break;
        }
    }
    if (UNLIKELY(record->end > limit)) return UNFINISHED;
    record->lines += state.quoted_newlines;
    if (s->joins_blanks && count > 1 && record->end[-2] == ' ') count--;
    Verdict verdict = judge(s, record, &state, count);
    if (UNLIKELY(verdict != PLAIN)) return verdict;
    const Columns *columns = &s->columns;
    for (u32 n = 0; n < columns->count; n++)
        if (!put_value_at(s, record, count, columns->each[n].source, n)) return ODD;
    for (u32 n = columns->rest; columns->has_rest && n < count; n++)
        if (!put_value_at(s, record, count, n, columns->count)) return ODD;
    bool has_put_any = columns->count || columns->rest < count;
    return has_put_any ? end_columns(record) : ODD;
}
