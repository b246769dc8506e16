// Chunks of 64 bytes, and all that differs between instruction sets. A mask has a bit a byte.

#if defined(WITH_AVX2)
#define INSTRUCTION_SET "avx2"
#define WIDTH 32
#elif defined(__x86_64__)
#define INSTRUCTION_SET "sse2"
#define WIDTH 16
#define NO_LOOK_UP
#elif defined(__aarch64__) && !defined(__AARCH64EB__)
#define INSTRUCTION_SET "neon"
#define WIDTH 16
#else
#error "there is no kernel for this processor"
#endif

#define EACH_BYTE(byte) (0x0101010101010101ull * (byte))  // of a word
#define HIGH_BITS EACH_BYTE(0x80)
#define CASE_BITS EACH_BYTE(0x20)

#define CHUNK 64
#define PADDING (2 * CHUNK)  // that must be readable after the lines that a reader is given
#define EACH_PART(i) \
    UNROLLED         \
    for (int i = 0; i < CHUNK / WIDTH; i++)

typedef u8 Vector __attribute__((vector_size(WIDTH)));
typedef int8_t SignedVector __attribute__((vector_size(WIDTH)));
typedef struct {
    Vector part[CHUNK / WIDTH];
} Chunk;

// Ask for the bytes some way ahead. The processor does that by itself, but not across pages.
INLINE void fetch_ahead(const u8 *at) { __builtin_prefetch((const void *)((uintptr_t)at + 1024)); }

INLINE Chunk load(const u8 *bytes) {
    Chunk chunk;
    EACH_PART (i) __builtin_memcpy(&chunk.part[i], bytes + i * WIDTH, WIDTH);
    return chunk;
}

#if defined(WITH_AVX2)
INLINE u64 mask_of(Chunk flags) {
    u64 high = (u32)_mm256_movemask_epi8((__m256i)flags.part[1]);
    return high << 32 | (u32)_mm256_movemask_epi8((__m256i)flags.part[0]);
}

INLINE Vector look_up(const u8 table[16], Vector nibbles) {
    __m256i twice = _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)table));
    return (Vector)_mm256_shuffle_epi8(twice, (__m256i)nibbles);
}
#elif defined(__x86_64__)
INLINE u64 mask_of(Chunk flags) {
    u64 mask = 0;
    EACH_PART (i) mask |= (u64)_mm_movemask_epi8((__m128i)flags.part[i]) << i * WIDTH;
    return mask;
}

#define look_up(table, nibbles) (nibbles)  // SSE2 has none, and sifts by comparands.
#else
INLINE u64 mask_of(Chunk flags) {
    Vector own_bits = (Vector)vdupq_n_u64(0x8040201008040201);  // of each byte, in a mask
    EACH_PART (i) flags.part[i] &= own_bits;
    Vector *part = flags.part;
    uint8x16_t sums = vpaddq_u8(vpaddq_u8(part[0], part[1]), vpaddq_u8(part[2], part[3]));
    return vgetq_lane_u64(vreinterpretq_u64_u8(vpaddq_u8(sums, sums)), 0);
}

INLINE Vector look_up(const u8 table[16], Vector nibbles) {
    return vqtbl1q_u8(vld1q_u8(table), nibbles);
}
#endif

INLINE u64 without_lowest(u64 mask, u32 count) {
#if defined(WITH_AVX2)
    return _pdep_u64(~0ull << count, mask);
#else
    while (count--) mask &= mask - 1;
    return mask;
#endif
}

// The bits below the lowest of a mask, or all if it has none.
INLINE u64 below_lowest(u64 mask) { return ~mask & (mask - 1); }

// The same with the lowest itself.
INLINE u64 through_lowest(u64 mask) { return mask ^ (mask - 1); }

INLINE u64 lowest(u64 mask) { return mask & -mask; }

// A mask of the first bits, of which there are under 64.
INLINE u64 first_bits(u32 count) { return ~(~0ull << count); }

// A mask of the first bytes of a word, or of all eight. Two shifts, as one could not take all 64.
INLINE u64 first_bytes_mask(u32 count) {
    u32 half = 4 * MIN(count, 8);
    return ~(~0ull << half << half);
}

// The index of the lowest bit, or 63 if there is none.
INLINE u32 lowest_or_last(u64 mask) { return __builtin_ctzll(mask | 1ull << 63); }

// Write where each bit of a mask is, after `count` others, and give the new count. Eight more
// places may be spoiled, as a branch for each bit would cost more.
INLINE u32 add_places(u32 *places, u32 count, u64 mask, u32 base) {
    u32 total = count + __builtin_popcountll(mask);
    for (u32 *place = places + count; mask; place += 8) {
        UNROLLED
        for (int n = 0; n < 8; n++, mask &= mask - 1) place[n] = base + lowest_or_last(mask);
    }
    return total;
}

INLINE u64 any_of(Chunk chunk, u8 a, u8 b, u8 c) {
    EACH_PART (i) {
        Vector part = chunk.part[i];
        chunk.part[i] = (Vector)((part == a) | (part == b) | (part == c));
    }
    return mask_of(chunk);
}

INLINE u64 equal(Chunk chunk, u8 byte) { return any_of(chunk, byte, byte, byte); }

INLINE bool is_zero(Chunk chunk) {
    Vector any = {0};
    EACH_PART (i) any |= chunk.part[i];
#if defined(WITH_AVX2)
    return _mm256_testz_si256((__m256i)any, (__m256i)any);
#elif defined(__x86_64__)
    return _mm_movemask_epi8((__m128i)(any == 0)) == 0xFFFF;
#else
    return !vmaxvq_u32((uint32x4_t)any);
#endif
}

// The control characters, and the bytes beyond ASCII.
INLINE u64 unprintable(Chunk chunk) {
    EACH_PART (i) chunk.part[i] = (Vector)((SignedVector)chunk.part[i] < ' ');
    return mask_of(chunk);
}

INLINE u64 controls(Chunk chunk) {
    EACH_PART (i) chunk.part[i] = (Vector)(chunk.part[i] < ' ');
    return mask_of(chunk);
}

INLINE u64 digits_in(Chunk chunk) {
    EACH_PART (i) chunk.part[i] = (Vector)(chunk.part[i] - '0' < 10);
    return mask_of(chunk);
}

// The index of the first flag that is set, or WIDTH.
INLINE u32 first_flag(Vector flags) {
#if defined(WITH_AVX2)
    return _tzcnt_u32(_mm256_movemask_epi8((__m256i)flags));
#elif defined(__x86_64__)
    return __builtin_ctz(_mm_movemask_epi8((__m128i)flags) | 1 << WIDTH);
#else
    u64 nibbles = vget_lane_u64(vreinterpret_u64_u8(vshrn_n_u16((uint16x8_t)flags, 4)), 0);
    return nibbles ? __builtin_ctzll(nibbles) / 4 : WIDTH;
#endif
}

// The first newline, `a` or `b` from `at` on. A vector must be readable after it.
INLINE const u8 *find(const u8 *at, u8 a, u8 b) {
    for (;; at += WIDTH) {
        Vector part;
        __builtin_memcpy(&part, at, WIDTH);
        u32 index = first_flag((Vector)((part == a) | (part == b) | (part == '\n')));
        if (index < WIDTH) return at + index;
    }
}

// Where a chunk at `at` can be read: in place, or in `spare` if the text ends before it does.
INLINE const u8 *readable(const u8 *text, u32 size, u32 at, u8 spare[CHUNK]) {
    if (!UNLIKELY(at + CHUNK > size)) return text + at;
    // Only a mapped block that has lost its last newline is read past its end.
    if (at >= size) return __builtin_memset(spare, '\n', CHUNK);
    __builtin_memset(spare, 0, CHUNK);
    return __builtin_memmove(spare, text + at, size - at);
}

static u32 count_lines(const u8 *text, u32 size) {
    u8 spare[CHUNK];
    u32 count = 0, at = 0;
    for (; at + CHUNK <= size; at += CHUNK)
        count += __builtin_popcountll(equal(load(text + at), '\n'));
    if (at == size) return count;
    // The last chunk overlaps the one before, if there is one.
    u64 last = at ? equal(load(text + size - CHUNK), '\n') >> (at + CHUNK - size)
                  : equal(load(readable(text, size, 0, spare)), '\n');
    return count + __builtin_popcountll(last);
}
