// Plain decimals with known units, converted as numbers.py and units.py do it.
//
// Each function writes its result and gives the end of that, or gives NULL to hand the value back.

#define MOST_PLACES 64
#define LONGEST_TERM 19  // of digits and a mark

typedef struct {
    u32 source, kind;
    u32 argument;              // whose meaning depends on the kind
    u32 table_at, table_size;  // of its units, layouts or words
    u32 mark, doubts_mark;     // with doubt, `1.200` is handed back
    u32 latest;                // minute that a time without a year can be
    u32 form;                  // of a time
    u32 is_inherited;          // from the record before, if a record has no value
    u32 is_of_line;            // whether the whole record is converted, in place of a value
} Column;

typedef struct {
    u64 digits;
    u32 whole, places;  // how many of them are before the mark, and after it
    u64 factor;         // of its unit, or 0 if it has none and may not be bare
} Term;

// Read digits, perhaps a mark and more, and a unit. Gives their end, or NULL.
INLINE const u8 *read_term(const Column *column, const u8 *units, const u8 *at, const u8 *end,
                           bool is_exact, Term *term) {
    const u8 *start = at;
    *term = (Term){0};
    while (at < end && is_digit(*at)) term->digits = 10 * term->digits + (*at++ - '0');
    u32 whole = at - start;
    term->whole = whole;
    if (at < end && *at == (is_exact ? '.' : column->mark)) {
        for (at++; at < end && is_digit(*at); term->places++)
            term->digits = 10 * term->digits + (*at++ - '0');
        bool may_be_grouped = term->places == 3 && whole <= 3 && *start != '0';
        if (!term->places || (may_be_grouped && column->doubts_mark && !is_exact)) return NULL;
    }
    if (!whole || whole + term->places > 18) return NULL;
    if (at < end && *at == ' ') at++;
    const u8 *unit = at;
    while (at < end && !is_digit(*at)) at++;
    if (at - unit > 8 || (at > unit && lower(*unit) == 'x') || (at == unit && at < end))
        return NULL;
    u64 word = first_word(between(unit, at));
    for (u32 n = 0; n < column->table_size && !term->factor; n += 16)
        if (word_at(units + n) == word) term->factor = word_at(units + n + 8);
    return term->factor || (!word && !term->digits && at == end) ? at : NULL;
}

INLINE u8 *put_scaled(u8 *out, bool negative, Term term, u32 places) {
    if (term.places > places)
        return put_signed(out, negative,
                          rounded_quotient(term.digits, powers_of_ten[term.places - places]));
    if (places > MOST_PLACES) return NULL;
    out = put_signed(out, negative, term.digits);
    for (u32 n = term.places; term.digits && n < places; n++) *out++ = '0';
    return out;
}

INLINE u8 *put_plain(u8 *out, bool negative, Term term) {
    if (!term.places) return put_signed(out, negative, term.digits);
    u64 unit = powers_of_ten[term.places];
    if (negative && term.digits) *out++ = '-';
    return put_fraction(put_digits(out, term.digits / unit), term.digits % unit, term.places);
}

// The end of a number with a point, without the zeros at its end and any point that is left there.
INLINE u8 *without_last_zeros(u8 *end) {
    while (end[-1] == '0') end--;
    return end[-1] == '.' ? end - 1 : end;
}

// As `put_plain`, for a term with no sign or zero before its digits, which are copied from `start`.
INLINE u8 *put_as_written(u8 *out, const u8 *start, Term term) {
    __builtin_memcpy(out, start, LONGEST_TERM);
    out[term.whole] = '.';
    return without_last_zeros(out + term.whole + 1 + term.places);
}

// Copy a bare number of at most eight bytes, with no sign or zero before it, and perhaps a point.
INLINE u8 *put_short_number(u8 *out, const Column *column, const u8 *units, Value value) {
    bool takes_bare_numbers = column->table_size && !word_at(units);  // as its first unit is empty
    if (!takes_bare_numbers || value.size > 8 || *value.bytes == '0') return NULL;
    u64 digits = word_at(value.bytes) ^ EACH_BYTE('0');
    u64 non_digits = over_nine(digits) & first_bytes_mask(value.size);
    __builtin_memcpy(out, value.bytes, 8);
    if (!non_digits) return out + value.size;
    u32 whole = __builtin_ctzll(non_digits) / 8;
    u32 places = value.size - whole - 1;
    bool has_one_point = non_digits == lowest(non_digits) && value.bytes[whole] == '.';
    if (!has_one_point || !whole || !places) return NULL;
    bool may_be_grouped = places == 3 && column->doubts_mark;
    if (column->mark != '.' || may_be_grouped) return NULL;
    return without_last_zeros(out + value.size);
}

// A number times its unit, in whole units of 10 to the power of `places`.
INLINE u8 *put_product(u8 *out, bool negative, Term term, u32 places) {
    u64 product;
    places += term.places;
    if (places > 18 || __builtin_mul_overflow(term.digits, term.factor, &product)) return NULL;
    if (places) product = rounded_quotient(product, powers_of_ten[places]);
    return put_signed(out, negative, product);
}

// Terms such as `1m30s`, each a whole number of nanoseconds. Only a lone zero needs no unit.
INLINE u8 *put_duration(u8 *out, const Column *column, const u8 *units, bool negative, Value terms,
                        bool is_exact) {
    const u8 *at = terms.bytes;
    const u8 *end = at + terms.size;
    u64 total = 0, product;
    if (terms.size > 32) return NULL;
    do {
        Term term;
        bool is_first = at == terms.bytes;
        at = read_term(column, units, at, end, is_exact, &term);
        if (!at) return NULL;
        u64 unit = powers_of_ten[term.places];
        if (!term.factor && !is_first) return NULL;
        if (__builtin_mul_overflow(term.digits, term.factor, &product) || product % unit)
            return NULL;
        if (__builtin_add_overflow(total, product / unit, &total)) return NULL;
    } while (at < end);
    bool keeps_fraction = column->argument;
    if (keeps_fraction) return put_plain(out, negative, (Term){.digits = total, .places = 6});
    return put_signed(out, negative, rounded_quotient(total, 1000000));
}
