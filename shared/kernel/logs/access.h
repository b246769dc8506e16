// An entry of an access log, as access.py reads it, from left to right. One with a backslash or an
// odd quote in a part that is read is handed back.

#define ACCESS_VALUES 32
#define LONGEST_LIST 32

enum {
    CLIENT,
    USER,
    WHEN,
    METHOD,
    TARGET,
    PROTOCOL,
    STATUS,
    SENT,
    PATH,
    QUERY,
    REFERER,
    AGENT,
    EXTRA
};

typedef struct {
    Value values[ACCESS_VALUES];
    u32 count;          // of the values, or 0 until the further ones have been read
    const u8 *further;  // where those start
} Request;

// The first closing bracket that a quote follows, or NULL.
INLINE const u8 *clue_of_request(const u8 *text) {
    const u8 *at = find(text, ']', ']');
    while (*at == ']' && !STARTS_WITH(at, "] \"")) at = find(at + 1, ']', ']');
    return *at == ']' ? at : NULL;
}

// Whether a text has something like a time in brackets, and then a quote.
INLINE bool may_be_request(const u8 *text) {
    const u8 *at = clue_of_request(text);
    if (!at) return false;
    while (at > text && !STARTS_WITH(at, " [")) at--;
    return STARTS_WITH(at, " [") && (is_digit(at[2]) || is_one_of(at[2], "MTWFS"));
}

// Each of the next functions gives the end of what it has read, or NULL.

// Three words, or a virtual host and three words, as far as the bracket.
INLINE const u8 *read_client(const u8 *at, Value values[]) {
    Value words[4];
    u32 count = 0;
    const u8 *bracket = find(at, '[', '"');
    for (; at < bracket && count < 4; count++) {
        words[count] = between(at, find(at, ' ', '['));
        at = end_of(words[count]);
        if (*at != ' ' || !words[count].size || at[-1] == ',') return NULL;
        at++;
    }
    if (at != bracket || *at != '[' || count < 3) return NULL;
    if (count == 4 && (first_word(words[1]) == '-' || first_word(words[2]) != '-')) return NULL;
    values[CLIENT] = words[count - 3];
    values[USER] = words[count - 1];
    return at;
}

// Digits or a dash.
INLINE const u8 *read_count(const u8 *at, Value *value) {
    const u8 *end = *at == '-' ? at + 1 : skip_digits(at);
    if (end) *value = between(at, end);
    return end;
}

INLINE void split_request(Value request, Value values[]) {
    const u8 *at = request.bytes;
    const u8 *end = end_of(request);
    values[METHOD] = values[PROTOCOL] = (Value){at, 0};
    values[TARGET] = request;
    if (!is_capital(*at)) return;
    while (is_capital(*at) || *at == '-' || *at == '_') at++;
    if (*at != ' ') return;
    const u8 *last = end;
    while (last[-1] != ' ') last--;
    bool has_protocol = last > at + 1 && STARTS_WITH(last, "HTTP/");
    values[METHOD] = between(request.bytes, at);
    values[TARGET] = between(at + 1, has_protocol ? last - 1 : end);
    if (has_protocol) values[PROTOCOL] = between(last, end);
}

INLINE Value path_or_query(Value target, u32 which) {
    const u8 *mark = MIN(find(target.bytes, '?', '"'), end_of(target));
    if (which == PATH) return between(target.bytes, mark);
    return mark < end_of(target) ? between(mark + 1, end_of(target)) : (Value){mark, 0};
}

// All as far as the bytes that were sent.
INLINE bool read_request(const u8 *at, Request *request) {
    Value *values = request->values;
    at = read_client(at, values);
    if (!at || !is_digit(at[1])) return false;
    values[WHEN] = between(at + 1, find(at + 1, ']', '['));
    at = end_of(values[WHEN]);
    if (!STARTS_WITH(at, "] \"")) return false;
    Value asked = between(at + 3, find(at + 3, '"', '\\'));
    at = end_of(asked);
    if (!STARTS_WITH(at, "\" ")) return false;
    at = read_count(at + 2, values + STATUS);
    if (!at || *at != ' ') return false;
    if (values[STATUS].size != 3 && *values[STATUS].bytes != '-') return false;
    at = read_count(at + 1, values + SENT);
    if (!at || (*at != ' ' && *at != '\n')) return false;
    split_request(asked, values);
    request->count = 0;
    request->further = at;
    return true;
}

// What is in the quotes that open at `at`. They must close before a space or the line's end.
INLINE const u8 *read_quoted(const u8 *at, Value *inside) {
    *inside = between(at + 1, find(at + 1, '"', '\\'));
    at = end_of(*inside);
    return *at == '"' && (at[1] == ' ' || at[1] == '\n') ? at + 1 : NULL;
}

// A word, or a list of them with commas or colons between.
INLINE const u8 *read_list(const u8 *at) {
    for (u32 count = 0; count < LONGEST_LIST; count++) {
        at = find(at, ' ', '"');
        u32 joint = *at != ' ' ? 0 : at[-1] == ',' ? 1 : STARTS_WITH(at, " : ") ? 3 : 0;
        if (!joint || at[joint] == ' ' || at[joint] == '\n') return *at == '"' ? NULL : at;
        at += joint;
    }
    return NULL;
}

// A value that is not in quotes. It may be a pair, whose own value may be.
INLINE const u8 *read_bare(const u8 *at, Keys *keys, Value *whole) {
    const u8 *equals = end_of_key(at);
    if (*equals == '\t' || (*equals == '=' && !keys->are_ascii)) return NULL;
    bool is_pair = *equals == '=' && equals > at;
    bool is_quoted = is_pair && equals[1] == '"';
    Value value;
    const u8 *end = is_quoted ? read_quoted(equals + 1, &value) : read_list(at);
    if (!end) return NULL;
    if (is_pair)
        offer_pair(keys, between(at, equals), is_quoted ? value : between(equals + 1, end), false);
    *whole = between(at, end);
    return is_pair || !holds_byte(*whole, '=') ? end : NULL;
}

// The values after the bytes sent. Unless the first two are in quotes, all of them are extra.
static bool read_further(Request *request, Keys *keys) {
    Value further[ACCESS_VALUES];
    u32 count = 0;
    u32 quoted = 0;
    forget_values(keys);
    for (const u8 *at = request->further;; count++) {
        while (*at == ' ') at++;
        if (*at == '\n') break;
        if (count == ACCESS_VALUES - EXTRA) return false;
        quoted += *at == '"' && count < 2;
        at = *at == '"' ? read_quoted(at, further + count) : read_bare(at, keys, further + count);
        if (!at) return false;
    }
    u32 first = quoted == 2 ? REFERER : EXTRA;
    request->values[REFERER] = request->values[AGENT] = (Value){request->further, 0};
    for (u32 n = 0; n < count; n++) request->values[first + n] = further[n];
    request->count = first + count;
    return true;
}
