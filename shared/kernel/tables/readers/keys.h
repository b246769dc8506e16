// The names that are looked for among the keys of a record, and the values found for them.

#define MOST_NAMES 64  // of at most 63 bytes

// Each mask has a bit for each name.
typedef struct {
    u32 count;
    bool are_ascii;
    Value names[MOST_NAMES], values[MOST_NAMES];
    u64 all;
    u64 doubtable;      // which a key beyond ASCII might be, in another letter case
    u64 of_size[64];    // by the size of a name
    u64 step_ends[64];  // by a place, the names that end or have a dot there
    u64 found;
    u64 escaped;     // whose value has escapes
    u64 nested;      // whose value is an array or an object, which counts as having escapes
    u64 exact;       // whose value is a JSON number
    u64 from_pairs;  // and not from JSON
} Keys;

static void prepare_keys(Keys *keys, Plan plan) {
    keys->doubtable = number_in(plan, "doubtable");
    keys->are_ascii = number_in(plan, "are_ascii");
    const u32 *sizes = table_in(plan, "sizes");
    const u8 *at = table_in(plan, "names");
    keys->count = LENGTH(sizes);
    for (u32 n = 0; n < keys->count; n++) {
        u64 bit = 1ull << n;
        keys->names[n] = (Value){at, sizes[n]};
        keys->all |= bit;
        keys->of_size[sizes[n]] |= bit;
        for (u32 place = 0; place <= sizes[n]; place++)
            if (place == sizes[n] || at[place] == '.') keys->step_ends[place] |= bit;
        at += sizes[n];
    }
}

INLINE void forget_values(Keys *keys) {
    keys->found = keys->escaped = keys->nested = keys->exact = keys->from_pairs = 0;
}

INLINE bool same_but_for_case(const u8 *a, const u8 *b, u32 size) {
    for (u32 n = 0; n < size; n++)
        if (lower(a[n]) != lower(b[n])) return false;
    return true;
}
