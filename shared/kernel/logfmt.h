// Keys and values on one line, as logfmt.py reads them. It stops looking once it has every name.

typedef struct {
    Keys keys;
    u64 sizes;  // a bit for the size of each name
} Logfmt;

static void prepare_logfmt(Logfmt *logfmt, Setup *setup) {
    prepare_keys(&logfmt->keys, setup);
    for (u32 n = 0; n < logfmt->keys.count; n++)
        logfmt->sizes |= 1ull << logfmt->keys.names[n].size;
}

static Value unescape_logfmt(const void *reader, u8 *scratch, Value value) {
    u8 *out = scratch;
    for (const u8 *at = value.bytes, *end = at + value.size; at < end; at++) {
        u8 next = *at == '\\' && at + 1 < end ? at[1] : 0;
        if (next == 'u') return (Value){0};
        bool is_escape = next == '"' || next == '\\' || next == 'n' || next == 'r' || next == 't';
        if (is_escape && next == '\\' && at[2] == 'u') return (Value){0};
        *out++ = is_escape ? escaped_byte(*++at) : *at;
    }
    return between(scratch, out);
}

// The end of a key: the first blank, equals sign, quote or newline.
INLINE const u8 *end_of_key(const u8 *at) {
    for (;; at += WIDTH) {
        Vector part;
        __builtin_memcpy(&part, at, WIDTH);
        u32 index = first_flag((Vector)((part == ' ') | (part == '\t') | (part == '=') |
                                        (part == '"') | (part == '\n')));
        if (index < WIDTH) return at + index;
    }
}

// The quote that closes a value, or else the end of the line.
INLINE const u8 *closing_quote(const u8 *at, bool *has_escape) {
    for (; *(at = find(at, '"', '\\')) == '\\'; *has_escape = true) at += at[1] == '\n' ? 1 : 2;
    return at;
}

INLINE void offer_pair(Logfmt *logfmt, Value key, Value value, bool has_escape) {
    Keys *keys = &logfmt->keys;
    if (key.size > 63 || !(logfmt->sizes >> key.size & 1)) return;
    for (u32 left = all_names(keys) & ~keys->found; left; left &= left - 1) {
        u32 n = __builtin_ctz(left);
        if (keys->names[n].size != key.size ||
            !same_but_for_case(key.bytes, keys->names[n].bytes, key.size))
            continue;
        keys->values[n] = value, keys->found |= 1u << n;
        if (has_escape) keys->escaped |= 1u << n;
    }
}

INLINE Verdict read_logfmt(void *reader, Record *record, const u8 *limit) {
    Logfmt *logfmt = reader;
    Keys *keys = &logfmt->keys;
    const u8 *at = record->start;
    bool has_pair = false;
    keys->found = keys->escaped = 0;
    while (keys->found != all_names(keys) && *(at = skip_blanks(at)) != '\n') {
        Value key = between(at, end_of_key(at)), value;
        bool has_escape = false;
        at += key.size;
        if (*at != '=' || !key.size) {
            at = find(at, ' ', '\t');
            continue;
        }
        if (at[1] == '"') {
            value = between(at + 2, closing_quote(at + 2, &has_escape));
            at = value.bytes + value.size;
            if (*at == '"') at++;
        } else {
            value = between(at + 1, find(at + 1, ' ', '\t'));
            at = value.bytes + value.size;
        }
        if (*at == ' ') at++;
        offer_pair(logfmt, key, value, has_escape), has_pair = true;
    }
    record->end = line_end(at) + 1;
    return has_pair ? put_found(keys, record, 0, unescape_logfmt, logfmt) : ODD;
}
