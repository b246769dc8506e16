// The answer of a tally: each group's statistics in decimal, and the rows in order.

#define LONGEST_DECIMAL 64
#define MEAN_PLACES 6

INLINE bool is_below(Decimal a, Decimal b) {
    return a.whole < b.whole || (a.whole == b.whole && a.fraction < b.fraction);
}

// The value at an index, if they were in order. Pivots are random, so no input makes this slow.
static Decimal select_value(Decimal *values, size_t count, size_t index, u64 seed) {
    for (size_t low = 0, high = count - 1; low < high;) {
        seed = mix(seed + 1, 0x9E3779B97F4A7C15);
        Decimal pivot = values[low + seed % (high - low + 1)];
        ptrdiff_t left = low, right = high;
        while (left <= right) {
            while (is_below(values[left], pivot)) left++;
            while (is_below(pivot, values[right])) right--;
            if (left > right) break;
            Decimal moved = values[left];
            values[left++] = values[right], values[right--] = moved;
        }
        if ((ptrdiff_t)index <= right)
            high = right;
        else if ((ptrdiff_t)index >= left)
            low = left;
        else
            break;
    }
    return values[index];
}

// There is no library to divide 128 bits, so this takes 32 at a time.
static u8 *put_wide(u8 *out, unsigned __int128 number) {
    if (!(number >> 64)) return put_digits(out, number);
    unsigned __int128 quotient = 0;
    u64 rest = 0;
    for (int part = 0; part < 4; part++, number <<= 32) {
        rest = rest << 32 | (u32)(number >> 96);
        quotient = quotient << 32 | rest / 1000000000, rest %= 1000000000;
    }
    return put_padded(put_wide(out, quotient), rest, 9);
}

// Make a number its own size, and say whether it was negative.
INLINE bool take_sign(Wide *whole, u64 *fraction) {
    if (*whole >= 0) return false;
    *whole = *fraction ? -*whole - 1 : -*whole;
    *fraction = *fraction ? ONE - *fraction : 0;
    return true;
}

static u8 *put_decimal(u8 *out, Wide whole, u64 fraction) {
    if (take_sign(&whole, &fraction)) *out++ = '-';
    return put_fraction(put_wide(out, whole), fraction, 18);
}

// Long division, a digit at a time. A mean is no larger than a value, so its whole part fits a
// word.
static u8 *put_mean(u8 *out, const Cell *sum) {
    Wide total = sum->whole;
    u64 fraction = sum->fraction, whole = 0, places = 0, rest = 0;
    bool negative = take_sign(&total, &fraction);
    u8 digits[LONGEST_DECIMAL], *point = put_wide(digits, total);
    u8 *last = put_padded(point, fraction, 18) - 18 + MEAN_PLACES;  // the digit that rounds
    for (u8 *digit = digits; digit <= last; digit++) {
        u64 *quotient = digit < point ? &whole : &places;
        rest = 10 * rest + (*digit - '0');
        *quotient = 10 * *quotient + rest / sum->count, rest %= sum->count;
    }
    bool goes_on = rest || fraction % powers_of_ten[17 - MEAN_PLACES];
    places = rounded_quotient(10 * places + goes_on, 100);
    whole += places / powers_of_ten[MEAN_PLACES], places %= powers_of_ten[MEAN_PLACES];
    if (negative && (whole || places)) *out++ = '-';
    return put_fraction(put_digits(out, whole), places, MEAN_PLACES);
}

// Copy the values of a percentile into the scratch. NULL if there is no room.
static Decimal *gather_series(Tally *t, const Cell *cell) {
    t->scratch.size = 0;
    Decimal *values = (Decimal *)reserve(&t->budget, &t->scratch, cell->count * sizeof *values),
            *out = values;
    for (u32 next = cell->latest; values && next;) {
        const Series *series = at_place(&t->groups, next);
        for (u32 n = 0; n < series->count; n++) *out++ = series->values[n];
        next = series->before;
    }
    return values;
}

static u8 *put_statistic(u8 *out, Tally *t, Statistic statistic, const Cell *cell) {
    if (statistic.kind == DISTINCT) return put_digits(out, cell->count);
    if (!cell->count) return out;
    if (statistic.kind == MEAN) return put_mean(out, cell);
    if (statistic.kind != PERCENTILE) return put_decimal(out, cell->whole, cell->fraction);
    Decimal *values = gather_series(t, cell);
    if (!values) return out;
    u64 rank = (statistic.share * cell->count + statistic.whole - 1) / statistic.whole;
    Decimal found = select_value(values, cell->count, rank - 1, t->groups.seeds[0]);
    return put_decimal(out, found.whole, found.fraction);
}

// Add a group's rank and text to `rows`.
static bool add_ranked(Tally *t, Heap *rows, Heap *line, Value key, const Group *group) {
    u32 statistics = LENGTH(t->statistics);
    u8 *text = reserve(&t->budget, line, key.size + (statistics + 1ull) * LONGEST_DECIMAL),
       *out = text;
    if (!text) return false;
    __builtin_memmove(out, key.bytes, key.size), out += key.size;
    if (LENGTH(t->by)) *out++ = '\t';
    Value sorted = {0};
    for (u32 column = 0; column <= statistics; column++) {
        u8 *start = out;
        out = column ? put_statistic(out, t, t->statistics[column - 1],
                                     group->cells + t->statistics[column - 1].store)
                     : put_digits(out, group->count);
        if (column == t->sort_column) sorted = between(start, out);
        *out++ = column < statistics ? '\t' : '\n';
    }
    size_t text_size = out - text, fields = 1;
    for (u32 n = 0; n < key.size; n++) fields += key.bytes[n] == '\t';
    size_t most =
        sizeof(Ranked) + 2 * LONGEST_DECIMAL + 3 * (size_t)key.size + 12 * fields + text_size;
    Ranked *row = (Ranked *)reserve(&t->budget, rows, most);
    if (!row) return false;
    out = t->sort_column == BY_KEY ? (u8 *)(row + 1) : rank_number((u8 *)(row + 1), sorted);
    for (u32 start = 0, end = 0; start <= key.size; start = ++end) {
        while (end < key.size && key.bytes[end] != '\t') end++;
        out = rank_field(out, (Value){key.bytes + start, end - start});
    }
    *row = (Ranked){out - (u8 *)(row + 1), text_size};
    __builtin_memmove(out, text, text_size);
    rows->size += size_of_ranked(row);
    return !t->budget.refused;
}

static bool put_in_order(Tally *t, Run *run, const Heap *ranked, Heap *sorting) {
    size_t wanted = MIN(t->group_count, t->top);
    const Sortable *rows = sorted_rows(&t->budget, ranked, t->group_count, wanted, sorting);
    return rows && put_sorted(run, rows, wanted);
}

// The tally is of no more use after this.
static bool report_groups(Tally *t, Run *run) {
    static const u8 nothing[PADDING];
    Value no_key = {nothing, 0};
    bool fine = LENGTH(t->by) || group_for(t, no_key, hash_of(&t->groups, 0, no_key));
    Heap ranked = {0}, line = {0}, sorting = {0};
    release_slots(&t->groups);
    for (u32 next = t->latest_group; fine && next;) {
        const Keyed *entry = at_place(&t->groups, next);
        fine = add_ranked(t, &ranked, &line, key_of(entry),
                          at_place(&t->groups, group_place(t, next)));
        next = entry->next;
    }
    if (fine) release_heap(&t->groups.heap), t->latest_group = 0;
    fine = fine && put_in_order(t, run, &ranked, &sorting);
    size_t held = ranked.room + line.room + sorting.room;
    free(ranked.bytes), free(line.bytes), free(sorting.bytes);
    if (t->budget.refused)
        t->budget.refused += held;  // so that Python can tell why
    else
        give_back(held);
    return fine;
}

// Write a cell as native.py reads it, or with no `out` give the room that it needs.
static size_t export_cell(Tally *t, u8 *out, u32 kind, const Cell *cell) {
    size_t size = out ? put_digits(out, cell->count) - out : LONGEST_DECIMAL;
    if (kind == DISTINCT) {
        for (u32 next = cell->latest; next;) {
            const Keyed *member = at_place(&t->groups, next);
            if (out) out[size] = '\t', __builtin_memmove(out + size + 1, member + 1, member->size);
            size += 1 + member->size, next = member->next;
        }
    } else if (!out) {
        size += (kind == PERCENTILE ? cell->count : 1) * LONGEST_DECIMAL;
    } else if (kind == PERCENTILE) {
        for (u32 next = cell->latest; next;) {
            const Series *series = at_place(&t->groups, next);
            for (const Decimal *x = series->values; x < series->values + series->count; x++)
                out[size] = '\t', size = put_decimal(out + size + 1, x->whole, x->fraction) - out;
            next = series->before;
        }
    } else if (cell->count) {
        out[size] = '\t', size = put_decimal(out + size + 1, cell->whole, cell->fraction) - out;
    }
    if (out) out[size] = '\n';
    return size + 1;
}

static bool export_groups(Tally *t, Run *run) {
    for (u32 next = t->latest_group; next;) {
        const Keyed *entry = at_place(&t->groups, next);
        const Group *group = at_place(&t->groups, group_place(t, next));
        size_t room = LONGEST_DECIMAL + entry->size;
        for (u32 n = 0; n < LENGTH(t->stores); n++)
            room += export_cell(t, NULL, t->stores[n].kind, group->cells + n);
        if (!make_room(run, room)) return false;
        u8 *out = put_number(run->out, group->count);
        __builtin_memmove(out, entry + 1, entry->size), out += entry->size;
        *out++ = '\n';
        for (u32 n = 0; n < LENGTH(t->stores); n++)
            out += export_cell(t, out, t->stores[n].kind, group->cells + n);
        wrote(run, out), next = entry->next;
    }
    return true;
}

static bool export_keys(Tally *t, Run *run) {
    for (u32 next = t->latest_group; next;) {
        const Keyed *entry = at_place(&t->groups, next);
        if (!make_room(run, (size_t)entry->size + 1)) return false;
        __builtin_memmove(run->out, entry + 1, entry->size);
        end_row(run, run->out + entry->size + 1);
        next = entry->next;
    }
    return true;
}
