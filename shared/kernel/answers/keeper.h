// Keep rows to give them in order, as order.py does: all of them, or only the first or last few.
//
// To keep a few, the rows are sorted and thinned each time that they have doubled, and a row that
// ranks after the last of those is not even copied. So each row costs a constant share of a sort.

#define SPARE_ROWS 256

typedef struct {
    u32 field, is_decimal, is_descending;
} Key;

typedef struct {
    Key *keys;
    u64 wanted;
    bool keeps_last;  // Each rank is then turned round, and so is the answer.
    u64 seen, count;
    Budget budget;
    Heap rows, sorting;
    const Ranked *bar;  // in `survivors`: a row must rank before it
    Heap survivors;
} Keeper;

static void prepare_keeper(Keeper *k, Plan plan) {
    k->wanted = number_in(plan, "wanted");
    k->keeps_last = number_in(plan, "keeps_last");
    k->budget.limit = number_in(plan, "memory_limit");
    Plan keys = part_of(plan, "keys");
    k->keys = new_rows(keys, sizeof *k->keys);
    FILL(k->keys, keys, field);
    FILL(k->keys, keys, is_decimal);
    FILL(k->keys, keys, is_descending);
}

static void release_keeper(Keeper *k) {
    release_heap(&k->rows);
    release_heap(&k->sorting);
    release_heap(&k->survivors);
    give_back(k->budget.owed);
}

INLINE void turn_round(u8 *start, u8 *end) {
    for (; start < end; start++) *start ^= REVERSE;
}

// An empty value comes last either way. It needs its size and 8 bytes.
INLINE u8 *rank_value(u8 *out, Key key, Value value) {
    u8 *start = out;
    if (key.is_decimal || !value.size) {
        out = rank_greatest_first(out, value);
        if (value.size && !key.is_descending) turn_round(start, out);
        return out;
    }
    *out++ = 1;
    while (value.size) *out++ = take_byte(&value);
    *out++ = 0;
    if (key.is_descending) turn_round(start, out);
    return out;
}

// Keep only the rows that are wanted so far, and make the last of them the bar.
RARE bool thin_out(Keeper *k) {
    const Sortable *rows = sorted_rows(&k->budget, &k->rows, k->count, k->wanted, &k->sorting);
    k->survivors.size = 0;
    u8 *out = rows ? reserve(&k->budget, &k->survivors, k->rows.size) : NULL;
    if (!out) return false;
    for (u64 n = 0; n < k->wanted; n++) {
        k->bar = __builtin_memmove(out, rows[n].row, size_of_ranked(rows[n].row));
        out += size_of_ranked(k->bar);
    }
    k->rows.size = out - k->survivors.bytes;
    __builtin_memmove(k->rows.bytes, k->survivors.bytes, k->rows.size);
    k->count = k->wanted;
    return true;
}

INLINE bool keep_row(Keeper *k, const Run *run, Line line) {
    u32 size = line.end + 1 - line.start;
    size_t most = sizeof(Ranked) + LENGTH(k->keys) * (size + 8ull) + sizeof k->seen + size + 4;
    Ranked *row = (Ranked *)reserve(&k->budget, &k->rows, most);
    if (!row) return false;
    u8 *rank = (u8 *)(row + 1);
    u8 *out = rank;
    for (const Key *key = k->keys; key < k->keys + LENGTH(k->keys); key++)
        out = rank_value(out, *key, field(run->text, run->size, line, key->field));
    u64 number = __builtin_bswap64(k->seen++);  // so that ties keep their order
    __builtin_memcpy(out, &number, sizeof number);
    out += sizeof number;
    if (k->keeps_last) turn_round(rank, out);
    *row = (Ranked){out - rank, size};
    if (k->bar && text_order(rank_from(row, 0), rank_from(k->bar, 0)) > 0) return true;
    put_copy(out, run, line.start, line.end + 1);
    k->rows.size += size_of_ranked(row);
    return ++k->count < 2 * k->wanted + SPARE_ROWS || thin_out(k);
}

static bool keep_rows(Keeper *k, const Run *run, const Line *rows, u32 count) {
    for (u32 n = 0; n < count; n++)
        if (!keep_row(k, run, rows[n])) return false;
    return true;
}

static bool report_kept(Keeper *k, Run *run) {
    size_t wanted = MIN(k->count, k->wanted);
    Sortable *rows = sorted_rows(&k->budget, &k->rows, k->count, wanted, &k->sorting);
    if (!rows) return false;
    for (size_t n = 0; k->keeps_last && n < wanted / 2; n++) {
        Sortable moved = rows[n];
        rows[n] = rows[wanted - 1 - n];
        rows[wanted - 1 - n] = moved;
    }
    return put_sorted(run, rows, wanted);
}
