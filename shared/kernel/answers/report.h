// The answer of a tally: each group's statistics in decimal, and the rows in order.

// Copy the values of a percentile into the scratch. NULL if there is no room.
static Decimal *gather_series(Tally *t, const Cell *cell) {
    t->scratch.size = 0;
    Decimal *values = (Decimal *)reserve(&t->budget, &t->scratch, cell->count * sizeof *values);
    if (!values) return NULL;
    Decimal *out = values;
    for (u32 next = cell->latest; next;) {
        const Series *series = at_place(&t->groups, next);
        for (u32 n = 0; n < series->count; n++) *out++ = series->values[n];
        next = series->before;
    }
    return values;
}

static u8 *put_statistic(u8 *out, Tally *t, Statistic statistic, const Cell *cell) {
    if (statistic.kind == DISTINCT) return put_digits(out, cell->count);
    if (!cell->count) return out;
    if (statistic.kind == MEAN) return put_mean(out, cell->total, cell->count);
    if (statistic.kind != PERCENTILE) return put_total(out, cell->total);
    Decimal *values = gather_series(t, cell);
    if (!values) return out;
    u64 rank = (statistic.share * cell->count + statistic.whole - 1) / statistic.whole;
    Decimal found = select_value(values, cell->count, rank - 1, t->groups.seeds[0]);
    return put_total(out, total_of(found));
}

// Write a group's row into `line`, and give it. It has no bytes if there is no room.
static Value row_of_group(Tally *t, Heap *line, Value key, const Group *group) {
    u32 statistics = LENGTH(t->statistics);
    u8 *text = reserve(&t->budget, line, key.size + (statistics + 1ull) * LONGEST_DECIMAL);
    if (!text) return (Value){0};
    __builtin_memmove(text, key.bytes, key.size);
    u8 *out = text + key.size;
    if (LENGTH(t->by)) *out++ = '\t';
    out = put_digits(out, group->count);
    for (const Statistic *each = t->statistics; each < t->statistics + statistics; each++) {
        *out++ = '\t';
        out = put_statistic(out, t, *each, group->cells + each->store);
    }
    *out++ = '\n';
    return between(text, out);
}

// The parts of a row that give its place in the answer.
typedef struct {
    Value key, result;
} Standing;

static Standing standing_of(const Tally *t, Value row) {
    Standing standing = {0};
    const u8 *end = end_of(row) - 1;
    for (int column = LENGTH(t->statistics); column >= 0; column--) {
        const u8 *start = end;
        while (start > row.bytes && start[-1] != '\t') start--;
        if ((u32)column == t->sort_column) standing.result = between(start, end);
        end = start > row.bytes ? start - 1 : start;
    }
    standing.key = between(row.bytes, end);
    return standing;
}

// The rows of the answer so far, each after its rank.
typedef struct {
    Heap ranked;
    size_t count;
} Answer;

static bool add_to_answer(Tally *t, Answer *answer, Value text) {
    Standing standing = standing_of(t, text);
    Value key = standing.key;
    size_t fields = 1;
    for (u32 n = 0; n < key.size; n++) fields += key.bytes[n] == '\t';
    size_t most_rank = 3 * (size_t)key.size + standing.result.size + RANK_OVERHEAD * (fields + 1);
    Ranked *row =
        (Ranked *)reserve(&t->budget, &answer->ranked, sizeof *row + most_rank + text.size);
    if (!row) return false;
    u8 *rank = (u8 *)(row + 1);
    u8 *out = t->sort_column == BY_KEY ? rank : rank_greatest_first(rank, standing.result);
    for (u32 start = 0, end = 0; start <= key.size; start = ++end) {
        while (end < key.size && key.bytes[end] != '\t') end++;
        out = rank_field(out, (Value){key.bytes + start, end - start});
    }
    *row = (Ranked){out - rank, text.size};
    __builtin_memmove(out, text.bytes, text.size);
    answer->ranked.size += size_of_ranked(row);
    answer->count++;
    return true;
}

static bool add_own_groups(Tally *t, Answer *answer, Heap *line) {
    for (u32 next = t->latest_group; next;) {
        const Keyed *entry = at_place(&t->groups, next);
        const Group *group = at_place(&t->groups, group_place(t, next));
        next = entry->next;
        if (!group->count && LENGTH(t->by)) continue;  // Python has taken it.
        Value row = row_of_group(t, line, key_of(entry), group);
        if (t->budget.is_spent || !add_to_answer(t, answer, row)) return false;
    }
    release_heap(&t->groups.heap);
    t->latest_group = 0;
    return true;
}

static bool add_finished_rows(Tally *t, Answer *answer, Value rows) {
    for (const u8 *at = rows.bytes; at < end_of(rows);) {
        Value row = between(at, line_end(at) + 1);
        if (!add_to_answer(t, answer, row)) return false;
        at = end_of(row);
    }
    return true;
}

static bool put_in_order(Tally *t, Run *run, const Answer *answer, Heap *sorting) {
    size_t wanted = MIN(answer->count, t->top);
    const Sortable *rows = sorted_rows(&t->budget, &answer->ranked, answer->count, wanted, sorting);
    return rows && put_sorted(run, rows, wanted);
}

// Put the groups in order among the `finished` rows of others. The tally is of no more use then.
static bool report_groups(Tally *t, Run *run, Value finished) {
    static const u8 nothing[PADDING];
    Value no_key = {nothing, 0};
    if (!LENGTH(t->by) && !group_for(t, no_key, hash_of(&t->groups, 0, no_key))) return false;
    release_slots(&t->groups);
    Answer answer = {0};
    Heap line = {0}, sorting = {0};
    bool fine = add_own_groups(t, &answer, &line) && add_finished_rows(t, &answer, finished) &&
                put_in_order(t, run, &answer, &sorting);
    size_t held = answer.ranked.room + line.room + sorting.room;
    free(answer.ranked.bytes);
    free(line.bytes);
    free(sorting.bytes);
    if (t->budget.is_spent)
        t->budget.owed += held;
    else
        give_back(held);
    return fine;
}
