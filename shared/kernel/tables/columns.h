// The columns of a row that is being written: trimmed, converted and escaped.

#define SCRATCH (16 << 10)  // for a value whose escapes are undone; a longer one is handed back
#define LONGEST_RESULT 128  // of a conversion

// The kinds of conversion, as in conversion.py.
enum {
    AS_IT_IS,
    SCALED,
    NUMBER,
    PRODUCT,
    SIZE,
    MILLISECONDS,
    TIME,
    LOOKED_UP,
    ADDRESS,
    WATCHED,
    NOTHING_KNOWN,
    CONSTANT,
    WHOLE_RECORD,
    VERBATIM,
    HANDED_BACK,
};

INLINE bool is_amount(u32 kind) { return kind >= SCALED && kind <= MILLISECONDS; }

// Whether a column is neither trimmed nor converted. Such a one is written for an empty value too.
INLINE bool is_untouched(u32 kind) { return kind >= CONSTANT; }

typedef struct {
    bool has_rest;      // whether all the values from the index `rest` on follow the columns
    bool has_heritage;  // whether a record before the block had a value that is inherited
    u32 rest, count;
    Column *each;
    const u8 *tables;
    u8 *scratch;
    Memo *memos;
    Zones zones;
} Columns;

static void prepare_columns(Columns *columns, Plan plan) {
    columns->has_rest = number_in(plan, "has_rest");
    columns->rest = number_in(plan, "rest");
    columns->has_heritage = number_in(plan, "has_heritage");
    columns->tables = table_in(plan, "tables");
    columns->zones.assumed = table_in(plan, "assumed_zone");
    columns->zones.shown = table_in(plan, "shown_zone");
    Plan each = part_of(plan, "each");
    columns->each = new_rows(each, sizeof *columns->each);
    FILL(columns->each, each, source);
    FILL(columns->each, each, kind);
    FILL(columns->each, each, argument);
    FILL(columns->each, each, table_at);
    FILL(columns->each, each, table_size);
    FILL(columns->each, each, mark);
    FILL(columns->each, each, doubts_mark);
    FILL(columns->each, each, latest);
    FILL(columns->each, each, form);
    FILL(columns->each, each, is_inherited);
    FILL(columns->each, each, is_of_line);
    columns->count = LENGTH(columns->each);
    TAKE_UNSET(plan, columns->scratch, SCRATCH + PADDING);
    TAKE_ZEROED(plan, columns->memos, columns->count + 1);
}

// Write a value with TAB, CR, LF and backslash escaped. It needs twice its size, and a chunk.
INLINE u8 *put_text(u8 *out, Value value) {
    const u8 *at = value.bytes;
    const u8 *end = at + value.size;
    while (at < end) {
        Vector part;
        __builtin_memcpy(&part, at, WIDTH);
        __builtin_memcpy(out, &part, WIDTH);
        u32 plain =
            first_flag((Vector)((part == '\t') | (part == '\n') | (part == '\r') | (part == '\\')));
        if (LIKELY(plain >= end - at)) return out + (end - at);
        out += plain;
        at += plain;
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
    u8 *short_end = column->kind == NUMBER ? put_short_number(out, column, units, value) : NULL;
    if (short_end) return short_end;
    bool negative = *value.bytes == '-';
    const u8 *at = negative ? value.bytes + 1 : value.bytes;
    const u8 *end = value.bytes + value.size;
    if (column->kind == MILLISECONDS)
        return put_duration(out, column, units, negative, between(at, end), is_exact);
    Term term;
    if (read_term(column, units, at, end, is_exact, &term) != end) return NULL;
    if (column->kind == SCALED) return put_scaled(out, negative, term, column->argument);
    bool is_as_written = column->kind == NUMBER || (column->kind == SIZE && term.factor == 1);
    if (is_as_written && !negative && *at != '0') return put_as_written(out, at, term);
    if (is_as_written) return put_plain(out, negative, term);
    return put_product(out, negative, term, column->argument);
}

// Convert a value that is not empty. Gives the end of the result, or NULL.
static u8 *put_converted(u8 *out, const Columns *columns, u32 index, Value value, bool is_exact) {
    const Column *column = columns->each + index;
    const u8 *table = columns->tables + column->table_at;
    u8 *end = NULL;
    if (is_amount(column->kind))
        end = put_amount(out, column, table, value, is_exact);
    else if (column->kind == TIME)
        end = put_time(out, column, table, &columns->zones, columns->memos + index, value);
    else if (column->kind == LOOKED_UP)
        end = put_looked_up(out, table, column->table_size, value);
    else if (column->kind == ADDRESS)
        end = put_address(out, value);
    else if (column->kind == WATCHED)
        return is_near_miss(table, column->table_size, value) ? NULL : put_text(out, value);
    return end ? end : is_null(value) ? out : NULL;
}

INLINE bool has_room(const Record *record, Value value) {
    return (size_t)(record->out_end - record->out) > 2 * (size_t)value.size + LONGEST_RESULT;
}

INLINE Value line_of(const Record *record) {
    return record->text.bytes ? record->text : between(record->start, record->end - 1);
}

// Write the whole record, converted. Gives the end of that, or NULL.
RARE u8 *put_converted_line(const Record *record, const Columns *columns, u32 index) {
    Value line = line_of(record);
    if (!line.size || trimmed(line).size != line.size || !has_room(record, line)) return NULL;
    return put_converted(record->out, columns, index, line, false);
}

// Write a column that is not trimmed or converted. Gives the end of that, or NULL.
INLINE u8 *put_untouched(const Record *record, const Columns *columns, u32 index, Value value) {
    const Column *column = columns->each + index;
    if (column->kind == HANDED_BACK) return NULL;
    if (column->kind == CONSTANT)
        value = (Value){columns->tables + column->table_at, column->argument};
    if (column->kind == WHOLE_RECORD) value = line_of(record);
    if (!has_room(record, value)) return NULL;
    if (column->kind != VERBATIM) return put_text(record->out, value);
    __builtin_memmove(record->out, value.bytes, value.size);
    return record->out + value.size;
}

// Add a value and a TAB to a record's row. An `index` past the columns is one of the rest.
// `is_exact` says that it is a JSON number. False if the record has to be handed back.
INLINE bool put_column(Record *record, const Columns *columns, u32 index, Value value,
                       bool is_exact) {
    u32 kind = index < columns->count ? columns->each[index].kind : AS_IT_IS;
    u8 *end;
    if (is_untouched(kind)) {
        end = put_untouched(record, columns, index, value);
    } else if (UNLIKELY(kind && columns->each[index].is_of_line)) {
        end = put_converted_line(record, columns, index);
    } else {
        value = trimmed(value);
        if (UNLIKELY(!has_room(record, value))) return false;
        end = kind && value.size ? put_converted(record->out, columns, index, value, is_exact)
                                 : put_text(record->out, value);
    }
    if (UNLIKELY(!end)) return false;
    *end = '\t';
    record->out = end + 1;
    return true;
}

INLINE Verdict end_columns(Record *record) {
    record->out[-1] = '\n';
    return PLAIN;
}
