// Whole numbers in decimal. Each function that writes one gives the end of it.

#define NUMBER_BYTES 21  // with a TAB

static const u64 powers_of_ten[] = {1ull,
                                    10ull,
                                    100ull,
                                    1000ull,
                                    10000ull,
                                    100000ull,
                                    1000000ull,
                                    10000000ull,
                                    100000000ull,
                                    1000000000ull,
                                    10000000000ull,
                                    100000000000ull,
                                    1000000000000ull,
                                    10000000000000ull,
                                    100000000000000ull,
                                    1000000000000000ull,
                                    10000000000000000ull,
                                    100000000000000000ull,
                                    1000000000000000000ull};

// Exactly `count` digits.
INLINE u8 *put_padded(u8 *out, u64 number, u32 count) {
    for (u32 n = count; n--; number /= 10) out[n] = '0' + number % 10;
    return out + count;
}

INLINE u8 *put_digits(u8 *out, u64 number) {
    u32 count = 1;
    for (u64 rest = number; rest >= 10; rest /= 10) count++;
    return put_padded(out, number, count);
}

// A number and a TAB.
INLINE u8 *put_number(u8 *out, u64 number) {
    out = put_digits(out, number);
    *out = '\t';
    return out + 1;
}

INLINE u8 *put_signed(u8 *out, bool negative, u64 number) {
    if (negative && number) *out++ = '-';
    return put_digits(out, number);
}

// A point and `places` digits, without trailing zeros.
INLINE u8 *put_fraction(u8 *out, u64 fraction, u32 places) {
    if (!fraction) return out;
    *out = '.';
    out = put_padded(out + 1, fraction, places);
    while (out[-1] == '0') out--;
    return out;
}

INLINE u64 rounded_quotient(u64 dividend, u64 divisor) {
    u64 quotient = dividend / divisor;
    u64 rest = dividend % divisor;
    return quotient + (2 * rest > divisor || (2 * rest == divisor && quotient % 2));
}

// Mark by its high bit each byte of a word that is over nine.
INLINE u64 over_nine(u64 digits) { return ((digits + EACH_BYTE(0x80 - 10)) | digits) & HIGH_BITS; }

// The value of 1 to 8 digits. Anything else among them sets a bit in `bad`.
INLINE u64 digits_at(const u8 *bytes, u32 count, u64 *bad) {
    u64 digits = (word_at(bytes) ^ EACH_BYTE('0')) << (64 - 8 * count);
    *bad |= over_nine(digits);
    // Each step joins neighbours into lanes that are twice as wide.
    u64 even_bytes = 0x00FF00FF00FF00FF;
    u64 even_pairs = 0x0000FFFF0000FFFF;
    u64 twos = (digits * (1 + (10 << 8)) >> 8) & even_bytes;
    u64 fours = (twos * (1 + (100 << 16)) >> 16) & even_pairs;
    return fours * (1 + (10000ull << 32)) >> 32;
}
