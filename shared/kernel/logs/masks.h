// The pattern of a message or a path, as masks.py makes it.
//
// The first line is copied out, with spaces after it. Each of three passes then copies it on, and
// stops only at the words that may vary or at the stars. None reads a byte more than a few times.

#define LONGEST_MASKED (16 << 10)  // A longer line is handed back.
#define LONGEST_KNOWN 15           // letters
#define KNOWN_SLOTS 512

enum { LEADER = 1, FOLLOWER = 2, ENDING = 4 };

// A word that masks.py lists, with a bit for each list that has it.
typedef struct {
    u8 letters[LONGEST_KNOWN];
    u8 lists;
} Known;

typedef struct {
    const Known *known;
    const u8 *slots;  // a hash table of indexes in `known`, from 1
    u8 *texts[2];
    u64 *separators, *suspects;  // a bit for each byte of the line
} Masker;

INLINE u32 slot_of(Value word) { return first_word(word) * SCATTER >> 32 & (KNOWN_SLOTS - 1); }

static void prepare_masker(Masker *masker, Plan plan) {
    if (!LENGTH(plan.words)) return;
    masker->known = table_in(plan, "known");
    masker->slots = table_in(plan, "slots");
    TAKE_UNSET(plan, masker->texts[0], LONGEST_MASKED + 2 * PADDING);
    TAKE_UNSET(plan, masker->texts[1], LONGEST_MASKED + 2 * PADDING);
    TAKE_UNSET(plan, masker->separators, LONGEST_MASKED / CHUNK + 2);
    TAKE_UNSET(plan, masker->suspects, LONGEST_MASKED / CHUNK + 2);
}

INLINE bool is_listed(const Masker *masker, Value word, u32 list) {
    if (word.size >= LONGEST_KNOWN) return false;
    for (u32 slot = slot_of(word); masker->slots[slot]; slot = (slot + 1) % KNOWN_SLOTS) {
        const Known *known = masker->known + masker->slots[slot] - 1;
        bool is_whole = !known->letters[word.size];
        if (is_whole && same(word, (Value){known->letters, word.size})) return known->lists & list;
    }
    return false;
}

// These three take a byte or a vector of them.
#define IS_SEPARATOR(x)                                                                        \
    (((x) == ' ') | ((x) == '"') | ((x) == '\'') | (((x) | 1) == ')') | ((x) == ',') |         \
     ((x) == ';') | (((x) | 1) == '=') | ((x) == '>') | (((x) | 0x20) == '{') | ((x) == '|') | \
     (((x) | 0x20) == '}'))
#define IS_RARE_SIGN(x) (((x) < ' ') | ((x) == '@') | ((x) == '\\') | ((x) == 0x7F))
#define IS_SIGN(x) ((((x) >= '0') & ((x) <= '9')) | IS_RARE_SIGN(x))

INLINE bool is_in_label(u8 byte) { return is_letter(byte) || byte == '_'; }

// Copy the bytes from `at` to `end`. A vector after them is spoiled.
INLINE u8 *put_span(u8 *out, const u8 *at, const u8 *end) {
    u8 *out_end = out + (end - at);
    do {
        __builtin_memcpy(out, at, WIDTH);
        out += WIDTH;
        at += WIDTH;
    } while (at < end);
    return out_end;
}

// Copy out the first line of a text, with a space for each TAB. It has no bytes if it is too long.
INLINE Value first_line_of(Masker *masker, Value text) {
    const u8 *at = text.bytes;
    const u8 *end = end_of(text);
    while (at < end && is_one_of(*at, " \t\n")) at++;
    u8 *line = masker->texts[0];
    u32 size = 0;
    for (u32 taken = WIDTH; taken == WIDTH && at + size < end; size += taken) {
        if (size >= LONGEST_MASKED) return (Value){0};
        Vector part;
        __builtin_memcpy(&part, at + size, WIDTH);
        taken = first_flag((Vector)(part == '\n'));
        part ^= (Vector)(part == '\t') & ('\t' ^ ' ');
        __builtin_memcpy(line + size, &part, WIDTH);
    }
    size = MIN(size, end - at);
    __builtin_memset(line + size, ' ', CHUNK + 1);
    return trimmed((Value){line, size});
}

// Flag the separators of a line, and the bytes without which no word varies. Both flag its end.
INLINE void flag_bytes(Masker *masker, Value line) {
    for (u32 n = 0; n <= line.size / CHUNK; n++) {
        Chunk bytes = load(line.bytes + n * CHUNK);
        Chunk next = load(line.bytes + n * CHUNK + 1);
        Chunk separators, suspects;
        EACH_PART (i) {
            Vector x = bytes.part[i];
            Vector from_dot_to_nine = (Vector)((Vector)(x - '.') <= '9' - '.');
            Vector last_dashes = (Vector)((x == '-') & (next.part[i] == ']'));
            separators.part[i] = (Vector)IS_SEPARATOR(x);
            suspects.part[i] = from_dot_to_nine | last_dashes | (Vector)IS_RARE_SIGN(x);
        }
        masker->separators[n] = mask_of(separators);
        masker->suspects[n] = mask_of(suspects);
    }
    masker->suspects[line.size / CHUNK] |= 1ull << line.size % CHUNK;
}

// The first flagged place from `at` on. There must be one.
INLINE u32 next_flagged(const u64 *flags, u32 at) {
    u64 rest = flags[at / CHUNK] >> at % CHUNK;
    if (LIKELY(rest)) return at + __builtin_ctzll(rest);
    u32 n = at / CHUNK + 1;
    while (!flags[n]) n++;
    return n * CHUNK + __builtin_ctzll(flags[n]);
}

// The place after the last flagged one before `at`, or 0.
INLINE u32 after_last_flagged(const u64 *flags, u32 at) {
    u32 n = at / CHUNK;
    u64 before = flags[n] & first_bits(at % CHUNK);
    while (!before && n) before = flags[--n];
    return before ? (n + 1) * CHUNK - __builtin_clzll(before) : 0;
}

// The word that has the byte at `at`. After a slash it runs on over any equals signs.
INLINE Value word_around(const Masker *masker, const u8 *line, u32 at) {
    const u8 *start = line + after_last_flagged(masker->separators, at);
    const u8 *end = line + next_flagged(masker->separators, at);
    if (UNLIKELY(*end == '=') && holds_byte(between(line + at, end), '/'))
        while (*end == '=') end = line + next_flagged(masker->separators, end + 1 - line);
    return between(start, end);
}

static bool varies(const Masker *masker, Value word) {
    const u8 *dot = NULL;
    u32 dot_count = 0;
    for (const u8 *at = word.bytes; at < end_of(word); at++) {
        if (IS_SIGN(*at) || (*at == '/' && (at == word.bytes || word.size > 3))) return true;
        if (*at != '.') continue;
        dot = at;
        dot_count++;
    }
    if (dot_count > 1) return !ENDS_WITH(word, "Exception") && !ENDS_WITH(word, "Error");
    return dot && is_listed(masker, between(dot + 1, end_of(word)), ENDING);
}

// Where a word that varies does so: after any label such as `port:`.
INLINE const u8 *after_label(Value word) {
    const u8 *start = word.bytes;
    while (*start == ':') start++;
    const u8 *at = start;
    while (is_in_label(*at)) at++;
    if (at - start < 3 || (*at != ':' && *at != '.')) return start;
    const u8 *mark = at;
    while (at < end_of(word) && *at == *mark) at++;
    return (*mark == ':' ? *at != '/' : at - mark > 1) ? at : start;
}

// Where it stops varying: before any label such as `:Failed`.
INLINE const u8 *before_label(Value word) {
    const u8 *end = end_of(word);
    const u8 *at = end;
    while (at > word.bytes && is_in_label(at[-1])) at--;
    if (end - at < 3 || at == word.bytes || at[-1] != ':') return end;
    return at[-2] == ':' ? at - 2 : at - 1;
}

INLINE Value mask_words(Masker *masker, u8 *output, Value line) {
    const u8 *done = line.bytes;
    u8 *out = output;
    flag_bytes(masker, line);
    for (u32 at = 0; (at = next_flagged(masker->suspects, at)) < line.size;) {
        bool has_digit = is_digit(line.bytes[at]);
        Value word = word_around(masker, line.bytes, at);
        at = end_of(word) - line.bytes;
        bool is_dash = word.size == 1 && *word.bytes == '-';
        while (word.size && is_one_of(end_of(word)[-1], ".:!?")) word.size--;
        if (!has_digit && !is_dash && !varies(masker, word)) continue;
        out = put_span(out, done, after_label(word));
        *out++ = '*';
        done = before_label(word);
    }
    return ended(output, put_span(out, done, end_of(line)));
}

// Where the name of a day or a month starts that stands before `end`, or NULL.
INLINE const u8 *leader_before(const Masker *masker, Value text, const u8 *limit, const u8 *end) {
    if (end == limit || end[-1] != ' ') return NULL;
    while (end > limit && end[-1] == ' ') end--;
    if (end > limit && end[-1] == ',') end--;
    const u8 *start = end;
    while (start > limit && (u8)(start[-1] - 'a') < 26) start--;
    if (start == limit || !is_capital(*--start)) return NULL;
    if (start > text.bytes && !IS_SEPARATOR(start[-1])) return NULL;
    return is_listed(masker, between(start, end), LEADER) ? start : NULL;
}

// Where a star starts, with what belongs before it. That is no earlier than `limit`.
INLINE const u8 *start_of_star(const Masker *masker, Value text, const u8 *limit, const u8 *star) {
    if (star - text.bytes > 1 && STARTS_WITH(star - 2, " <")) return star - 1;
    const u8 *first = leader_before(masker, text, limit, star);
    if (!first) return star;
    const u8 *second = leader_before(masker, text, limit, first);
    return second ? second : first;
}

// Pass over the units and the like that follow a star.
INLINE const u8 *skip_followers(const Masker *masker, const u8 *at) {
    while (*at == ' ') {
        const u8 *end = at + 1;
        while (is_letter(*end)) end++;
        if (is_one_of(*end, "_=-") || !is_listed(masker, between(at + 1, end), FOLLOWER)) break;
        at = end;
    }
    return at;
}

INLINE Value widen_stars(const Masker *masker, u8 *output, Value text) {
    const u8 *done = text.bytes;
    u8 *out = output;
    for (const u8 *star; *(star = find(done, '*', '*')) == '*';) {
        out = put_span(out, done, start_of_star(masker, text, done, star));
        *out++ = '*';
        done = skip_followers(masker, star + 1);
    }
    return ended(output, put_span(out, done, end_of(text)));
}

// Pass over the stars that follow one, with only joints between them.
INLINE const u8 *skip_stars(const u8 *end) {
    for (const u8 *at = end; is_one_of(*at, " ,;:=|-*"); at++)
        if (*at == '*') end = at + 1;
    return end;
}

// The same, but also over brackets that hold only stars, or nothing.
INLINE const u8 *skip_run(const u8 *end) {
    for (;;) {
        end = skip_stars(end);
        const u8 *opening = *end == ' ' ? end + 1 : end;
        if (*opening != '(' && *opening != '[') return end;
        const u8 *closing = opening[1] == '*' ? skip_stars(opening + 2) : opening + 1;
        if (*closing != (*opening == '(' ? ')' : ']')) return end;
        end = closing + 1;
    }
}

INLINE Value join_stars(u8 *output, Value text) {
    const u8 *done = text.bytes;
    u8 *out = output;
    for (const u8 *star; *(star = find(done, '*', '*')) == '*';) {
        const u8 *kept = star;
        while (kept - done > 1 && STARTS_WITH(kept - 2, "  ")) kept--;
        out = put_span(out, done, kept);
        *out++ = '*';
        done = skip_run(star + 1);
        while (STARTS_WITH(done, "  ")) done++;
    }
    return between(output, put_span(out, done, end_of(text)));
}

// The pattern of a line that `first_line_of` has given. It lasts until the next line is.
static Value pattern_of_line(Masker *masker, Value line) {
    Value masked = mask_words(masker, masker->texts[1], line);
    Value widened = widen_stars(masker, masker->texts[0], masked);
    return join_stars(masker->texts[1], widened);
}

INLINE bool is_varying_segment(Value segment) {
    const u8 *at = segment.bytes;
    const u8 *end = end_of(segment);
    bool is_short = segment.size == 2 || segment.size == 3;
    if (is_short && *at == 'v' && is_digit(at[1]) && is_digit(end[-1])) return false;
    while (at < end && !IS_SIGN(*at)) at++;
    return at < end;
}

INLINE u8 *put_masked_path(u8 *out, Value path) {
    for (const u8 *at = path.bytes;; at++) {
        const u8 *end = MIN(find(at, '/', '/'), end_of(path));
        if (is_varying_segment(between(at, end)))
            *out++ = '*';
        else
            out = put_span(out, at, end);
        if (end == end_of(path)) return out;
        *out++ = '/';
        at = end;
    }
}

// The method and the path of a request. It has no bytes if they are too long.
static Value route_of(Masker *masker, Value method, Value path, bool is_masked) {
    if (method.size + path.size >= LONGEST_MASKED) return (Value){0};
    path = ended(masker->texts[0], masker->texts[0] + first_line_of(masker, path).size);
    u8 *out = masker->texts[1];
    if (method.size) out = put_span(out, method.bytes, end_of(method));
    *out++ = ' ';
    out = is_masked ? put_masked_path(out, path) : put_span(out, path.bytes, end_of(path));
    return between(masker->texts[1], out);
}
