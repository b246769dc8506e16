// Rows in the forms that programs read, as forms.py writes them. Each byte is passed a few times.

enum { AS_LINES, AS_TSV, AS_CSV, AS_JSON };

typedef struct {
    u32 field;                   // from 1
    u32 is_number;               // so that JSON has it without quotes, where it can
    u32 before_at, before_size;  // of what is written before it
} Shown;

typedef struct {
    u32 form;
    u32 reach;     // the last field that is read
    u32 run_mark;  // the field that is 1 where a run of records starts, or 0
    Shown *shown;  // as lines: the line, and then each field that may name its source
    const u8 *texts;
    Line *fields;
} Print;

static void prepare_print(Print *p, Plan plan) {
    p->form = number_in(plan, "form");
    p->reach = number_in(plan, "reach");
    p->run_mark = number_in(plan, "run_mark");
    p->texts = table_in(plan, "texts");
    Plan shown = part_of(plan, "shown");
    p->shown = new_rows(shown, sizeof *p->shown);
    FILL(p->shown, shown, field);
    FILL(p->shown, shown, is_number);
    FILL(p->shown, shown, before_at);
    FILL(p->shown, shown, before_size);
    TAKE_UNSET(plan, p->fields, p->reach + 1);
}

// Find the fields of a row, as far as the reach. Those that it lacks are empty.
INLINE void find_fields(Print *p, const Run *run, Line row) {
    u32 start = row.start;
    u32 number = 1;
    for (u32 at = row.start; number <= p->reach && start <= row.end; at += CHUNK) {
        u64 ends = separators(run->text, run->size, at);
        for (; ends && number <= p->reach && start <= row.end; ends &= ends - 1) {
            u32 end = at + __builtin_ctzll(ends);
            p->fields[number++] = (Line){start, end};
            start = end + 1;
        }
    }
    while (number <= p->reach) p->fields[number++] = (Line){row.end, row.end};
}

INLINE Value value_in(const Run *run, Line place) {
    return (Value){run->text + place.start, place.end - place.start};
}

INLINE u8 *put_bytes(u8 *out, const void *bytes, u32 size) {
    for (u32 n = 0; n < size; n++) out[n] = ((const u8 *)bytes)[n];
    return out + size;
}

// Whether a value is a number as JSON spells one. Its field ends in a byte that is none of these.
INLINE bool is_json_number(Value value) {
    bool starts_well = *value.bytes == '-' || is_digit(*value.bytes);
    return starts_well && skip_scalar(value.bytes) == value.bytes + value.size;
}

// Whether a spreadsheet would run a value: it starts as a formula does, and is no signed number.
INLINE bool is_formula(Value value) {
    const u8 *at = value.bytes;
    const u8 *end = at + value.size;
    if (*at == '\\') return at[1] == 't' || at[1] == 'r';
    if (*at != '+' && *at != '-') return *at == '=' || *at == '@';
    if (value.size == 1) return *at == '+';
    u32 digits = 0;
    for (at++; is_digit(*at); at++) digits++;
    if (*at == '.')
        for (at++; is_digit(*at); at++) digits++;
    if (lower(*at) == 'e') at = skip_digits(at[1] == '+' || at[1] == '-' ? at + 2 : at + 1);
    return !digits || at != end;
}

// Whether a value has any of three bytes, or a control character.
INLINE bool holds_special(const Run *run, Line place, u8 a, u8 b, u8 c) {
    u8 spare[CHUNK];
    for (u32 at = place.start; at < place.end; at += CHUNK) {
        Chunk chunk = load(readable(run->text, run->size, at, spare));
        u64 special = any_of(chunk, a, b, c) | controls(chunk);
        if (special && at + __builtin_ctzll(special) < place.end) return true;
    }
    return false;
}

RARE bool needs_quotes(Value value) {
    while (value.size) {
        u8 byte = take_byte(&value);
        if (byte == '"' || byte == ',' || byte == '\n' || byte == '\r') return true;
    }
    return false;
}

INLINE u8 *put_csv(u8 *out, const Run *run, Line place, bool is_alone) {
    Value value = value_in(run, place);
    bool is_plain = !holds_special(run, place, '"', ',', '\\');
    bool is_quoted = is_plain ? is_alone && !value.size : needs_quotes(value);
    if (is_quoted) *out++ = '"';
    if (value.size && is_formula(value)) *out++ = '\'';
    if (is_plain) out = put_copy(out, run, place.start, place.end);
    while (!is_plain && value.size) {
        u8 byte = take_byte(&value);
        if (byte == '"') *out++ = '"';
        *out++ = byte;
    }
    if (is_quoted) *out++ = '"';
    return out;
}

// A row's escapes are JSON's too, so only quotes and other control characters need one.
INLINE u8 *put_json(u8 *out, const Run *run, Line place, bool is_number) {
    Value value = value_in(run, place);
    if (!value.size) return put_bytes(out, "null", 4);
    if (is_number && is_json_number(value)) return put_copy(out, run, place.start, place.end);
    *out++ = '"';
    bool is_plain = !holds_special(run, place, '"', '"', '"');
    if (is_plain) out = put_copy(out, run, place.start, place.end);
    for (u32 n = 0; !is_plain && n < value.size; n++) {
        u8 byte = value.bytes[n];
        if (byte == '"') *out++ = '\\';
        if (byte < ' ')
            out = put_hex(put_bytes(out, "\\u", 2), byte, 4);
        else
            *out++ = byte;
    }
    *out++ = '"';
    return out;
}

INLINE bool print_values(const Print *p, Run *run) {
    size_t room = 2;
    u32 count = LENGTH(p->shown);
    for (const Shown *shown = p->shown; shown < p->shown + count; shown++)
        room += shown->before_size + 6 * (size_t)value_in(run, p->fields[shown->field]).size + 4;
    if (!make_room(run, room)) return false;
    u8 *out = run->out;
    for (const Shown *shown = p->shown; shown < p->shown + count; shown++) {
        Line place = p->fields[shown->field];
        out = put_bytes(out, p->texts + shown->before_at, shown->before_size);
        if (p->form == AS_TSV)
            out = put_copy(out, run, place.start, place.end);
        else if (p->form == AS_CSV)
            out = put_csv(out, run, place, count == 1);
        else
            out = put_json(out, run, place, shown->is_number);
    }
    if (p->form == AS_JSON) *out++ = '}';
    end_row(run, out + 1);
    return true;
}

// The end of the first line of a value.
INLINE u32 end_of_first_line(const u8 *text, Line value) {
    u32 at = value.start;
    while (at < value.end && !(text[at] == '\\' && text[at + 1] == 'n'))
        at += text[at] == '\\' ? 2 : 1;
    return at;
}

INLINE bool print_line(Run *run, Line label, Line line) {
    if (!make_room(run, (size_t)label.end - label.start + line.end - line.start + 4)) return false;
    u8 *out = run->out;
    if (label.end > label.start)
        out = put_bytes(put_unescaped(out, run, label.start, label.end), " | ", 3);
    end_row(run, put_unescaped(out, run, line.start, line.end) + 1);
    return true;
}

INLINE bool print_record(const Print *p, Run *run) {
    if (p->run_mark && run->text[p->fields[p->run_mark].start] == '1') {
        if (!make_room(run, 3)) return false;
        wrote(run, put_bytes(run->out, "--\n", 3));
    }
    Line rest = p->fields[p->shown->field];
    Line label = {0};
    for (u32 n = 1; n < LENGTH(p->shown) && label.start == label.end; n++)
        label = p->fields[p->shown[n].field];
    if (label.start == label.end) return print_line(run, label, rest);
    while (rest.start <= rest.end) {
        u32 end = end_of_first_line(run->text, rest);
        if (!print_line(run, label, (Line){rest.start, end})) return false;
        rest.start = end + 2;
    }
    return true;
}

static bool print_rows(Print *p, Run *run, const Line *rows, u32 count) {
    for (u32 n = 0; n < count; n++) {
        find_fields(p, run, rows[n]);
        if (!(p->form == AS_LINES ? print_record(p, run) : print_values(p, run))) return false;
    }
    return true;
}
