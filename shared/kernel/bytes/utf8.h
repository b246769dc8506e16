// Characters as Python decodes them: each invalid byte is a lone surrogate.

typedef struct {
    u32 symbol, size;
} Character;

// The line's newline is no continuation byte, so this never reads past it.
static Character character_at(const u8 *at) {
    static const u32 smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    Character invalid = {0xDC00 + *at, 1};
    if (*at < 0xC2 || *at > 0xF4) return invalid;
    u32 size = 2 + (*at >= 0xE0) + (*at >= 0xF0);
    u32 symbol = *at & 0x7F >> size;
    for (u32 n = 1; n < size; n++) {
        if (at[n] >> 6 != 2) return invalid;
        symbol = symbol << 6 | (at[n] & 0x3F);
    }
    bool valid = symbol >= smallest[size] && symbol <= 0x10FFFF && symbol >> 11 != 0xD800 >> 11;
    return valid ? (Character){symbol, size} : invalid;
}

static Character character_before(const u8 *at, u32 available) {
    u32 size = 1;
    while (size < MIN(available, 4) && *(at - size) >> 6 == 2) size++;
    Character found = character_at(at - size);
    return found.size == size ? found : (Character){0xDC00 + at[-1], 1};
}

INLINE u8 *put_character(u8 *out, u32 symbol) {
    u32 more = symbol < 0x80 ? 0 : symbol < 0x800 ? 1 : symbol < 0x10000 ? 2 : 3;
    *out++ = more ? (0xFF80 >> more & 0xFF) | symbol >> 6 * more : symbol;
    while (more--) *out++ = 0x80 | (symbol >> 6 * more & 0x3F);
    return out;
}
