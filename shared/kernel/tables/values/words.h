// Conversions of values that are no amounts: levels, addresses, and text that is watched.
//
// Each function writes its result and gives the end of that, or gives NULL to hand the value back.

// Look the first letters or digits of a value up, as levels.py does. The table has pairs of words.
INLINE u8 *put_looked_up(u8 *out, const u8 *table, u32 table_size, Value value) {
    u32 size = 0;
    while (size < MIN(value.size, 8) && is_letter(value.bytes[size])) size++;
    if (!size) {
        while (size < value.size && is_digit(value.bytes[size])) size++;
        if (size < value.size) return out;
    }
    u64 key = first_word((Value){value.bytes, size});
    for (u32 n = 0; n < table_size; n += 16) {
        if (word_at(table + n) != FOLDED(key)) continue;
        __builtin_memcpy(out, table + n + 8, 8);
        while (*out) out++;
        break;
    }
    return out;
}

// Whether a value differs from a watched text only in letter case. For each text, the table has its
// size in a word, and then it as it is, in small letters and in capitals.
INLINE bool is_near_miss(const u8 *table, u32 table_size, Value value) {
    for (const u8 *entry = table; entry < table + table_size; entry += 8 + 3 * word_at(entry)) {
        if (word_at(entry) != value.size) continue;
        const u8 *exact = entry + 8;
        const u8 *small = exact + value.size;
        const u8 *capital = small + value.size;
        bool differs = false;
        u32 n = 0;
        for (; n < value.size && (value.bytes[n] == small[n] || value.bytes[n] == capital[n]); n++)
            differs |= value.bytes[n] != exact[n];
        if (differs && n == value.size) return true;
    }
    return false;
}

INLINE u8 *put_hex(u8 *out, u32 number, u32 count) {
    for (u32 n = count; n--; number >>= 4) out[n] = "0123456789abcdef"[number & 15];
    return out + count;
}

// Four numbers with dots between them, and perhaps a port.
static u8 *put_ipv4(u8 *out, const u8 *at, const u8 *end) {
    *out++ = '4';
    for (int part = 0; part < 4; part++) {
        int number;
        if (part && (at == end || *at++ != '.')) return NULL;
        at = read_digits(at, end, 1, 3, &number);
        if (!at || number > 255) return NULL;
        out = put_hex(out, number, 2);
    }
    int port;
    if (at < end && *at == ':') at = read_digits(at + 1, end, 1, 5, &port);
    return at == end ? out : NULL;
}

// The value of a hex digit, or more than 15.
INLINE u32 hex_digit(u8 byte) {
    if (is_digit(byte)) return byte - '0';
    return is_letter(byte) ? lower(byte) - 'a' + 10 : 16;
}

// Groups of hex digits between colons. An address that holds one of IPv4 is handed back.
static u8 *put_ipv6(u8 *out, const u8 *at, const u8 *end) {
    u32 groups[8], count = 0;
    int skip_at = -1;  // the group before which a double colon stands
    if (end - at > 1 && at[0] == ':' && at[1] == ':') {
        skip_at = 0;
        at += 2;
    }
    while (at < end && count < 8) {
        const u8 *start = at;
        u32 group = 0;
        while (at < end && hex_digit(*at) < 16) group = 16 * group + hex_digit(*at++);
        if (at == start || at - start > 4 || group == 0xFFFF) return NULL;
        groups[count++] = group;
        if (at == end) break;
        if (*at++ != ':' || at == end) return NULL;
        if (*at != ':') continue;
        if (skip_at >= 0) return NULL;
        skip_at = count;
        at++;
    }
    if (at < end || (skip_at < 0) != (count == 8)) return NULL;
    *out++ = '6';
    for (int n = 0; n <= (int)count; n++) {
        if (n == skip_at) out = put_hex(out, 0, 4 * (8 - count));
        if (n < (int)count) out = put_hex(out, groups[n], 4);
    }
    return out;
}

// An address as addresses.py spells it.
INLINE u8 *put_address(u8 *out, Value value) {
    u8 *end = put_ipv4(out, value.bytes, value.bytes + value.size);
    return end ? end : put_ipv6(out, value.bytes, value.bytes + value.size);
}
