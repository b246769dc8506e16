// DEFLATE (RFC 1951), with the output and the complaints of zlib.
//
// A header or a symbol is taken only if all its bits have come, so decoding can stop at any byte.
// Each yields output or uses up bits, and a header costs at most one filling of the tables.

#define LITERAL_BITS 11  // of a code, that the first look-up takes
#define DISTANCE_BITS 8
#define LENGTH_CODE_BITS 7
#define LONGEST_CODE 15
#define LITERAL_CODES 288
#define DISTANCE_CODES 32
#define LENGTH_CODES 19
#define END_OF_BLOCK 256
#define BITS_AT_ONCE 57
#define COPY_STEP 32  // bytes of a match that are copied at once

// What a code stands for, in one word. From the low end, it has a byte for the number of its bits
// with the extra ones, a byte for the number without them or else for its kind, and its value.
typedef u32 Code;
enum { LITERAL = 0x8000, LONG_CODE = 0x4000, LAST_CODE = 0x2000, BAD_CODE = 0x1000 };
#define NOT_A_LENGTH (LITERAL | LONG_CODE | LAST_CODE | BAD_CODE)

INLINE u32 all_bits_of(Code code) { return code & 0xFF; }
INLINE u32 own_bits_of(Code code) { return code >> 8 & 0xF; }
INLINE u32 value_of_code(Code code) { return code >> 16; }

// The codes that share their first bits have a second table, for all the other bits.
#define TABLE_SIZE(first_bits, codes) \
    ((1 << first_bits) + (codes / 2 << (LONGEST_CODE - first_bits)))

typedef struct {
    enum { AT_HEADER, IN_STORED, IN_CODES } place;
    bool is_last_block, has_fixed_codes;
    u32 stored_left;
    Code *literals, *distances;
    u8 *scratch;  // for checksum.h
} Inflater;

static void prepare_inflater(Inflater *inflater, Plan plan) {
    TAKE_UNSET(plan, inflater->literals, TABLE_SIZE(LITERAL_BITS, LITERAL_CODES));
    TAKE_UNSET(plan, inflater->distances, TABLE_SIZE(DISTANCE_BITS, DISTANCE_CODES));
    TAKE_UNSET(plan, inflater->scratch, number_in(plan, "buffer_bytes"));
}

// At least BITS_AT_ONCE from some bit on.
INLINE u64 bits_at(const u8 *packed, u64 bit) { return word_at(packed + bit / 8) >> bit % 8; }

INLINE u64 low_bits(u64 bits, u32 count) { return bits & ((1ull << count) - 1); }

INLINE u32 take_bits(Inflation *in, u32 count) {
    u32 bits = low_bits(bits_at(in->packed, in->bit), count);
    in->bit += count;
    return bits;
}

// The meanings of symbols: codes with no bits but their extra ones.
typedef Code Meaning(u32 symbol);

static Code as_length_code(u32 symbol) { return symbol << 16; }

static Code as_literal_or_length(u32 symbol) {
    if (symbol < END_OF_BLOCK) return symbol << 16 | LITERAL;
    if (symbol == END_OF_BLOCK) return LAST_CODE;
    u32 index = symbol - END_OF_BLOCK - 1;
    if (index > 28) return BAD_CODE;
    if (index == 28) return 258 << 16;
    if (index < 4) return (3 + index) << 16;
    u32 extra = index / 4 - 1;
    return (3 + ((4 + index % 4) << extra)) << 16 | extra;
}

static Code as_distance(u32 symbol) {
    if (symbol >= 30) return BAD_CODE;
    if (symbol < 2) return (1 + symbol) << 16;
    u32 extra = symbol / 2 - 1;
    return (1 + ((2 + symbol % 2) << extra)) << 16 | extra;
}

INLINE u32 reversed(u32 code, u32 length) {
    code = (code & 0x5555) << 1 | (code >> 1 & 0x5555);
    code = (code & 0x3333) << 2 | (code >> 2 & 0x3333);
    code = (code & 0x0F0F) << 4 | (code >> 4 & 0x0F0F);
    return __builtin_bswap16(code) >> (16 - length);
}

// Find the first code of each length. False if there are too many codes, or too few. There may be
// none, and if `may_be_single` a single one.
static bool number_codes(const u8 *lengths, u32 count, bool may_be_single, u32 firsts[]) {
    u32 counts[LONGEST_CODE + 1] = {0};
    for (u32 symbol = 0; symbol < count; symbol++) counts[lengths[symbol]]++;
    u32 next = 0;
    for (u32 length = 1; length <= LONGEST_CODE; length++) {
        firsts[length] = 2 * next;
        next = 2 * next + counts[length];
    }
    u32 used = count - counts[0];
    return next == 1 << LONGEST_CODE || !used || (may_be_single && used == 1 && counts[1]);
}

// Fill the table for codes of some lengths. False if they make no sound set.
static bool fill_table(Code *table, u32 first_bits, const u8 *lengths, u32 count,
                       Meaning *meaning) {
    u32 next_codes[LONGEST_CODE + 1];
    bool may_be_single = meaning != as_length_code;  // as zlib has it
    if (!number_codes(lengths, count, may_be_single, next_codes)) return false;
    u32 first_size = 1 << first_bits;
    u32 second_size = 1 << (LONGEST_CODE - first_bits);
    for (u32 n = 0; n < first_size; n++) table[n] = BAD_CODE | 1;
    u32 free_place = first_size;
    for (u32 symbol = 0; symbol < count; symbol++) {
        u32 length = lengths[symbol];
        if (!length) continue;
        u32 bits = reversed(next_codes[length]++, length);
        Code code = meaning(symbol) + (length << 8) + length;
        if (length <= first_bits) {
            for (u32 n = bits; n < first_size; n += 1 << length) table[n] = code;
            continue;
        }
        Code *first = table + bits % first_size;
        if (!(*first & LONG_CODE)) {
            *first = free_place << 16 | LONG_CODE;
            free_place += second_size;
        }
        for (u32 n = bits >> first_bits; n < second_size; n += 1 << (length - first_bits))
            table[value_of_code(*first) + n] = code;
    }
    return true;
}

INLINE Code code_at(const Code *table, u32 first_bits, u64 bits) {
    Code code = table[low_bits(bits, first_bits)];
    if (LIKELY(!(code & LONG_CODE))) return code;
    return table[value_of_code(code) + (low_bits(bits, LONGEST_CODE) >> first_bits)];
}

// A code's value, with its extra bits.
INLINE u32 number_at(Code code, u64 bits) {
    return value_of_code(code) + (low_bits(bits, all_bits_of(code)) >> own_bits_of(code));
}

// Each of the next functions reads part of a header, and gives what is wrong with it, or NULL.

static const char *read_stored_header(Inflater *inflater, Inflation *in) {
    in->bit += -in->bit % 8;
    inflater->stored_left = take_bits(in, 16);
    u32 complement = take_bits(in, 16);
    return (inflater->stored_left ^ complement) == 0xFFFF ? NULL : "invalid stored block lengths";
}

static void use_fixed_codes(Inflater *inflater) {
    if (inflater->has_fixed_codes) return;
    u8 lengths[LITERAL_CODES];
    for (u32 n = 0; n < LITERAL_CODES; n++)
        lengths[n] = n < 144 ? 8 : n < 256 ? 9 : n < 280 ? 7 : 8;
    fill_table(inflater->literals, LITERAL_BITS, lengths, LITERAL_CODES, as_literal_or_length);
    __builtin_memset(lengths, 5, DISTANCE_CODES);
    fill_table(inflater->distances, DISTANCE_BITS, lengths, DISTANCE_CODES, as_distance);
    inflater->has_fixed_codes = true;
}

static const char *read_lengths(Inflation *in, const Code *table, u8 *lengths, u32 count) {
    enum { AS_BEFORE = 16, FEW_ZEROS, MANY_ZEROS };
    for (u32 done = 0; done < count && in->bit <= in->end_bit;) {
        Code code = table[low_bits(bits_at(in->packed, in->bit), LENGTH_CODE_BITS)];
        u32 symbol = value_of_code(code);
        in->bit += all_bits_of(code);
        if (symbol < AS_BEFORE) {
            lengths[done++] = symbol;
            continue;
        }
        u32 repeats = symbol == MANY_ZEROS ? 11 + take_bits(in, 7)
                                           : 3 + take_bits(in, symbol == FEW_ZEROS ? 3 : 2);
        if (done + repeats > count || (symbol == AS_BEFORE && !done))
            return "invalid bit length repeat";
        __builtin_memset(lengths + done, symbol == AS_BEFORE ? lengths[done - 1] : 0, repeats);
        done += repeats;
    }
    return NULL;
}

static const char *read_codes(Inflater *inflater, Inflation *in) {
    static const u8 order[] = {16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15};
    u32 literal_count = 257 + take_bits(in, 5);
    u32 distance_count = 1 + take_bits(in, 5);
    u32 length_count = 4 + take_bits(in, 4);
    if (literal_count > 286 || distance_count > 30) return "too many length or distance symbols";
    u8 lengths[LITERAL_CODES + DISTANCE_CODES] = {0};
    for (u32 n = 0; n < length_count; n++) lengths[order[n]] = take_bits(in, 3);
    Code table[1 << LENGTH_CODE_BITS];
    if (!fill_table(table, LENGTH_CODE_BITS, lengths, LENGTH_CODES, as_length_code))
        return "invalid code lengths set";
    const char *damage = read_lengths(in, table, lengths, literal_count + distance_count);
    if (damage) return damage;
    if (!lengths[END_OF_BLOCK]) return "invalid code -- missing end-of-block";
    inflater->has_fixed_codes = false;
    if (!fill_table(inflater->literals, LITERAL_BITS, lengths, literal_count, as_literal_or_length))
        return "invalid literal/lengths set";
    const u8 *others = lengths + literal_count;
    if (!fill_table(inflater->distances, DISTANCE_BITS, others, distance_count, as_distance))
        return "invalid distances set";
    return NULL;
}

// Each of the next functions reads on as far as it can, and says whether its part has ended.

static bool read_header(Inflater *inflater, Inflation *in) {
    enum { STORED, FIXED_CODES, OWN_CODES };
    u64 start = in->bit;
    inflater->is_last_block = take_bits(in, 1);
    u32 kind = take_bits(in, 2);
    const char *damage = NULL;
    if (kind == STORED)
        damage = read_stored_header(inflater, in);
    else if (kind == FIXED_CODES)
        use_fixed_codes(inflater);
    else
        damage = kind == OWN_CODES ? read_codes(inflater, in) : "invalid block type";
    if (in->bit > in->end_bit) {
        in->bit = start;
        return false;
    }
    if (damage) in->damage = damage;
    inflater->place = kind == STORED ? IN_STORED : IN_CODES;
    return !damage;
}

static bool copy_stored(Inflater *inflater, Inflation *in) {
    u32 room = in->at < in->end ? in->end - in->at : 0;
    u32 size = MIN(MIN(inflater->stored_left, room), (in->end_bit - in->bit) / 8);
    __builtin_memmove(in->buffer + in->at, in->packed + in->bit / 8, size);
    in->at += size;
    in->bit += 8 * size;
    inflater->stored_left -= size;
    return !inflater->stored_left;
}

// It may spoil a step after the match.
INLINE void copy_match(u8 *out, u32 distance, u32 length) {
    const u8 *from = out - distance;
    if (LIKELY(distance >= COPY_STEP)) {
        __builtin_memcpy(out, from, COPY_STEP);
        for (u32 done = COPY_STEP; UNLIKELY(done < length); done += COPY_STEP)
            __builtin_memcpy(out + done, from + done, COPY_STEP);
    } else if (distance >= 8) {
        for (u32 done = 0; done < length; done += 8) __builtin_memcpy(out + done, from + done, 8);
    } else {
        for (u32 done = 0; done < length; done++) out[done] = from[done];
    }
}

static bool decode_symbols(const Inflater *inflater, Inflation *in) {
    const Code *literals = inflater->literals;
    const Code *distances = inflater->distances;
    const u8 *packed = in->packed;
    u8 *start = in->buffer;
    u8 *out = start + in->at;
    u8 *end = start + in->end;
    u64 bit = in->bit;
    u64 end_bit = in->end_bit;
    bool has_ended = false;
    // The next code is looked up in the bits that are left over, while more are loaded.
    u64 bits = bits_at(packed, bit);
    Code code = code_at(literals, LITERAL_BITS, bits);
    while (out < end) {
        u32 size = all_bits_of(code);
        if (code & LITERAL) {
            if (UNLIKELY(bit + size > end_bit)) break;
            *out++ = value_of_code(code);
            bit += size;
            code = code_at(literals, LITERAL_BITS, bits >> size);
            bits = bits_at(packed, bit);
            continue;
        }
        if (UNLIKELY(code & NOT_A_LENGTH)) {
            if (bit + size > end_bit) break;
            has_ended = code & LAST_CODE;
            if (!has_ended) in->damage = "invalid literal/length code";
            bit += size;
            break;
        }
        u32 length = number_at(code, bits);
        bits >>= size;
        code = code_at(distances, DISTANCE_BITS, bits);
        size += all_bits_of(code);
        if (UNLIKELY(bit + size > end_bit)) break;
        u32 distance = number_at(code, bits);
        if (UNLIKELY(code & BAD_CODE || distance > out - start)) {
            in->damage =
                code & BAD_CODE ? "invalid distance code" : "invalid distance too far back";
            break;
        }
        bit += size;
        u64 left = bits >> all_bits_of(code);
        bits = bits_at(packed, bit);
        code = code_at(literals, LITERAL_BITS,
                       LIKELY(size <= BITS_AT_ONCE - LONGEST_CODE) ? left : bits);
        copy_match(out, distance, length);
        out += length;
    }
    in->bit = bit;
    in->at = out - start;
    return has_ended;
}

// Unpack until the input or the stream ends, there is damage, or the output has reached its `end`.
// That may be passed by a match and a step.
static void inflate(Inflater *inflater, Inflation *in) {
    while (!in->is_over) {
        if (inflater->place == AT_HEADER && !read_header(inflater, in)) return;
        bool is_stored = inflater->place == IN_STORED;
        if (!(is_stored ? copy_stored(inflater, in) : decode_symbols(inflater, in))) return;
        inflater->place = AT_HEADER;
        in->is_over = inflater->is_last_block;
    }
}
