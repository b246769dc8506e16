// Exact decimals for a tally: a whole part of 64 bits, and 27 places, which hold any printed float.

#define COARSE_PLACES 18
#define FINE_PLACES 9
#define COARSE_ONE 1000000000000000000ull
#define FINE_ONE 1000000000u
#define MOST_WHOLE_DIGITS 19
#define LONGEST_DECIMAL 80  // bytes, as it is printed
#define MEAN_PLACES 6

typedef __int128 Wide __attribute__((aligned(8)));

// It is never negative, so -0.25 is -1 and 0.75.
typedef struct __attribute__((packed, aligned(4))) {
    u64 coarse;  // the first places
    u32 fine;    // and the rest
} Fraction;

typedef struct __attribute__((packed, aligned(4))) {
    i64 whole;
    Fraction fraction;
} Decimal;

// A decimal with room to be a sum.
typedef struct {
    Wide whole;
    Fraction fraction;
} Total;

INLINE Total total_of(Decimal number) { return (Total){number.whole, number.fraction}; }

INLINE bool is_below(Total a, Total b) {
    if (a.whole != b.whole) return a.whole < b.whole;
    if (a.fraction.coarse != b.fraction.coarse) return a.fraction.coarse < b.fraction.coarse;
    return a.fraction.fine < b.fraction.fine;
}

INLINE Total sum_of(Total a, Total b) {
    u32 fine = a.fraction.fine + b.fraction.fine;
    bool fine_carries = fine >= FINE_ONE;
    u64 coarse = a.fraction.coarse + b.fraction.coarse + fine_carries;
    bool coarse_carries = coarse >= COARSE_ONE;
    Fraction fraction = {coarse - coarse_carries * COARSE_ONE, fine - fine_carries * FINE_ONE};
    return (Total){a.whole + b.whole + coarse_carries, fraction};
}

INLINE Total negated(Total number) {
    Fraction fraction = number.fraction;
    if (!fraction.coarse && !fraction.fine) return (Total){-number.whole, fraction};
    bool borrows = fraction.fine;
    Fraction rest = {COARSE_ONE - fraction.coarse - borrows, borrows * FINE_ONE - fraction.fine};
    return (Total){-number.whole - 1, rest};
}

// Read up to `most` digits as the first of that many places. Gives their end.
INLINE const u8 *read_places(const u8 *at, u32 most, u64 *places) {
    u64 digits = 0;
    u32 count = 0;
    for (; count < most && is_digit(at[count]); count++) digits = 10 * digits + (at[count] - '0');
    *places = digits * powers_of_ten[most - count];
    return at + count;
}

// Read a plain decimal that no digit follows. False if it is none, or does not fit.
INLINE bool read_decimal(Value value, Decimal *number) {
    bool is_negative = *value.bytes == '-';
    const u8 *digits = is_negative || *value.bytes == '+' ? value.bytes + 1 : value.bytes;
    const u8 *at = digits;
    u64 whole = 0, coarse = 0, fine = 0;
    for (; is_digit(*at); at++) whole = 10 * whole + (*at - '0');
    if (at == digits || at - digits > MOST_WHOLE_DIGITS || whole > INT64_MAX) return false;
    if (*at == '.' && is_digit(at[1])) {
        at = read_places(at + 1, COARSE_PLACES, &coarse);
        if (UNLIKELY(is_digit(*at))) at = read_places(at, FINE_PLACES, &fine);
    }
    Total total = {whole, {coarse, fine}};
    if (is_negative) total = negated(total);
    *number = (Decimal){total.whole, total.fraction};
    return at == end_of(value);
}

// There is no library to divide 128 bits, so this takes 32 at a time.
static u8 *put_wide(u8 *out, unsigned __int128 number) {
    if (number <= UINT64_MAX) return put_digits(out, number);
    unsigned __int128 quotient = 0;
    u64 rest = 0;
    for (int shift = 96; shift >= 0; shift -= 32) {
        rest = rest << 32 | (u32)(number >> shift);
        quotient = quotient << 32 | rest / FINE_ONE;
        rest %= FINE_ONE;
    }
    return put_padded(put_wide(out, quotient), rest, FINE_PLACES);
}

static u8 *put_total(u8 *out, Total number) {
    if (number.whole < 0) {
        *out++ = '-';
        number = negated(number);
    }
    out = put_wide(out, number.whole);
    if (!number.fraction.fine) return put_fraction(out, number.fraction.coarse, COARSE_PLACES);
    *out++ = '.';
    out = put_padded(out, number.fraction.coarse, COARSE_PLACES);
    out = put_padded(out, number.fraction.fine, FINE_PLACES);
    while (out[-1] == '0') out--;
    return out;
}

// Long division, a digit at a time. A mean is no larger than a value, so its whole part fits a
// word.
static u8 *put_mean(u8 *out, Total sum, u64 count) {
    bool is_negative = sum.whole < 0;
    if (is_negative) sum = negated(sum);
    u8 digits[LONGEST_DECIMAL];
    u8 *point = put_wide(digits, sum.whole);
    put_padded(point, sum.fraction.coarse, COARSE_PLACES);
    u64 whole = 0, places = 0, rest = 0;
    for (const u8 *digit = digits; digit <= point + MEAN_PLACES; digit++) {  // and one that rounds
        u64 *quotient = digit < point ? &whole : &places;
        rest = 10 * rest + (*digit - '0');
        *quotient = 10 * *quotient + rest / count;
        rest %= count;
    }
    u64 later_places = sum.fraction.coarse % powers_of_ten[COARSE_PLACES - MEAN_PLACES - 1];
    bool goes_on = rest || later_places || sum.fraction.fine;
    places = rounded_quotient(10 * places + goes_on, 100);
    whole += places / powers_of_ten[MEAN_PLACES];
    places %= powers_of_ten[MEAN_PLACES];
    if (is_negative && (whole || places)) *out++ = '-';
    return put_fraction(put_digits(out, whole), places, MEAN_PLACES);
}

// The value at an index, if they were in order. Pivots are random, so no input makes this slow.
static Decimal select_value(Decimal *values, ptrdiff_t count, ptrdiff_t index, u64 seed) {
    for (ptrdiff_t low = 0, high = count - 1; low < high;) {
        seed = mix(seed + 1, SCATTER);
        Total pivot = total_of(values[low + seed % (high - low + 1)]);
        ptrdiff_t left = low;
        ptrdiff_t right = high;
        while (left <= right) {
            while (is_below(total_of(values[left]), pivot)) left++;
            while (is_below(pivot, total_of(values[right]))) right--;
            if (left > right) break;
            Decimal moved = values[left];
            values[left++] = values[right];
            values[right--] = moved;
        }
        if (index <= right)
            high = right;
        else if (index >= left)
            low = left;
        else
            break;
    }
    return values[index];
}
