// The columns of a row that is being written: trimmed, converted and escaped.

#define SCRATCH (16 << 10)  // for a value whose escapes are undone; a longer one is handed back
#define LONGEST_RESULT 128  // of a conversion

enum { AS_IT_IS, SCALED, NUMBER, BYTES, MILLISECONDS, TIME };

// The last time of a column, since most times differ from the one before only in their seconds.
typedef struct {
    u32 size, result_size;
    u32 seconds_at, seconds_size;
    u8 text[LONGEST_TIME], result[LONGEST_RESULT];
} Memo;

typedef struct {
    bool has_rest;  // whether all the values from the index `rest` on follow the columns
    u32 rest, count;
    const Column *each;
    const u8 *tables;
    u8 *scratch;
    Memo *memos;
} Columns;

static void prepare_columns(Columns *columns, Setup *setup) {
    const u32 *settings = next_table(setup);
    columns->has_rest = settings[0], columns->rest = settings[1];
    columns->each = (const Column *)next_table(setup);
    columns->count = LENGTH(columns->each);
    columns->tables = (const u8 *)next_table(setup);
    RESERVE(setup, columns->scratch, SCRATCH + PADDING);
    TAKE(setup, columns->memos, columns->count + 1);
}

// Write a value with TAB, CR, LF and backslash escaped. It needs twice its size, and a chunk.
INLINE u8 *put_text(u8 *out, Value value) {
    const u8 *at = value.bytes, *end = at + value.size;
    while (at < end) {
        Vector part;
        __builtin_memcpy(&part, at, WIDTH), __builtin_memcpy(out, &part, WIDTH);
        u32 plain =
            first_flag((Vector)((part == '\t') | (part == '\n') | (part == '\r') | (part == '\\')));
        if (LIKELY(plain >= end - at)) return out + (end - at);
        out += plain, at += plain;
        if (plain == WIDTH) continue;
        *out++ = '\\';
        *out++ = *at == '\t' ? 't' : *at == '\n' ? 'n' : *at == '\r' ? 'r' : '\\';
        at++;
    }
    return out;
}

RARE bool is_null(Value value) {
    static const char nulls[][8] = {"-", "na", "n/a", "#n/a", "null", "\\n", "none", "nan"};
    if (value.size > 4) return false;
    u8 text[8] = {0};
    for (u32 n = 0; n < value.size; n++) text[n] = lower(value.bytes[n]);
    for (u32 n = 0; n < sizeof nulls / sizeof *nulls; n++)
        if (word_at(text) == word_at((const u8 *)nulls[n])) return true;
    return false;
}

INLINE u8 *put_amount(u8 *out, const Column *column, const u8 *units, Value value, bool is_exact) {
    bool negative = *value.bytes == '-';
    const u8 *at = negative ? value.bytes + 1 : value.bytes, *end = value.bytes + value.size;
    if (column->kind == MILLISECONDS)
        return put_duration(out, column, units, negative, between(at, end), is_exact);
    Term term;
    if (read_term(column, units, at, end, is_exact, &term) != end) return NULL;
    if (column->kind == SCALED) return put_scaled(out, negative, term, column->argument);
    return column->kind == NUMBER ? put_plain(out, negative, term) : put_bytes(out, negative, term);
}

// Whether a time is in the memo's minute. If so, its seconds are put in the memo's result.
INLINE bool takes_seconds(Memo *memo, Value value) {
    if (value.size != memo->size) return false;
    Chunk now = load(value.bytes), before = load(memo->text);
    EACH_PART (i) now.part[i] ^= before.part[i];
    u64 changed = ~equal(now, 0) & ~0ull >> (CHUNK - value.size);
    u64 digits = (~(~0ull << memo->seconds_size) & ~4ull) << memo->seconds_at;
    if (changed & ~digits) return false;
    for (u32 n = 0; n < memo->seconds_size; n++) {
        u8 byte = value.bytes[memo->seconds_at + n];
        if (n != 2 && (!is_digit(byte) || (!n && byte > '5'))) return false;
        if (n != 2) memo->result[SECONDS_AT + n] = byte;
    }
    return true;
}

INLINE u8 *put_time_again(u8 *out, const Column *column, const u8 *layouts, Memo *memo,
                          Value value) {
    if (!takes_seconds(memo, value)) {
        Value seconds;
        u8 *end = put_time(memo->result, layouts, column->latest, value, &seconds);
        memo->size = end ? value.size : 0;
        if (!end) return NULL;
        memo->result_size = column->argument ? column->argument : end - memo->result;
        memo->seconds_at = seconds.bytes - value.bytes, memo->seconds_size = seconds.size;
        __builtin_memcpy(memo->text, value.bytes, LONGEST_TIME);
    }
    __builtin_memcpy(out, memo->result, LONGEST_RESULT);
    return out + memo->result_size;
}

static u8 *put_converted(u8 *out, const Columns *columns, u32 index, Value value, bool is_exact) {
    const Column *column = columns->each + index;
    const u8 *table = columns->tables + column->table_at;
    u8 *end = column->kind == TIME
                  ? put_time_again(out, column, table, columns->memos + index, value)
                  : put_amount(out, column, table, value, is_exact);
    return end ? end : is_null(value) ? out : NULL;
}

// Add a value and a TAB to a record's row. An `index` past the columns is one of the rest.
// `is_exact` says that it is a JSON number. False if the record has to be handed back.
INLINE bool put_column(Record *record, const Columns *columns, u32 index, Value value,
                       bool is_exact) {
    value = trimmed(value);
    if (UNLIKELY((size_t)(record->out_end - record->out) <
                 2 * (size_t)value.size + LONGEST_RESULT + 1))
        return false;
    bool converts = index < columns->count && columns->each[index].kind && value.size;
    u8 *end = converts ? put_converted(record->out, columns, index, value, is_exact)
                       : put_text(record->out, value);
    if (UNLIKELY(!end)) return false;
    *end = '\t';
    record->out = end + 1;
    return true;
}

INLINE Verdict end_columns(Record *record) {
    record->out[-1] = '\n';
    return PLAIN;
}

// Write the row of a reader that has put each value at its column's source.
INLINE Verdict put_columns(Record *record, const Columns *columns, const Value *values) {
    for (u32 n = 0; n < columns->count; n++)
        if (!put_column(record, columns, n, values[columns->each[n].source], false)) return ODD;
    return end_columns(record);
}
