// Some bytes, and the plain questions about them. Many read a word or a vector past their end.

typedef struct {
    const u8 *bytes;
    u32 size;
} Value;

// A line of a block. Its newline is at `end`.
typedef struct {
    u32 start, end;
} Line;

INLINE u64 word_at(const u8 *bytes) {
    u64 word;
    __builtin_memcpy(&word, bytes, 8);
    return word;
}

INLINE const u8 *line_end(const u8 *at) { return find(at, '\n', '\n'); }

INLINE bool is_digit(u8 byte) { return (u8)(byte - '0') < 10; }
INLINE bool is_letter(u8 byte) { return (u8)((byte | 0x20) - 'a') < 26; }
INLINE u8 lower(u8 byte) { return (u8)(byte - 'A') < 26 ? byte | 0x20 : byte; }

INLINE bool is_capital(u8 byte) { return (u8)(byte - 'A') < 26; }

INLINE bool is_one_of(u8 byte, const char *set) {
    for (; *set; set++)
        if (byte == *set) return true;
    return false;
}

INLINE bool holds_byte(Value value, u8 byte) {
    for (u32 n = 0; n < value.size; n++)
        if (value.bytes[n] == byte) return true;
    return false;
}

// A freestanding compiler makes a call of each `memcmp`, which costs more than these few bytes.
INLINE bool starts_with(const u8 *at, const char *start, u32 size) {
    UNROLLED
    for (u32 n = 0; n < size; n++)
        if (at[n] != (u8)start[n]) return false;
    return true;
}

// Whether the bytes at `at` start with a string constant.
#define STARTS_WITH(at, constant) starts_with(at, constant, sizeof constant - 1)

INLINE const u8 *end_of(Value value) { return value.bytes + value.size; }

INLINE Value between(const u8 *start, const u8 *end) { return (Value){start, end - start}; }

#define ENDS_WITH(value, constant)          \
    ((value).size >= sizeof constant - 1 && \
     STARTS_WITH(end_of(value) - (sizeof constant - 1), constant))

// End a text that has been written, so that `find` stops there.
INLINE Value ended(u8 *start, u8 *end) {
    *end = '\n';
    return between(start, end);
}

// The first bytes of a value, at most eight, as a word.
INLINE u64 first_word(Value value) { return word_at(value.bytes) & first_bytes_mask(value.size); }

// Words that are alike but for letter case are alike when folded, and so are a few others.
#define FOLDED(word) ((word) | CASE_BITS)

// Whether two values of one size are the same.
INLINE bool same(Value a, Value b) {
    for (; a.size > 8; a.bytes += 8, b.bytes += 8, a.size -= 8)
        if (word_at(a.bytes) != word_at(b.bytes)) return false;
    return first_word(a) == first_word((Value){b.bytes, a.size});
}

INLINE Value trimmed(Value value) {
    if (LIKELY(!value.size || (*value.bytes != ' ' && end_of(value)[-1] != ' '))) return value;
    while (value.size && value.bytes[value.size - 1] == ' ') value.size--;
    while (value.size && *value.bytes == ' ') {
        value.bytes++;
        value.size--;
    }
    return value;
}

#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

static int text_order(Value a, Value b) {
    int order = __builtin_memcmp(a.bytes, b.bytes, MIN(a.size, b.size));
    return order ? ORDER(order, 0) : ORDER(a.size, b.size);
}

INLINE bool is_ascii(Value line) {
    u8 all = 0;
    u64 all_words = 0;
    u32 at = 0;
    for (; at + 8 <= line.size; at += 8) all_words |= word_at(line.bytes + at);
    for (; at < line.size; at++) all |= line.bytes[at];
    return !((all_words | all) & HIGH_BITS);
}
