// The records of a log, as assembly.py and reader.py read them.
//
// A record of text looks ahead for the lines that continue it. Where lines are split, or the lines
// of several records alternate, all are handed back as far as a line that no record runs across.
// A line is looked at once for each source whose record is open, and at most LINE_WINDOW are.

#define LINE_WINDOW 200             // lines of others after which a record is over
#define MOST_QUOTED_LINES 100       // that a value of a pair runs over
#define LONGEST_JOINED (128 << 10)  // text of a record whose lines are wrapped

enum { ANYTHING, AN_OBJECT, A_REQUEST, A_PAIR, A_TIME };

typedef struct {
    Columns columns;
    u64 unseen;  // Python has to see the first record that has one of these fields
    u32 awaits_any, watches_repeats, needs, takes_prefix, joins;
    const u32 *field_starts;  // in the spots
    Spot *spots;
    Forms forms;
    Wrapper wrapper, wrapper_ahead;
    LogEntry entries[2];
    LogEntry *entry, *ahead;
    const u8 *known;  // the line that `ahead` is of, if that can be used again
    u8 *joined;
    bool is_first;  // record of the block
    // The value to inherit. It has no bytes if only Python knows it.
    Value heritage;
    u8 heritage_bytes[LONGEST_TIME + PADDING];
} Log;

static void prepare_log(Log *log, Plan plan) {
    const u8 *inert = table_in(plan, "inert");
    prepare_columns(&log->columns, part_of(plan, "columns"));
    prepare_forms(&log->forms, part_of(plan, "forms"), inert);
    prepare_wrapper(&log->wrapper, part_of(plan, "wrapper"), inert);
    prepare_wrapper(&log->wrapper_ahead, part_of(plan, "wrapper"), inert);
    log->unseen = number_in(plan, "unseen");
    log->awaits_any = number_in(plan, "awaits_any");
    log->watches_repeats = number_in(plan, "watches_repeats");
    log->needs = number_in(plan, "needs");
    log->takes_prefix = number_in(plan, "takes_prefix");
    log->joins = number_in(plan, "joins");
    log->field_starts = table_in(plan, "field_starts");
    Plan spots = part_of(plan, "spots");
    log->spots = new_rows(spots, sizeof *log->spots);
    FILL(log->spots, spots, kind);
    FILL(log->spots, spots, index);
    FILL(log->spots, spots, form);
    TAKE_UNSET(plan, log->joined, LONGEST_JOINED + PADDING);
    log->entry = log->entries;
    log->ahead = log->entries + 1;
}

INLINE void forget_heritage(Log *log) {
    log->heritage = (Value){log->columns.has_heritage ? NULL : log->heritage_bytes, 0};
}

static void begin_log(Log *log) {
    log->is_first = true;
    log->known = NULL;
    forget_heritage(log);
}

INLINE bool joins_lines_of(const Log *log, const Unwrapped *line) {
    return log->joins && !is_plain_source(&log->wrapper, line->source);
}

INLINE bool is_outside_wrapper(const Log *log, const Unwrapped *line) {
    return log->wrapper.kind != BARE && !line->key.size && !line->has_outer;
}

// Read the line at `at` into `ahead`. One that is not wholly known is UNSURE.
INLINE Unwrapping look_ahead(Log *log, const u8 *at) {
    Unwrapping result = unwrap(&log->wrapper_ahead, at, &log->ahead->line);
    log->ahead->start = result == UNWRAPPED ? start_of(&log->forms, log->ahead) : UNSURE;
    return result;
}

INLINE bool has_open_quote(const LogEntry *entry) {
    return entry->start == PAIRS && has_odd_quote(entry->line.text);
}

// Whether the line that is ahead may have a quote that runs over the next ones.
INLINE bool may_open_quote(const Log *log, Unwrapping result) {
    const LogEntry *ahead = log->ahead;
    if (log->wrapper.kind == JOURNAL || result == SPLIT_OFF) return false;
    if (result != UNWRAPPED) return true;
    return (ahead->start == PAIRS || ahead->start == UNSURE) && has_odd_quote(ahead->line.text);
}

// A bit for the stream of a line. One that is neither of the two usual ones has both.
INLINE u32 stream_bits(const Unwrapped *line) {
    if (line->key.size != 6) return 3;
    return STARTS_WITH(line->key.bytes, "stdout")   ? 1
           : STARTS_WITH(line->key.bytes, "stderr") ? 2
                                                    : 3;
}

// What is known while looking for a line that no record runs across.
typedef struct {
    u32 split_streams;  // whose line has yet to end
    u32 quoted_lines;   // that a quote may yet run over
    Value key;          // of the line before
} Tangle;

// Whether the line that is ahead may belong to a record that an earlier line has started.
INLINE bool is_tangled(Log *log, Tangle *tangle, Unwrapping result) {
    const LogEntry *ahead = log->ahead;
    u32 streams = result == UNREADABLE ? 3 : stream_bits(&ahead->line);
    bool is_tangled = ahead->start == UNSURE || tangle->split_streams || tangle->quoted_lines;
    bool is_displaced = !is_same(tangle->key, ahead->line.key);
    if (result == SPLIT_OFF || (result == UNREADABLE && log->wrapper.splits))
        tangle->split_streams |= streams;
    else if (streams != 3)
        tangle->split_streams &= ~streams;
    if (tangle->quoted_lines) tangle->quoted_lines--;
    if (may_open_quote(log, result)) tangle->quoted_lines = MOST_QUOTED_LINES;
    tangle->key = ahead->line.key;
    return is_tangled ||
           (ahead->start == STRAY && is_displaced && joins_lines_of(log, &ahead->line));
}

// Hand back a record, and the lines after it as far as one that no record runs across.
RARE Verdict hand_back_tangle(Log *log, Record *record, const u8 *limit) {
    u32 window = log->wrapper.has_keys && log->joins ? LINE_WINDOW : 0;
    u32 calm = 0;  // lines since the end
    Tangle tangle = {0};
    log->known = NULL;
    record->end = NULL;
    const u8 *at = record->start;
    for (u32 count = 0; at < limit; at = log->ahead->line.end, count++) {
        if (is_tangled(log, &tangle, look_ahead(log, at))) {
            record->end = NULL;
        } else if (!record->end && count &&
                   (log->ahead->start != STRAY || !joins_lines_of(log, &log->ahead->line))) {
            record->end = at;
            record->lines = count;
            calm = 0;
        }
        if (record->end && calm++ >= window) return ODD;
    }
    return UNFINISHED;
}

// Add the line that is ahead to the text of a record. False if there is no room.
INLINE bool add_line(Log *log, LogEntry *entry) {
    Value more = log->ahead->line.text;
    if (log->wrapper.kind != BARE || log->wrapper.has_stamps) {
        if ((size_t)entry->text.size + more.size + 2 > LONGEST_JOINED) return false;
        if (entry->text.bytes != log->joined)
            entry->text.bytes =
                __builtin_memmove(log->joined, entry->text.bytes, entry->text.size + 1);
        __builtin_memmove(log->joined + entry->text.size + 1, more.bytes, more.size + 1);
    }
    entry->text.size += 1 + more.size;
    return true;
}

// Find whether a record is over, though a line of another source or stream is what follows it.
RARE Verdict await_own_line(Log *log, const LogEntry *entry, const u8 *at, const u8 *limit) {
    Unwrapped *line = &log->ahead->line;
    for (u32 count = 0; count < LINE_WINDOW; count++) {
        if (at == limit) return UNFINISHED;
        if (unwrap(&log->wrapper_ahead, at, line) == UNREADABLE) return ODD;
        if (is_same(line->key, entry->line.key)) {
            look_ahead(log, at);
            return log->ahead->start < STRAY ? PLAIN : ODD;
        }
        at = line->end;
    }
    return PLAIN;
}

// Add the lines that continue a record. ODD says that it is tangled with others.
INLINE Verdict add_stray_lines(Log *log, LogEntry *entry, Record *record, const u8 *limit) {
    for (;; record->lines++) {
        if (record->end == limit) return UNFINISHED;
        look_ahead(log, record->end);
        const LogEntry *ahead = log->ahead;
        if (log->wrapper.has_keys &&
            (ahead->start == UNSURE || !is_same(ahead->line.key, entry->line.key)))
            return await_own_line(log, entry, record->end, limit);
        if (ahead->start != STRAY) {
            log->known = ahead->line.has_outer ? NULL : record->end;
            return ahead->start == UNSURE ? ODD : PLAIN;
        }
        if (!add_line(log, entry)) return ODD;
        record->end = ahead->line.end;
    }
}

// Whether a record has what its format needs, and nothing that Python has to make a note of.
INLINE bool is_usual(Log *log, LogEntry *entry) {
    Forms *forms = &log->forms;
    const u8 *text = entry->line.text.bytes;
    if (log->watches_repeats && entry->start == HEAD &&
        (forms->heads.syslog || entry->head.time.bytes > text)) {
        const u8 *message = body_start(forms, entry);
        if (STARTS_WITH(message, "message repeated ") ||
            STARTS_WITH(message, "last message repeated "))
            return false;
    }
    switch (log->needs) {
        case AN_OBJECT:
            if (entry->line.has_outer) return true;
            return (log->takes_prefix || entry->start == OBJECT) && has_keys(forms, entry) &&
                   entry->has_object;
        case A_REQUEST:
            return has_request(forms, entry) == PRESENT;
        case A_PAIR:
            return has_keys(forms, entry) && entry->has_pair;
        case A_TIME:
            return entry->start != STRAY || entry->line.time.size;
        default:
            return true;
    }
}

// Find the first value among the spots of a field that is not empty.
INLINE Seen value_of_field(Log *log, LogEntry *entry, u32 field) {
    Seen empty = seen((Value){entry->text.bytes, 0});
    for (u32 n = log->field_starts[field]; n < log->field_starts[field + 1]; n++) {
        Seen found = look_at(&log->forms, &log->wrapper, entry, log->spots[n]);
        if (log->spots[n].form && found.value.bytes)
            found = in_form(&log->forms.masker, found.value, log->spots[n].form);
        if (!found.value.bytes && !found.is_in_doubt) continue;
        if (UNLIKELY(found.is_in_doubt || log->unseen >> field & 1)) return DOUBT;
        found.value = trimmed(found.value);
        if (found.value.size) return found;
    }
    return empty;
}

// Give a value that is empty the one before it, or keep one that is not for the next.
INLINE Value inherited(Log *log, Value value) {
    if (!value.size) return log->heritage;
    if (value.size > LONGEST_TIME) return (Value){0};
    __builtin_memcpy(log->heritage_bytes, value.bytes, LONGEST_TIME);
    log->heritage = (Value){log->heritage_bytes, value.size};
    return value;
}

INLINE bool put_entry(Log *log, LogEntry *entry, Record *record) {
    const Columns *columns = &log->columns;
    if (UNLIKELY(log->awaits_any) || !is_usual(log, entry)) return false;
    record->text = entry->text;
    for (u32 n = 0; n < columns->count; n++) {
        const Column *column = columns->each + n;
        Seen found =
            is_untouched(column->kind) ? NOTHING : value_of_field(log, entry, column->source);
        if (column->is_inherited && !found.is_in_doubt) {
            found.value = inherited(log, found.value);
            found.is_in_doubt = !found.value.bytes;
        }
        if (found.is_in_doubt || !put_column(record, columns, n, found.value, found.is_exact))
            return false;
    }
    end_columns(record);
    return true;
}

// Read the first line of a record, unless that was done while looking ahead.
INLINE LogEntry *first_line(Log *log, const u8 *start) {
    LogEntry *entry = log->entry;
    if (start == log->known) {
        log->entry = log->ahead;
        log->ahead = entry;
        entry = log->entry;
    } else {
        bool is_unwrapped = unwrap(&log->wrapper, start, &entry->line) == UNWRAPPED;
        entry->start = is_unwrapped ? start_of(&log->forms, entry) : UNSURE;
    }
    log->known = NULL;
    entry->text = entry->line.text;
    return entry;
}

INLINE Verdict read_record(Log *log, Record *record, const u8 *limit) {
    LogEntry *entry = first_line(log, record->start);
    record->end = entry->line.end;
    if (UNLIKELY(entry->start == UNSURE || has_open_quote(entry)))
        return hand_back_tangle(log, record, limit);
    bool is_text = entry->start == HEAD || entry->start == STRAY;
    bool is_open = is_text && joins_lines_of(log, &entry->line);
    if (entry->start == STRAY) {
        // It may continue a record of the block before.
        if (is_open && log->is_first) return hand_back_tangle(log, record, limit);
        bool is_blank = *skip_blanks(entry->text.bytes) == '\n';
        if (is_blank && (is_open || is_outside_wrapper(log, &entry->line))) return PLAIN;
    }
    Verdict verdict = is_open ? add_stray_lines(log, entry, record, limit) : PLAIN;
    if (UNLIKELY(verdict == ODD)) return hand_back_tangle(log, record, limit);
    if (verdict == UNFINISHED) return UNFINISHED;
    return put_entry(log, entry, record) ? PLAIN : ODD;
}

INLINE Verdict read_log(void *reader, Record *record, const u8 *limit) {
    Log *log = reader;
    Verdict verdict = read_record(log, record, limit);
    if (verdict == ODD) forget_heritage(log);
    if (verdict != UNFINISHED) log->is_first = false;
    return verdict;
}
