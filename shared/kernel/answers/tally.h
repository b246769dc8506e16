// Count TAB-separated rows by key, as groups.py does. A row is one pass and one look-up, and one
// more for each distinct value.

#define MOST_FIELDS 1024
#define MOST_STORES 64
#define LONGEST_RUN 256
#define BY_KEY 0xFFFFFFFF

enum { SUM, LEAST, GREATEST, MEAN, PERCENTILE, DISTINCT };

// Some of the values of a percentile. Each run is twice as long as the one before, up to a limit.
typedef struct {
    u32 before;
    u16 count, room;
    Decimal values[];
} Series;

typedef struct {
    u64 count;  // of values, or of distinct ones
    union {
        Total total;  // the sum, or the extreme
        u32 latest;   // the place of a series, or of a distinct value
    };
} Cell;

typedef struct {
    u64 count;
    Cell cells[];
} Group;

typedef struct {
    u32 first, last;  // fields, from 1; a `last` of 0 is the end of the row
} Range;

typedef struct {
    u32 kind, field;
} Store;

typedef struct {
    u32 kind, store, share, whole;
} Statistic;

typedef struct {
    u32 reach, sort_column, top;
    Range *by;
    Store *stores;
    Statistic *statistics;
    Budget budget;
    Groups groups;
    u32 latest_group, group_count;
    Heap scratch;
    u32 ends[MOST_FIELDS + 2 * CHUNK];
} Tally;

static void prepare_tally(Tally *t, Plan plan) {
    t->reach = number_in(plan, "reach");
    t->sort_column = number_in(plan, "sort_column");
    t->top = number_in(plan, "top");
    t->budget.limit = number_in(plan, "memory_limit");
    __builtin_memcpy(t->groups.seeds, table_in(plan, "seeds"), sizeof t->groups.seeds);
    Plan by = part_of(plan, "by");
    t->by = new_rows(by, sizeof *t->by);
    FILL(t->by, by, first);
    FILL(t->by, by, last);
    Plan stores = part_of(plan, "stores");
    t->stores = new_rows(stores, sizeof *t->stores);
    FILL(t->stores, stores, kind);
    FILL(t->stores, stores, field);
    Plan statistics = part_of(plan, "statistics");
    t->statistics = new_rows(statistics, sizeof *t->statistics);
    FILL(t->statistics, statistics, kind);
    FILL(t->statistics, statistics, store);
    FILL(t->statistics, statistics, share);
    FILL(t->statistics, statistics, whole);
}

static void release_tally(Tally *t) {
    release_heap(&t->groups.heap);
    release_heap(&t->scratch);
    release_slots(&t->groups);
    give_back(t->budget.owed);
}

INLINE u32 group_place(const Tally *t, u32 entry) {
    return entry + IN_UNITS(sizeof(Keyed)) + IN_UNITS(((Keyed *)at_place(&t->groups, entry))->size);
}

INLINE u32 cell_place(u32 group, u32 store) {
    return group + IN_UNITS(sizeof(Group) + store * sizeof(Cell));
}

// Give the place of a key's group, or 0.
INLINE u32 group_for(Tally *t, Value key, u32 hash) {
    bool is_new = false;
    size_t extra = sizeof(Group) + LENGTH(t->stores) * sizeof(Cell);
    u32 entry = entry_for(&t->budget, &t->groups, 0, key, hash, extra, &is_new);
    if (is_new) {
        ((Keyed *)at_place(&t->groups, entry))->next = t->latest_group;
        t->latest_group = entry;
        t->group_count++;
    }
    return entry ? group_place(t, entry) : 0;
}

INLINE void add_member(Tally *t, u32 place, Value value) {
    bool is_new = false;
    u32 entry = entry_for(&t->budget, &t->groups, place, value, hash_of(&t->groups, place, value),
                          0, &is_new);
    if (!is_new) return;
    Cell *cell = at_place(&t->groups, place);
    ((Keyed *)at_place(&t->groups, entry))->next = cell->latest;
    cell->latest = entry;
    cell->count++;
}

INLINE void add_to_series(Tally *t, u32 place, Decimal number) {
    Cell *cell = at_place(&t->groups, place);
    Series *series = cell->latest ? at_place(&t->groups, cell->latest) : NULL;
    if (!series || series->count == series->room) {
        u32 room = series ? MIN(2 * series->room, LONGEST_RUN) : 1;
        u32 next =
            allocate(&t->budget, &t->groups, IN_UNITS(sizeof *series + room * sizeof number));
        if (!next) return;
        cell = at_place(&t->groups, place);
        series = at_place(&t->groups, next);
        series->before = cell->latest;
        series->count = 0;
        series->room = room;
        cell->latest = next;
    }
    series->values[series->count++] = number;
    cell->count++;
}

// Add to a sum or an extreme what `count` values came to.
INLINE void fold(Cell *cell, u32 kind, Total total, u64 count) {
    if (kind == SUM)
        cell->total = sum_of(cell->total, total);
    else if (!cell->count || is_below(total, cell->total) == (kind == LEAST))
        cell->total = total;
    cell->count += count;
}

// The fields of a range that a row has, with the TABs between them.
INLINE Value fields_in(const Tally *t, const Record *row, u32 count, Range range) {
    if (range.first > count) return (Value){row->start, 0};
    const u8 *start = range.first > 1 ? row->start + t->ends[range.first - 2] + 1 : row->start;
    return between(start, range.last && range.last < count ? row->start + t->ends[range.last - 1]
                                                           : row->end - 1);
}

// Join the ranges of a key, with an empty field for each that is missing.
static Value joined_key(Tally *t, const Record *row, u32 count) {
    t->scratch.size = 0;
    for (const Range *range = t->by; range < t->by + LENGTH(t->by); range++) {
        Value part = fields_in(t, row, count, *range);
        u32 present = MAX(count, range->first);
        u32 tabs = 1 + (range->last > present ? range->last - present : 0);
        u8 *out = reserve(&t->budget, &t->scratch, (size_t)part.size + tabs);
        if (!out) return (Value){row->start, 0};
        __builtin_memmove(out, part.bytes, part.size);
        for (u32 n = 0; n < tabs; n++) out[part.size + n] = '\t';
        t->scratch.size += part.size + tabs;
    }
    return (Value){t->scratch.bytes, t->scratch.size - 1};
}

// Find the row's end and those of its first fields. Gives how many it has, or more than the reach.
INLINE u32 split_row(Tally *t, Record *row) {
    u32 count = 0;
    for (const u8 *at = row->start;; at += CHUNK) {
        Chunk chunk = load(at);
        u64 newlines = equal(chunk, '\n');
        if (count <= t->reach) {
            u64 ends = (equal(chunk, '\t') | newlines) & through_lowest(newlines);
            count = add_places(t->ends, count, ends, at - row->start);
        }
        if (!newlines) continue;
        row->end = at + __builtin_ctzll(newlines) + 1;
        return count;
    }
}

INLINE Verdict count_row(void *tally, Record *row, const u8 *limit) {
    Tally *t = tally;
    u32 count = split_row(t, row);
    u32 stores = LENGTH(t->stores);
    u32 ranges = LENGTH(t->by);
    Value values[MOST_STORES];
    Value key = {row->start, 0};
    Decimal numbers[MOST_STORES];
    for (u32 n = 0; n < stores; n++) {
        values[n] = fields_in(t, row, count, (Range){t->stores[n].field, t->stores[n].field});
        if (values[n].size && t->stores[n].kind != DISTINCT &&
            !read_decimal(values[n], numbers + n))
            return ODD;
    }
    if (ranges)
        key = ranges == 1 && t->by->last <= count ? fields_in(t, row, count, *t->by)
                                                  : joined_key(t, row, count);
    u32 group = group_for(t, key, hash_of(&t->groups, 0, key));
    if (UNLIKELY(!group)) return REFUSED;
    ((Group *)at_place(&t->groups, group))->count++;
    for (u32 n = 0; n < stores; n++) {
        u32 place = cell_place(group, n);
        u32 kind = t->stores[n].kind;
        if (!values[n].size) continue;
        if (kind == DISTINCT)
            add_member(t, place, values[n]);
        else if (kind == PERCENTILE)
            add_to_series(t, place, numbers[n]);
        else
            fold(at_place(&t->groups, place), kind, total_of(numbers[n]), 1);
    }
    return PLAIN;
}

static void merge_cell(Tally *t, u32 place, u32 kind, const Groups *from, const Cell *cell) {
    if (kind == DISTINCT) {
        for (u32 next = cell->latest; next;) {
            const Keyed *member = at_place(from, next);
            add_member(t, place, key_of(member));
            next = member->next;
        }
    } else if (kind == PERCENTILE) {
        for (u32 next = cell->latest; next;) {
            const Series *series = at_place(from, next);
            for (u32 n = 0; n < series->count; n++) add_to_series(t, place, series->values[n]);
            next = series->before;
        }
    } else if (cell->count) {
        fold(at_place(&t->groups, place), kind, cell->total, cell->count);
    }
}

// Both have the same plan, and so the same seeds. Any `keys` replace the other's own: they are
// lines in the order in which `export_keys` gives those, with PADDING after them.
static bool merge_tallies(Tally *t, Tally *other, const u8 *keys) {
    release_slots(&other->groups);
    for (u32 next = other->latest_group; next && !t->budget.is_spent;) {
        const Keyed *entry = at_place(&other->groups, next);
        const Group *from = at_place(&other->groups, group_place(other, next));
        Value key = keys ? between(keys, line_end(keys)) : key_of(entry);
        if (keys) keys = end_of(key) + 1;
        u32 group = group_for(t, key, keys ? hash_of(&t->groups, 0, key) : entry->hash);
        if (!group) break;
        ((Group *)at_place(&t->groups, group))->count += from->count;
        for (u32 n = 0; n < LENGTH(t->stores); n++)
            merge_cell(t, cell_place(group, n), t->stores[n].kind, &other->groups, from->cells + n);
        next = entry->next;
    }
    return !t->budget.is_spent;
}
