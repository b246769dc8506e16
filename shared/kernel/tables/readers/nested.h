// An array or an object as a value: compact JSON, as json_values.py prints it.
//
// The text is sound, and is passed once. Each key is compared with at most MOST_OPEN_KEYS others,
// since Python keeps only one of two that are the same.

#define MOST_OPEN_KEYS 64

// The keys of the objects that are open. Those of the innermost start at `firsts[depth]`.
typedef struct {
    Value keys[MOST_OPEN_KEYS];
    u32 count, depth;
    u8 firsts[MOST_DEPTH + 1];
} OpenKeys;

// False if the object has that key already, or there are too many.
INLINE bool add_key(OpenKeys *open, Value key) {
    for (u32 n = open->firsts[open->depth]; n < open->count; n++)
        if (open->keys[n].size == key.size && same(open->keys[n], key)) return false;
    if (open->count == MOST_OPEN_KEYS) return false;
    open->keys[open->count++] = key;
    return true;
}

// Write a string with only the escapes that it needs. NULL if that is for Python.
INLINE u8 *put_respelled(u8 *out, const u8 *inert, Value string) {
    const u8 *end = end_of(string);
    for (const u8 *at = string.bytes; at < end;) {
        bool is_escape = *at == '\\';
        if (is_escape && at[1] != 'u' && at[1] != '/') {
            *out++ = *at++;
            *out++ = *at++;
            continue;
        }
        Character next = spelled_at(at, end);
        u32 symbol = next.symbol;
        if (symbol < ' ' || (is_escape && (symbol == '"' || symbol == '\\'))) return NULL;
        if (symbol > 0x7F && !is_inert(inert, symbol)) return NULL;
        out = put_character(out, symbol);
        at += next.size;
    }
    return out;
}

// Write an array or an object without its white space. It has no bytes if that is for Python.
RARE Value compact_json(const u8 *inert, u8 *scratch, Value nested) {
    OpenKeys open;
    open.count = open.depth = 0;
    const u8 *latest_string = NULL;
    u8 *out = scratch;
    for (const u8 *at = nested.bytes; at < end_of(nested);) {
        if (*at == '"') {
            bool has_escape;
            Value string = between(at, skip_string(at, &has_escape));
            latest_string = out;
            out = put_respelled(out, inert, string);
            if (!out) return (Value){0};
            at = end_of(string);
            continue;
        }
        if (*at == '{') {
            open.depth++;
            open.firsts[open.depth] = open.count;
        }
        if (*at == '}') {
            open.count = open.firsts[open.depth];
            open.depth--;
        }
        if (*at == ':' && !add_key(&open, between(latest_string, out))) return (Value){0};
        if (*at > ' ') *out++ = *at;
        at++;
    }
    return ended(scratch, out);
}
