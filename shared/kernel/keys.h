// The names that a reader of keys looks for, and the values that it has found for them.

#define MOST_NAMES 32  // of at most 63 bytes

typedef struct {
    Columns columns;
    u32 count;
    Value names[MOST_NAMES], values[MOST_NAMES];
    u32 found, escaped;  // a bit for each name
    u32 unseen;          // Python has to see the first record that has one of these
    bool awaits_any;     // or the first record of all
} Keys;

static void prepare_keys(Keys *keys, Setup *setup) {
    prepare_columns(&keys->columns, setup);
    const u32 *settings = next_table(setup), *sizes = next_table(setup);
    const u8 *at = (const u8 *)next_table(setup);
    keys->unseen = settings[0], keys->awaits_any = settings[1], keys->count = LENGTH(sizes);
    for (u32 n = 0; n < keys->count; at += sizes[n++]) keys->names[n] = (Value){at, sizes[n]};
}

INLINE u32 all_names(const Keys *keys) { return ~0u >> (MOST_NAMES - keys->count); }

INLINE bool same_but_for_case(const u8 *a, const u8 *b, u32 size) {
    for (u32 n = 0; n < size; n++)
        if (lower(a[n]) != lower(b[n])) return false;
    return true;
}

// Undo the escapes of a value into the scratch. The result has no bytes if it is handed back.
typedef Value Unescape(const void *reader, u8 *scratch, Value);

// Write the row. `exact` has a bit for each value that is a JSON number.
INLINE Verdict put_found(Keys *keys, Record *record, u32 exact, Unescape *unescape,
                         const void *reader) {
    if (UNLIKELY(keys->awaits_any || keys->found & keys->unseen)) return ODD;
    for (u32 n = 0; n < keys->columns.count; n++) {
        u32 source = keys->columns.each[n].source;
        Value value = keys->found >> source & 1 ? keys->values[source] : (Value){record->start, 0};
        if (UNLIKELY(keys->escaped >> source & 1)) {
            if (value.size > SCRATCH) return ODD;
            if (!(value = unescape(reader, keys->columns.scratch, value)).bytes) return ODD;
        }
        if (!put_column(record, &keys->columns, n, value, exact >> source & 1)) return ODD;
    }
    return end_columns(record);
}
