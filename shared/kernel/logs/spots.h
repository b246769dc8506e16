// The spots of a record where a value can be, as in spots.py.

enum {
    KEY,
    OWN_KEY,
    OUTER_KEY,
    REQUEST,
    HEAD_TIME,
    HEAD_LEVEL,
    PRIORITY,
    HOST,
    PROGRAM,
    PID,
    WRAPPER_TIME,
    WRAPPER_PRIORITY,
    STREAM,
    SOURCE,
    AFTER_HEAD,
    AFTER_TIME,
    LEVEL_IN_TEXT,
    EXCEPTION,
    LINE_WORD,
    ROUTE,
    MASKED_ROUTE,
};

enum { WHOLE_VALUE, FIRST_LINE, MASKED, ROOT_EXCEPTION };

typedef struct {
    u32 kind;
    u32 index;  // of its key, of its value in a request, or of its word
    u32 form;
} Spot;

INLINE Seen value_of_request(Forms *forms, LogEntry *entry, u32 index) {
    Part request = has_request(forms, entry);
    const Value *values = entry->request.values;
    if (request != PRESENT) return request == LACKING ? NOTHING : DOUBT;
    if (index == PATH || index == QUERY) return seen(path_or_query(values[TARGET], index));
    if (index < REFERER) return seen(values[index]);
    if (!has_keys(forms, entry)) return DOUBT;
    return index < entry->request.count ? seen(values[index]) : NOTHING;
}

INLINE Seen unless_too_long(Value value) { return value.bytes ? seen(value) : DOUBT; }

INLINE Seen route_of_request(Forms *forms, LogEntry *entry, bool is_masked) {
    Seen path = value_of_request(forms, entry, PATH);
    if (!path.value.bytes) return path;
    Value method = entry->request.values[METHOD];
    return unless_too_long(route_of(&forms->masker, method, path.value, is_masked));
}

INLINE Seen in_form(Masker *masker, Value value, u32 form) {
    if (form == ROOT_EXCEPTION) return root_exception(trimmed(value));
    Value line = first_line_of(masker, value);
    return unless_too_long(form == MASKED && line.size ? pattern_of_line(masker, line) : line);
}

// All of a record's text from `at` on, without spaces and newlines at its ends.
INLINE Seen text_from(const LogEntry *entry, const u8 *at) {
    const u8 *start = entry->text.bytes + (at - entry->line.text.bytes);
    const u8 *end = end_of(entry->text);
    while (end > start && (end[-1] == '\n' || end[-1] == ' ')) end--;
    while (start < end && (*start == '\n' || *start == ' ')) start++;
    return seen(between(start, end));
}

INLINE bool has_more_lines(const LogEntry *entry) {
    return entry->text.size > entry->line.text.size;
}

static Seen level_in_text(Forms *forms, const Wrapper *wrapper, LogEntry *entry) {
    const Levels *levels = &forms->heads.levels;
    const u8 *first = entry->line.text.bytes;
    if (entry->start == STRAY) {
        bool has_crashed = is_crash(first) && !is_plain_source(wrapper, entry->line.source);
        return seen(has_crashed ? standard_level(FATAL) : level_in_message(levels, first));
    }
    Part request = has_request(forms, entry);
    if (entry->start != HEAD || request != LACKING) return request == IN_DOUBT ? DOUBT : NOTHING;
    if (has_more_lines(entry)) {
        Value level = level_before_colon(levels, entry->text.bytes + entry->line.text.size + 1);
        if (level.bytes) return seen(level);
    }
    const Head *head = head_of(forms, entry);
    if (forms->heads.has_level && !head->is_syslog) return NOTHING;
    Value level = level_in_mnemonic(first);
    return seen(level.bytes ? level : level_in_message(levels, head->end));
}

static Seen word_of_line(const u8 *at, u32 index) {
    for (at = skip_blanks(at); *at != '\n'; at = skip_blanks(at)) {
        bool has_escape = false;
        const u8 *closing = *at == '"' ? closing_quote(at + 1, &has_escape) : NULL;
        bool is_quoted = closing && *closing == '"' && is_one_of(closing[1], " \t\n");
        Value word = is_quoted ? between(at + 1, closing) : between(at, end_of_word(at));
        if (!index--) return seen(word);
        at = is_quoted ? closing + 1 : end_of(word);
    }
    return NOTHING;
}

INLINE Seen value_in_head(Forms *forms, LogEntry *entry, u32 kind) {
    const Head *head = head_of(forms, entry);
    if (!head) return NOTHING;
    if (kind == AFTER_TIME) return text_from(entry, head->after_time);
    if (kind == HEAD_LEVEL) return seen(level_of_head(&forms->heads, entry->line.text, head));
    if (kind == PRIORITY) return seen(head->priority);
    return unless_empty(kind == HOST ? head->host : kind == PROGRAM ? head->program : head->pid);
}

INLINE Seen level_of_priority(Value priority) {
    bool is_known = priority.size == 1 && (u8)(*priority.bytes - '0') < 8;
    return is_known ? seen(standard_level(*priority.bytes - '0')) : NOTHING;
}

INLINE Seen look_at(Forms *forms, Wrapper *wrapper, LogEntry *entry, Spot spot) {
    const Unwrapped *line = &entry->line;
    switch (spot.kind) {
        case OWN_KEY:
            if (!owns_its_keys(forms, entry)) return NOTHING;
            __attribute__((fallthrough));
        case KEY:
            return has_keys(forms, entry) ? value_of_key(&forms->body, spot.index) : DOUBT;
        case OUTER_KEY:
            return value_of_key(&wrapper->outer, spot.index);
        case REQUEST:
            return value_of_request(forms, entry, spot.index);
        case ROUTE:
        case MASKED_ROUTE:
            return route_of_request(forms, entry, spot.kind == MASKED_ROUTE);
        case HEAD_TIME:
            return entry->start == HEAD ? seen(entry->head.time) : NOTHING;
        case WRAPPER_TIME:
            return seen(line->time);
        case WRAPPER_PRIORITY:
            return level_of_priority(line->priority);
        case STREAM:
            return seen(line->stream);
        case SOURCE:
            return unless_empty(line->source.size ? line->source : wrapper->pod);
        case AFTER_HEAD:
            return text_from(entry, body_start(forms, entry));
        case LEVEL_IN_TEXT:
            return level_in_text(forms, wrapper, entry);
        case EXCEPTION:
            return has_more_lines(entry) ? root_exception(entry->text) : NOTHING;
        case LINE_WORD:
            return word_of_line(line->text.bytes, spot.index);
        default:
            return value_in_head(forms, entry, spot.kind);
    }
}
