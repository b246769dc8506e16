// An entry of an access log, as access.py reads it, from left to right. One with a backslash in a
// value that is read is handed back.

#define ACCESS_VALUES 32

enum { CLIENT, USER, WHEN, METHOD, PATH, PROTOCOL, STATUS, SENT, REFERER, AGENT, EXTRA };

typedef struct {
    Columns columns;
    u32 last;  // of the values that are wanted
} Access;

static void prepare_access(Access *access, Setup *setup) {
    prepare_columns(&access->columns, setup);
    access->last = *next_table(setup);
}

// Each of the next functions gives the end of what it has read, or NULL.

// Three words, or a virtual host and three words, as far as the bracket.
INLINE const u8 *read_client(const u8 *at, Value values[]) {
    Value words[4];
    u32 count = 0;
    for (; *at != '[' && count < 4; at += words[count++].size + 1) {
        words[count] = between(at, find(at, ' ', '['));
        if (at[words[count].size] != ' ' || !words[count].size) return NULL;
        if (at[words[count].size - 1] == ',') return NULL;
    }
    if (*at != '[' || count < 3) return NULL;
    if (count == 4 && (first_word(words[1]) == '-' || first_word(words[2]) != '-')) return NULL;
    values[CLIENT] = words[count - 3], values[USER] = words[count - 1];
    return at;
}

// Digits or a dash.
INLINE const u8 *read_count(const u8 *at, Value *value) {
    const u8 *end = *at == '-' ? at + 1 : skip_digits(at);
    if (end) *value = between(at, end);
    return end;
}

INLINE void split_request(Value request, Value values[]) {
    const u8 *at = request.bytes, *end = at + request.size, *last = end;
    values[METHOD] = values[PROTOCOL] = (Value){at, 0}, values[PATH] = request;
    while ((u8)(*at - 'A') < 26) at++;
    if (at == request.bytes || *at != ' ') return;
    while (last[-1] != ' ') last--;
    bool has_protocol = last > at + 1 && !__builtin_memcmp(last, "HTTP/", 5);
    values[METHOD] = between(request.bytes, at);
    values[PATH] = between(at + 1, has_protocol ? last - 1 : end);
    if (has_protocol) values[PROTOCOL] = between(last, end);
}

// The values after the bytes sent. Unless the first two are in quotes, all of them are extra.
INLINE const u8 *read_further(const u8 *at, u32 last, Value values[]) {
    Value further[ACCESS_VALUES];
    u32 count = 0, quoted = 0;
    for (; count < MAX(last + 1 - REFERER, 2); count++) {
        while (*at == ' ') at++;
        if (*at == '\n') break;
        if (*at != '"') {
            further[count] = between(at, find(at, ' ', ' '));
            at += further[count].size;
            continue;
        }
        further[count] = between(at + 1, find(at + 1, '"', '\\'));
        at += further[count].size + 2;
        if (at[-1] != '"') return NULL;
        if (count < 2) quoted++;
    }
    u32 first = quoted == 2 ? REFERER : EXTRA;
    for (u32 n = REFERER; n <= last; n++)
        values[n] = n >= first && n - first < count ? further[n - first] : (Value){at, 0};
    return at;
}

INLINE const u8 *read_entry(const u8 *at, u32 last, Value values[]) {
    if (!(at = read_client(at, values))) return NULL;
    values[WHEN] = between(at + 1, find(at, ']', ']'));
    at += 1 + values[WHEN].size;
    if (at[0] != ']' || at[1] != ' ' || at[2] != '"') return NULL;
    Value request = between(at + 3, find(at + 3, '"', '\\'));
    at += 3 + request.size;
    if (at[0] != '"' || at[1] != ' ' || !(at = read_count(at + 2, values + STATUS))) return NULL;
    if (values[STATUS].size != 3 && *values[STATUS].bytes != '-') return NULL;
    if (*at != ' ' || !(at = read_count(at + 1, values + SENT))) return NULL;
    if (*at != ' ' && *at != '\n') return NULL;
    split_request(request, values);
    return last < REFERER ? at : read_further(at, last, values);
}

INLINE Verdict read_access(void *reader, Record *record, const u8 *limit) {
    const Access *access = reader;
    Value values[ACCESS_VALUES];
    const u8 *at = read_entry(record->start, access->last, values);
    if (!at) return odd_line(record, record->start);
    record->end = line_end(at) + 1;
    return put_columns(record, &access->columns, values);
}
