// Shorten some bytes and keep their CRC-32, so that zlib has only a few left to go through.
//
// The CRC is a remainder by a polynomial that divides x^300 + x^155 + x^117 + x^89 + 1, and so too
// that with x^128 for x. So a unit of 128 bits may be dropped, if it is
// added to four later ones. That is one pass, with nothing but XOR.

#define KEPT_UNITS 300

typedef u64 Unit __attribute__((vector_size(16), aligned(1), may_alias));

static const u32 distances_ahead[] = {300 - 155, 300 - 117, 300 - 89, 300};

// What the first `dropped` units add to the one at `index`.
INLINE Unit added_to(const Unit *units, u32 index, u32 dropped) {
    Unit sum = {0};
    UNROLLED
    for (int n = 0; n < 4; n++) {
        u32 from = index - distances_ahead[n];
        if (from < dropped) sum ^= units[from];
    }
    return sum;
}

// Give bytes that lead from an empty register to the CRC that `data` leads to from `crc`.
// The data has over KEPT_UNITS, and the scratch as much room.
static Value with_same_crc(u8 *scratch, Value data, u32 crc) {
    const Unit *from = (const Unit *)data.bytes;
    Unit *units = (Unit *)scratch;
    u32 count = data.size / sizeof(Unit);
    u32 dropped = count - KEPT_UNITS;
    units[0] = from[0] ^ (Unit) { ~crc, 0 };
    u32 n = 1;
    for (; n < KEPT_UNITS; n++) units[n] = from[n] ^ added_to(units, n, dropped);
    for (; n < dropped; n++) {
        Unit sum = from[n];
        UNROLLED
        for (int each = 0; each < 4; each++) sum ^= *(units + n - distances_ahead[each]);
        units[n] = sum;
    }
    for (; n < count; n++) units[n] = from[n] ^ added_to(units, n, dropped);
    __builtin_memmove(units + count, from + count, data.size % sizeof(Unit));
    return between((const u8 *)(units + dropped), scratch + data.size);
}
