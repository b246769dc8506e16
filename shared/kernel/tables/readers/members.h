// The objects that follow each other in a JSON document, as json_document.py reads them.
//
// The text starts between two of them, and ends in a NUL and PADDING newlines. Each is one pass, or
// two if its text is wanted. At the first thing that is no plain and whole object, the rest is
// handed back.

#define LONGEST_COMPACT (256 << 10)

typedef struct {
    Columns columns;
    Json json;
    u64 unseen;          // Python has to see the first member that has one of these names
    u8 *compact;         // for a member's text, if that is wanted
    bool has_had_value;  // that a later member would inherit
} Members;

static void prepare_members(Members *members, Plan plan) {
    prepare_columns(&members->columns, part_of(plan, "columns"));
    prepare_json(&members->json, part_of(plan, "keys"), table_in(plan, "inert"));
    members->json.spans_lines = true;
    members->unseen = number_in(plan, "unseen");
    if (number_in(plan, "keeps_text"))
        TAKE_UNSET(plan, members->compact, LONGEST_COMPACT + PADDING);
}

// Copy sound JSON without the white space between its parts.
static Value compacted(u8 *scratch, const u8 *at, const u8 *end) {
    u8 *out = scratch;
    while (at < end) {
        if (*at <= ' ') at = skip_lines_of_blanks(at);
        bool has_escape;
        const u8 *next = *at == '"' ? skip_string(at, &has_escape) : at + 1;
        for (u32 done = 0; done < next - at; done += WIDTH)
            __builtin_memcpy(out + done, at + done, WIDTH);
        out += next - at;
        at = next;
    }
    return ended(scratch, out);
}

// Write the row of a member that has been read. One that would inherit a value is left to Python.
INLINE bool put_member(Members *members, Record *record) {
    const Columns *columns = &members->columns;
    if (UNLIKELY(members->json.keys.found & members->unseen)) return false;
    if (members->compact) {
        if (record->end - record->start > LONGEST_COMPACT) return false;
        record->text = compacted(members->compact, record->start, record->end);
    }
    for (u32 n = 0; n < columns->count; n++) {
        const Column *column = columns->each + n;
        Seen found =
            is_untouched(column->kind) ? NOTHING : value_of_key(&members->json, column->source);
        if (!found.value.bytes) found.value = (Value){record->start, 0};
        bool inherits = column->is_inherited && !trimmed(found.value).size;
        if (inherits && (columns->has_heritage || members->has_had_value)) return false;
        members->has_had_value |= column->is_inherited && !inherits;
        if (found.is_in_doubt || !put_column(record, columns, n, found.value, found.is_exact))
            return false;
    }
    end_columns(record);
    return true;
}

// There is always just one gap, from the end of the last member that was taken.
RARE void convert_members(Members *members, Pass *pass) {
    const u8 *done = pass->text;
    members->has_had_value = false;
    while (pass->out_end - pass->out >= LEAST_ROOM || pass->grow(pass)) {
        const u8 *start = skip_white(&members->json, done);
        while (*start == ',') start = skip_white(&members->json, start + 1);
        if (*start != '{') break;
        Record record = {.start = start, .out = pass->out, .out_end = pass->out_end};
        record.end = read_values(&members->json, start);
        if (!record.end || !put_member(members, &record)) break;
        pass->out = record.out;
        done = record.end;
    }
    pass->lines = count_lines(pass->text, done - pass->text);
    hand_back(pass, done - pass->text, pass->size);
}
