// The groups of a tally, as lines that native_groups.py reads.

static size_t room_for_cell(const Tally *t, u32 kind, const Cell *cell) {
    if (kind != DISTINCT) return (kind == PERCENTILE ? cell->count + 1 : 2) * LONGEST_DECIMAL;
    size_t room = LONGEST_DECIMAL;
    for (u32 next = cell->latest; next;) {
        const Keyed *member = at_place(&t->groups, next);
        room += 1 + member->size;
        next = member->next;
    }
    return room;
}

static u8 *put_members(u8 *out, const Tally *t, const Cell *cell) {
    for (u32 next = cell->latest; next;) {
        const Keyed *member = at_place(&t->groups, next);
        *out++ = '\t';
        __builtin_memmove(out, member + 1, member->size);
        out += member->size;
        next = member->next;
    }
    return out;
}

static u8 *put_series(u8 *out, const Tally *t, const Cell *cell) {
    for (u32 next = cell->latest; next;) {
        const Series *series = at_place(&t->groups, next);
        for (u32 n = 0; n < series->count; n++) {
            *out++ = '\t';
            out = put_total(out, total_of(series->values[n]));
        }
        next = series->before;
    }
    return out;
}

// Write a line with a cell's count, and then its values.
static u8 *put_cell(u8 *out, const Tally *t, u32 kind, const Cell *cell) {
    out = put_digits(out, cell->count);
    if (kind == DISTINCT) {
        out = put_members(out, t, cell);
    } else if (kind == PERCENTILE) {
        out = put_series(out, t, cell);
    } else if (cell->count) {
        *out++ = '\t';
        out = put_total(out, cell->total);
    }
    *out++ = '\n';
    return out;
}

// Write a line with a group's count and key, and then its cells. It is left with no count.
static bool export_group(const Tally *t, Run *run, Value key, Group *group) {
    size_t room = LONGEST_DECIMAL + key.size;
    for (u32 n = 0; n < LENGTH(t->stores); n++)
        room += room_for_cell(t, t->stores[n].kind, group->cells + n);
    if (!make_room(run, room)) return false;
    u8 *out = put_number(run->out, group->count);
    __builtin_memmove(out, key.bytes, key.size);
    out += key.size;
    *out++ = '\n';
    for (u32 n = 0; n < LENGTH(t->stores); n++)
        out = put_cell(out, t, t->stores[n].kind, group->cells + n);
    wrote(run, out);
    group->count = 0;
    return true;
}

static bool export_all(Tally *t, Run *run) {
    for (u32 next = t->latest_group; next;) {
        const Keyed *entry = at_place(&t->groups, next);
        if (!export_group(t, run, key_of(entry), at_place(&t->groups, group_place(t, next))))
            return false;
        next = entry->next;
    }
    return true;
}

// Export the groups that have these keys, which are lines.
static bool export_some(Tally *t, Run *run, Value keys) {
    for (const u8 *at = keys.bytes; at < end_of(keys);) {
        Value key = between(at, line_end(at));
        u32 group = group_for(t, key, hash_of(&t->groups, 0, key));
        if (!group || !export_group(t, run, key, at_place(&t->groups, group))) return false;
        at = end_of(key) + 1;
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
