// A line out of its wrapper, as wrappers.py takes it out. Its text always ends in a newline.

#define LONGEST_WRAPPED (64 << 10)  // text in a JSON wrapper; a longer one is handed back

enum { BARE, DOCKER, CRI, JOURNAL, BAR, BRACKETS, WORDS };
enum {
    TEXT_KEY,
    TIME_KEY,
    STREAM_KEY,
    PRIORITY_KEY = STREAM_KEY,
    FIRST_SOURCE_KEY,
    SOURCE_KEYS = 4
};

typedef enum {
    UNWRAPPED,
    OPAQUE,     // Its key is known, and that it ends a line, but only Python can read its text.
    SPLIT_OFF,  // It is a part of a line, which goes on in the next with its key.
    UNREADABLE,
} Unwrapping;

// A value that a line lacks has no bytes.
typedef struct {
    Value text, key, source, stream, time, priority;
    const u8 *end;  // past its newline, in the input
    bool has_outer;
} Unwrapped;

typedef struct {
    u32 kind, word_count, has_keys, has_stamps;
    u32 splits;          // whether Docker's line is partial unless its text ends in a newline
    u32 reads_own_keys;  // whether a field is one of Docker's keys, so that those must be found
    Value pod;
    const u8 *plain_sources;  // each with a newline after it
    Json outer;
    u8 *buffer;
} Wrapper;

static void prepare_wrapper(Wrapper *w, Plan plan, const u8 *inert) {
    w->kind = number_in(plan, "kind");
    w->word_count = number_in(plan, "word_count");
    w->has_keys = number_in(plan, "has_keys");
    w->has_stamps = number_in(plan, "has_stamps");
    w->splits = number_in(plan, "splits");
    w->reads_own_keys = number_in(plan, "reads_own_keys");
    w->pod = (Value){table_in(plan, "pod"), number_in(plan, "pod_size")};
    w->plain_sources = table_in(plan, "plain_sources");
    prepare_json(&w->outer, part_of(plan, "keys"), inert);
    TAKE_UNSET(plan, w->buffer, LONGEST_WRAPPED + 2 * PADDING);
}

INLINE bool is_same(Value a, Value b) { return a.size == b.size && (!a.size || same(a, b)); }

// Whether each line of a source is a record of its own.
INLINE bool is_plain_source(const Wrapper *w, Value source) {
    for (const u8 *at = w->plain_sources; *at; at = line_end(at) + 1)
        if (is_same(between(at, line_end(at)), source)) return true;
    return false;
}

// Whether a text has the shape of a model, in which 9 is any digit and ? is a digit or a colon.
INLINE bool has_shape(const u8 *at, const char *model) {
    for (; *model; model++, at++) {
        bool is_wild = *model == '9' || *model == '?';
        if (is_wild ? !is_digit(*at) && !(*model == '?' && *at == ':') : *at != *model)
            return false;
    }
    return true;
}

// Take the time that a viewer has put before a text off it.
INLINE void take_stamp(Unwrapped *line) {
    const u8 *at = line->text.bytes;
    if (!has_shape(at, "9999-99-99T????????.999999999")) return;
    const u8 *zone = at + 29;
    bool has_offset = (*zone == '+' || *zone == '-') && has_shape(zone + 1, "?????");
    const u8 *end = *zone == 'Z' ? zone + 1 : has_offset ? zone + 6 : NULL;
    const u8 *rest = end ? past_last_part(end) : NULL;
    if (!rest) return;
    line->time = between(at, end);
    line->text = between(rest, end_of(line->text));
}

INLINE Unwrapping unwrap_cri(Unwrapped *line) {
    const u8 *start = line->text.bytes;
    const u8 *at = find(start, ' ', '{');
    if (at == start || !(STARTS_WITH(at, " stdout ") || STARTS_WITH(at, " stderr ")))
        return UNWRAPPED;
    const u8 *rest = at[8] == 'F' || at[8] == 'P' ? past_last_part(at + 9) : NULL;
    if (!rest) return UNWRAPPED;
    line->time = between(start, at);
    line->key = line->stream = (Value){at + 1, 6};
    line->text = between(rest, end_of(line->text));
    return at[8] == 'P' ? SPLIT_OFF : UNWRAPPED;
}

// A name at `at`, which may be empty.
INLINE Value name_at(const u8 *at) {
    const u8 *end = at;
    while (is_letter(*end) || is_digit(*end) || *end == '-' || *end == '_' || *end == '.') end++;
    return between(at, end);
}

// Each of the next functions finds the key and the source of a prefix, and gives its end or NULL.

INLINE const u8 *read_bar(const u8 *at, Value *key, Value *source) {
    *key = *source = name_at(at);
    at = end_of(*key);
    if (!key->size || *at != ' ') return NULL;
    while (*at == ' ') at++;
    return *at == '|' ? at + 1 : NULL;
}

INLINE const u8 *read_brackets(const u8 *at, Value *key, Value *source) {
    if (!STARTS_WITH(at, "[pod/")) return NULL;
    *source = name_at(at + 5);
    if (!source->size || *end_of(*source) != '/') return NULL;
    Value container = name_at(end_of(*source) + 1);
    *key = between(at, end_of(container) + 1);
    return container.size && *end_of(container) == ']' ? end_of(*key) : NULL;
}

INLINE const u8 *read_words(const u8 *start, u32 count, Value *key, Value *source) {
    const u8 *at = start;
    for (u32 n = 1; n < count; n++) {
        *source = name_at(at);
        if (!source->size || *end_of(*source) != ' ') return NULL;
        at = end_of(*source) + 1;
    }
    *key = between(start, end_of(name_at(at)));
    return end_of(*key) > at ? end_of(*key) : NULL;
}

INLINE void unwrap_prefix(const Wrapper *w, Unwrapped *line) {
    const u8 *at = line->text.bytes;
    Value key = {0};
    Value source = {0};
    if (w->kind == BAR)
        at = read_bar(at, &key, &source);
    else if (w->kind == BRACKETS)
        at = read_brackets(at, &key, &source);
    else
        at = read_words(at, w->word_count, &key, &source);
    if (at) at = past_last_part(at);
    if (!at) return;
    line->key = key;
    line->source = source;
    line->text = between(at, end_of(line->text));
    if (w->has_stamps) take_stamp(line);
}

// Undo the commonest escapes of the string whose inside starts at `at`, into `out`. Gives its
// closing quote, or NULL if it has another escape, or has a newline anywhere but at its end.
INLINE const u8 *unescape_quickly(const u8 *at, u8 **output) {
    u8 *out = *output;
    for (;;) {
        Chunk chunk = load(at);
        u64 specials = any_of(chunk, '"', '\\', '\n');
        u32 copied = 0;
        while (specials) {
            u32 place = __builtin_ctzll(specials);
            __builtin_memcpy(out, at + copied, CHUNK);
            out += place - copied;
            u8 letter = at[place + 1];
            if (UNLIKELY(at[place] != '\\')) {
                *output = out;
                return at[place] == '"' ? at + place : NULL;
            }
            if (UNLIKELY(letter != '"')) {
                letter = letter == 'b' || letter == 'f' ? 0 : escaped_byte(letter);
                if (!letter || (letter == '\n' && at[place + 2] != '"')) return NULL;
            }
            *out++ = letter;
            copied = place + 2;
            u64 escape = 3ull << place;
            specials &= ~escape;
        }
        u32 rest = copied < CHUNK ? CHUNK - copied : 0;
        __builtin_memcpy(out, at + copied, CHUNK);
        out += rest;
        at += copied + rest;
    }
}

// Make the text of the bytes in the buffer, which end at `end`.
INLINE Unwrapping end_docker_text(const Wrapper *w, Unwrapped *line, u8 *end) {
    bool has_newline = end > w->buffer && end[-1] == '\n';
    if (has_newline) end--;
    if (end > w->buffer && end[-1] == '\r') end--;
    *end = '\n';
    line->text = between(w->buffer, end);
    return w->splits && !has_newline ? SPLIT_OFF : UNWRAPPED;
}

// Read a line that has just the keys that Docker itself writes, in its order. Otherwise UNREADABLE.
INLINE Unwrapping unwrap_usual_docker(Wrapper *w, Unwrapped *line) {
    const u8 *at = line->text.bytes;
    u8 *out = w->buffer;
    if (!STARTS_WITH(at, "{\"log\":\"")) return UNREADABLE;
    at = unescape_quickly(at + 8, &out);
    if (!at) return UNREADABLE;
    if (STARTS_WITH(line->text.bytes + 8, BYTE_ORDER_MARK)) return UNREADABLE;
    bool has_stream = STARTS_WITH(at, "\",\"stream\":\"stdout\",\"time\":\"") ||
                      STARTS_WITH(at, "\",\"stream\":\"stderr\",\"time\":\"");
    if (!has_stream || at[28] == ' ') return UNREADABLE;
    Value time = between(at + 28, find(at + 28, '"', '\\'));
    if (!STARTS_WITH(end_of(time), "\"}\n")) return UNREADABLE;
    forget_values(&w->outer.keys);
    line->key = line->stream = (Value){at + 12, 6};
    line->time = time.size ? time : (Value){0};
    return end_docker_text(w, line, out);
}

// The value of one of a wrapper's own keys. It has no bytes if it is missing or empty.
INLINE Value own_value(const Keys *keys, u32 index) {
    Value value = keys->found >> index & 1 ? trimmed(keys->values[index]) : (Value){0};
    return value.size ? value : (Value){0};
}

// Copy the text of a JSON wrapper into its buffer. It has no bytes if Python has to do that.
INLINE Value copied_text(const Wrapper *w) {
    const Keys *keys = &w->outer.keys;
    Value text = keys->values[TEXT_KEY];
    if (keys->escaped >> TEXT_KEY & 1) return unescape_json(w->outer.inert, w->buffer, text);
    return (Value){__builtin_memmove(w->buffer, text.bytes, text.size), text.size};
}

static Unwrapping unwrap_any_docker(Wrapper *w, Unwrapped *line) {
    const Keys *keys = &w->outer.keys;
    u64 other_own_keys = 1 << TIME_KEY | 1 << STREAM_KEY;
    if (*line->text.bytes != '{' || !read_object(&w->outer, line->text.bytes)) return UNREADABLE;
    if (!(keys->found >> TEXT_KEY & 1) || keys->escaped & other_own_keys) return UNREADABLE;
    Value written = keys->values[TEXT_KEY];
    if (written.bytes[-1] != '"') return UNREADABLE;
    line->time = own_value(keys, TIME_KEY);
    line->key = line->stream = own_value(keys, STREAM_KEY);
    Value text = written.size < LONGEST_WRAPPED ? copied_text(w) : (Value){0};
    if (text.bytes && !holds_byte((Value){text.bytes, text.size ? text.size - 1 : 0}, '\n'))
        return end_docker_text(w, line, w->buffer + text.size);
    bool ends_in_newline =
        written.size > 2 && STARTS_WITH(end_of(written) - 2, "\\n") && end_of(written)[-3] != '\\';
    return ends_in_newline || !w->splits ? OPAQUE : UNREADABLE;
}

static Unwrapping unwrap_journal(Wrapper *w, Unwrapped *line) {
    const Keys *keys = &w->outer.keys;
    u64 other_own_keys = first_bits(FIRST_SOURCE_KEY + SOURCE_KEYS) & ~(1ull << TEXT_KEY);
    if (*line->text.bytes != '{' || !read_object(&w->outer, line->text.bytes)) return UNREADABLE;
    if (!(keys->found >> TEXT_KEY & 1) || keys->escaped & other_own_keys) return UNREADABLE;
    if (keys->nested >> TEXT_KEY & 1) return UNREADABLE;
    Value text = keys->values[TEXT_KEY].size < LONGEST_WRAPPED ? copied_text(w) : (Value){0};
    if (!text.bytes) return UNREADABLE;
    line->text = trimmed(text);
    w->buffer[end_of(line->text) - w->buffer] = '\n';
    line->time = own_value(keys, TIME_KEY);
    line->priority = own_value(keys, PRIORITY_KEY);
    for (u32 n = 0; n < SOURCE_KEYS && !line->source.bytes; n++)
        line->source = own_value(keys, FIRST_SOURCE_KEY + n);
    return line_end(line->text.bytes) == end_of(line->text) ? UNWRAPPED : UNREADABLE;
}

APART Unwrapping take_off_wrapper(Wrapper *w, Unwrapped *line) {
    if (w->kind == BARE) {
        take_stamp(line);
        return UNWRAPPED;
    }
    if (w->kind == CRI) return unwrap_cri(line);
    if (w->kind >= BAR) {
        unwrap_prefix(w, line);
        return UNWRAPPED;
    }
    line->has_outer = true;
    if (w->kind == JOURNAL) return unwrap_journal(w, line);
    bool may_be_usual = !w->reads_own_keys && line->text.size < LONGEST_WRAPPED;
    Unwrapping result = may_be_usual ? unwrap_usual_docker(w, line) : UNREADABLE;
    return result == UNREADABLE ? unwrap_any_docker(w, line) : result;
}

INLINE Unwrapping unwrap(Wrapper *w, const u8 *start, Unwrapped *line) {
    *line = (Unwrapped){.text = between(start, line_end(start))};
    line->end = end_of(line->text) + 1;
    return w->kind == BARE && !w->has_stamps ? UNWRAPPED : take_off_wrapper(w, line);
}
