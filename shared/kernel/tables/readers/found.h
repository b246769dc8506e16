// The value that was found for a name, whether in JSON or in a pair.

// What a record has in some place. It has no bytes if there is no such place.
typedef struct {
    Value value;
    bool is_exact;  // whether it is a JSON number
    bool is_in_doubt;
} Seen;

#define DOUBT ((Seen){.is_in_doubt = true})
#define NOTHING ((Seen){0})

INLINE Seen seen(Value value) { return (Seen){.value = value}; }
INLINE Seen unless_empty(Value value) { return value.size ? seen(value) : NOTHING; }

static Value unescape_pair(u8 *scratch, Value value) {
    u8 *out = scratch;
    for (const u8 *at = value.bytes, *end = at + value.size; at < end; at++) {
        u8 next = *at == '\\' && at + 1 < end ? at[1] : 0;
        if (next == 'u') return (Value){0};
        bool is_escape = next == '"' || next == '\\' || next == 'n' || next == 'r' || next == 't';
        if (is_escape && next == '\\' && at[2] == 'u') return (Value){0};
        *out++ = is_escape ? escaped_byte(*++at) : *at;
    }
    return ended(scratch, out);
}

// A value with escapes is undone into the scratch, where it stays until the next one.
INLINE Seen value_of_key(Json *json, u32 index) {
    const Keys *keys = &json->keys;
    u64 bit = 1ull << index;
    if (!(keys->found & bit)) return NOTHING;
    Value value = keys->values[index];
    if (UNLIKELY(keys->escaped & bit)) {
        if (value.size > SCRATCH) return DOUBT;
        if (keys->from_pairs & bit)
            value = unescape_pair(json->scratch, value);
        else if (keys->nested & bit)
            value = compact_json(json->inert, json->scratch, value);
        else
            value = unescape_json(json->inert, json->scratch, value);
        if (!value.bytes) return DOUBT;
    }
    return (Seen){.value = value, .is_exact = keys->exact & bit};
}
