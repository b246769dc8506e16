// A line that starts with a time and those below it that do not, as log.py reads them.
//
// Each line's start is tried against the layouts, and its level is looked for in one pass.

typedef struct {
    Columns columns;
    bool wants_level;
    const u8 *layouts, *levels;       // each level is a word, in capitals
    const u8 *next_start, *next_end;  // of the last head that ended a record
    Value next_time;
} Log;

static void prepare_log(Log *log, Setup *setup) {
    prepare_columns(&log->columns, setup);
    log->wants_level = *next_table(setup);
    log->layouts = (const u8 *)next_table(setup);
    log->levels = (const u8 *)next_table(setup);
}

// Read the time at the start of a line, perhaps in brackets. Gives the end of that, or NULL.
static const u8 *read_head(const Log *log, const u8 *line, const u8 *limit, Value *written) {
    u8 closer = *line == '[' ? ']' : *line == '(' ? ')' : 0;
    const u8 *start = closer ? line + 1 : line;
    if (!is_digit(*start) && !is_letter(*start)) return NULL;
    for (const u8 *layout = log->layouts; *layout; layout += *layout) {
        Time time = {0};
        const u8 *end = read_layout(layout + 1, start, limit, &time);
        if (!end || is_digit(*end) || is_letter(*end)) continue;
        *written = between(start, end);
        return closer && *end == closer ? end + 1 : end;
    }
    return NULL;
}

INLINE bool is_one_of(u8 byte, const char *set) {
    for (; *set; set++)
        if (byte == *set) return true;
    return false;
}

INLINE Value level_named(const Log *log, Value word) {
    u64 capitals = first_word(word) & ~0x2020202020202020;
    for (u32 n = 0; n < LENGTH(log->levels); n += 8)
        if (word_at(log->levels + n) == capitals) return (Value){log->levels + n, word.size};
    return (Value){0};
}

static Value find_level(const Log *log, Value time, const u8 *text) {
    static const u8 klog[][PADDING] = {"INFO", "WARNING", "ERROR", "FATAL"};
    static const u8 sizes[] = {4, 7, 5, 5};
    for (u32 n = 0; n < 4 && is_digit(time.bytes[1]); n++)
        if (*time.bytes == *klog[n]) return (Value){klog[n], sizes[n]};
    const u8 *first = skip_blanks(text);
    for (const u8 *at = first; *at != '\n';) {
        const u8 *start = at;
        while (is_letter(*at)) at++;
        Value word = between(start, at), level;
        if (!word.size) at++;
        if (word.size < 3 || word.size > 8 || !(level = level_named(log, word)).bytes) continue;
        if (start > text && !is_one_of(start[-1], " \t[(<|:=\"")) continue;
        if (!is_one_of(*at, "\n] \t)>|:,\"")) continue;
        bool stands_out = *at == ':' || start == first || !is_one_of(start[-1], " \t");
        if (*start < 'a' || stands_out) return level;
    }
    return (Value){text, 0};
}

INLINE Verdict read_log(void *reader, Record *record, const u8 *limit) {
    Log *log = reader;
    Value values[3] = {log->next_time};
    bool is_known = record->start == log->next_start;
    const u8 *text = is_known ? log->next_end : read_head(log, record->start, limit, values);
    log->next_start = NULL;
    if (!text) return odd_line(record, record->start);
    const u8 *end = line_end(text) + 1;
    for (;; end = line_end(end) + 1, record->lines++) {
        if (end == limit) return UNFINISHED;
        if ((log->next_end = read_head(log, end, limit, &log->next_time))) break;
    }
    log->next_start = record->end = end;
    values[1] = log->wants_level ? find_level(log, values[0], text) : values[0];
    while (end > text && (end[-1] == '\n' || end[-1] == ' ')) end--;
    while (text < end && (*text == '\n' || *text == ' ')) text++;
    values[2] = between(text, end);
    return put_columns(record, &log->columns, values);
}
