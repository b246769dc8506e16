// Select TAB-separated rows by a table of comparisons, each of which jumps forwards.
//
// A comparison runs on all the rows that have reached it, with few branches that depend on them.
// Integers of up to 16 digits, and the first 8 bytes of a text, are compared as machine words.

#define OVERREAD 16  // bytes after a value that the quick comparisons may load

// How two values are ordered, as in conditions.py.
enum { AS_INTEGERS_OR_BYTES, AS_BYTES, AS_TEXT, AS_DECIMALS };
#define UNORDERED 2  // beside -1, 0 and 1

typedef struct {
    u32 left, right;   // fields, from 1; a `right` of 0 is the literal
    u32 offset, size;  // of the literal
    u32 ordering;
    // The next comparison. Just past the table selects, and further does not.
    union {
        struct {
            u32 if_less, if_equal, if_greater, if_unordered;
        };
        u32 jump[4];
    };
} Comparison;

typedef struct {
    Comparison *comparisons;
    const u8 *literals;
    const u32 *marks;  // If there are two, each row is kept, and gets that for no or that for yes.
} Fields;

static void prepare_fields(Fields *fields, Plan plan) {
    fields->literals = table_in(plan, "literals");
    fields->marks = table_in(plan, "marks");
    Plan comparisons = part_of(plan, "comparisons");
    fields->comparisons = new_rows(comparisons, sizeof *fields->comparisons);
    FILL(fields->comparisons, comparisons, left);
    FILL(fields->comparisons, comparisons, right);
    FILL(fields->comparisons, comparisons, offset);
    FILL(fields->comparisons, comparisons, size);
    FILL(fields->comparisons, comparisons, ordering);
    FILL(fields->comparisons, comparisons, if_less);
    FILL(fields->comparisons, comparisons, if_equal);
    FILL(fields->comparisons, comparisons, if_greater);
    FILL(fields->comparisons, comparisons, if_unordered);
}

INLINE u64 separators(const u8 *text, u32 size, u32 at) {
    u8 spare[CHUNK];
    return any_of(load(readable(text, size, at, spare)), '\t', '\n', '\n');
}

INLINE Value field(const u8 *text, u32 size, Line row, u32 number) {
    u32 at = row.start;
    u32 start = at;
    u64 ends = separators(text, size, at);
    if (number > 1) {
        u32 skip = number - 2;
        while ((u32)__builtin_popcountll(ends) <= skip) {
            skip -= __builtin_popcountll(ends);
            at += CHUNK;
            if (at > row.end) return (Value){text + row.end, 0};
            ends = separators(text, size, at);
        }
        ends = without_lowest(ends, skip);
        start = at + __builtin_ctzll(ends) + 1;
        if (UNLIKELY(start > row.end)) return (Value){text + row.end, 0};
        ends &= ends - 1;
    }
    while (!ends) {
        at += CHUNK;
        ends = separators(text, size, at);
    }
    return (Value){text + start, at + __builtin_ctzll(ends) - start};
}

// If `value` is an integer, give its sign and leave its digits, without leading zeros.
static bool strip_integer(Value *value, int *sign) {
    const u8 *at = value->bytes;
    const u8 *end = at + value->size;
    if (at < end && (*at == '-' || *at == '+')) at++;
    if (at == end) return false;
    for (const u8 *digit = at; digit < end; digit++)
        if (*digit < '0' || *digit > '9') return false;
    while (at < end && *at == '0') at++;
    *sign = at == end ? 0 : *value->bytes == '-' ? -1 : 1;
    *value = (Value){at, end - at};
    return true;
}

RARE int any_order(Value a, Value b) {
    Value x = a;
    Value y = b;
    int x_sign, y_sign;
    if (!strip_integer(&x, &x_sign) || !strip_integer(&y, &y_sign)) return text_order(a, b);
    if (x_sign != y_sign) return ORDER(x_sign, y_sign);
    return x_sign * (x.size != y.size ? ORDER(x.size, y.size) : text_order(x, y));
}

// The byte that an escaped value starts with. Its spelling is taken off the value.
INLINE u8 take_byte(Value *value) {
    bool is_escape = *value->bytes == '\\';
    u8 byte = is_escape ? unescaped(value->bytes[1]) : *value->bytes;
    u32 size = is_escape ? 2 : 1;
    value->bytes += size;
    value->size -= size;
    return byte;
}

static int unescaped_order(Value a, Value b) {
    while (a.size && b.size) {
        u8 x = take_byte(&a);
        u8 y = take_byte(&b);
        if (x != y) return ORDER(x, y);
    }
    return ORDER(a.size, b.size);
}

INLINE u32 size_before_point(Value number) {
    u32 size = 0;
    while (size < number.size && number.bytes[size] != '.') size++;
    return size;
}

// Order two decimals that have no needless sign or zero.
INLINE int decimal_order(Value a, Value b) {
    if (!a.size || !b.size) return UNORDERED;
    int sign = *a.bytes == '-' ? -1 : 1;
    if ((*a.bytes == '-') != (*b.bytes == '-')) return sign;
    u32 a_whole = size_before_point(a);
    u32 b_whole = size_before_point(b);
    if (a_whole != b_whole) return sign * ORDER(a_whole, b_whole);
    for (u32 n = 0; n < MIN(a.size, b.size); n++)
        if (a.bytes[n] != b.bytes[n]) return sign * ORDER(a.bytes[n], b.bytes[n]);
    return sign * ORDER(a.size, b.size);
}

INLINE int64_t short_integer(Value value, u64 *bad) {
    u32 minus = *value.bytes == '-';
    u32 count = value.size - minus;
    if (UNLIKELY(!count || count > 16)) {
        *bad = true;
        return 0;
    }
    const u8 *digits = value.bytes + minus;
    u64 number = digits_at(digits, count > 8 ? count - 8 : count, bad);
    if (count > 8) number = number * 100000000 + digits_at(digits + count - 8, 8, bad);
    u64 all_ones_if_negative = -(u64)minus;
    return (number ^ all_ones_if_negative) + minus;
}

INLINE int quick_text_order(Value a, Value b) {
    u32 shared = MIN(a.size, b.size);
    u64 x = __builtin_bswap64(first_word((Value){a.bytes, shared}));
    u64 y = __builtin_bswap64(first_word((Value){b.bytes, shared}));
    if (UNLIKELY((shared > 8) & (x == y))) return text_order(a, b);
    int order = 2 * ORDER(x, y) + ORDER(a.size, b.size);
    return ORDER(order, 0);
}

// The flags are constants, so each kind gets a loop of its own.
INLINE void compare(const Fields *fields, Comparison test, const Run *run, const Line *rows,
                    const u16 *chosen, u32 count, u16 next[], bool is_text, bool two_fields) {
    const u8 *text = run->text;
    u32 size = run->size;
    Value right = {fields->literals + test.offset, test.size};
    u64 bad_literal = 0;
    int64_t y = short_integer(right, &bad_literal);
    for (u32 n = 0; n < count; n++) {
        Line row = rows[chosen[n]];
        Value left = field(text, size, row, test.left);
        if (two_fields) right = field(text, size, row, test.right);
        u64 bad = row.end + OVERREAD > size;
        int order = 0;
        if (is_text && !bad) order = quick_text_order(left, right);
        if (!is_text && !bad) {
            int64_t x = short_integer(left, &bad);
            if (two_fields) y = short_integer(right, &bad);
            order = ORDER(x, y);
            bad |= two_fields ? 0 : bad_literal;
        }
        if (UNLIKELY(bad)) order = any_order(left, right);
        next[chosen[n]] = test.jump[1 + order];
    }
}

// Compare by what the values stand for.
static void compare_values(const Fields *fields, Comparison test, const Run *run, const Line *rows,
                           const u16 *chosen, u32 count, u16 next[]) {
    Value right = {fields->literals + test.offset, test.size};
    for (u32 n = 0; n < count; n++) {
        Line row = rows[chosen[n]];
        Value left = field(run->text, run->size, row, test.left);
        if (test.right) right = field(run->text, run->size, row, test.right);
        int order =
            test.ordering == AS_TEXT ? unescaped_order(left, right) : decimal_order(left, right);
        next[chosen[n]] = test.jump[1 + order];
    }
}

// Compare with a decimal literal that is not negative. Of two such with as many whole digits, the
// order is that of their bytes.
static void compare_decimals(const Fields *fields, Comparison test, const Run *run,
                             const Line *rows, const u16 *chosen, u32 count, u16 next[]) {
    Value right = {fields->literals + test.offset, test.size};
    u32 right_whole = size_before_point(right);
    for (u32 n = 0; n < count; n++) {
        Line row = rows[chosen[n]];
        Value left = field(run->text, run->size, row, test.left);
        int order;
        if (UNLIKELY(row.end + CHUNK > run->size || !left.size || *left.bytes == '-')) {
            order = decimal_order(left, right);
        } else {
            u32 whole = find(left.bytes, '.', '\t') - left.bytes;
            order =
                whole == right_whole ? quick_text_order(left, right) : ORDER(whole, right_whole);
        }
        next[chosen[n]] = test.jump[1 + order];
    }
}

INLINE bool has_unsigned_literal(const Fields *fields, Comparison test) {
    return !test.right && test.size && fields->literals[test.offset] != '-';
}

INLINE u32 rows_at(const u16 next[], u32 count, u32 step, u16 chosen[]) {
    u32 found = 0;
    for (u32 n = 0; n < count; n++) {
        chosen[found] = n;
        found += next[n] == step;
    }
    return found;
}

static bool select_rows(const Fields *fields, Run *run, const Line *rows, u32 count) {
    u16 next[BATCH] = {0}, chosen[BATCH];
    u32 steps = LENGTH(fields->comparisons);
    for (u32 step = 0; step < steps; step++) {
        Comparison test = fields->comparisons[step];
        u32 found = rows_at(next, count, step, chosen);
        if (test.ordering == AS_DECIMALS && has_unsigned_literal(fields, test))
            compare_decimals(fields, test, run, rows, chosen, found, next);
        else if (test.ordering >= AS_TEXT)
            compare_values(fields, test, run, rows, chosen, found, next);
        else if (test.ordering == AS_BYTES)
            compare(fields, test, run, rows, chosen, found, next, true, false);
        else if (test.right)
            compare(fields, test, run, rows, chosen, found, next, false, true);
        else
            compare(fields, test, run, rows, chosen, found, next, false, false);
    }
    if (LENGTH(fields->marks)) {
        for (u32 n = 0; n < count; n++)
            if (!put_marked(run, rows[n], fields->marks[next[n] == steps])) return false;
        return true;
    }
    u32 found = rows_at(next, count, steps, chosen);
    for (u32 n = 0; n < found; n++)
        if (!put_line(run, rows[chosen[n]])) return false;
    return true;
}
