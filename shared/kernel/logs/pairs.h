// The key=value pairs of a line, as pairs.py reads them. It stops looking once it has every name.

// The end of a key: the first blank, equals sign, quote or newline.
INLINE const u8 *end_of_key(const u8 *at) {
    for (;; at += WIDTH) {
        Vector part;
        __builtin_memcpy(&part, at, WIDTH);
        u32 index = first_flag((Vector)((part == ' ') | (part == '\t') | (part == '=') |
                                        (part == '"') | (part == '\n')));
        if (index < WIDTH) return at + index;
    }
}

INLINE const u8 *end_of_word(const u8 *at) { return find(at, ' ', '\t'); }

// The quote that closes a value, or else the end of the line.
INLINE const u8 *closing_quote(const u8 *at, bool *has_escape) {
    for (at = find(at, '"', '\\'); *at == '\\'; at = find(at, '"', '\\')) {
        at += at[1] == '\n' ? 1 : 2;
        *has_escape = true;
    }
    return at;
}

// The single quote that closes a value, or NULL. One between two letters closes nothing.
static const u8 *closing_apostrophe(const u8 *at) {
    at = find(at, '\'', '\'');
    while (*at == '\'' && is_letter(at[-1]) && is_letter(at[1])) at = find(at + 1, '\'', '\'');
    return *at == '\'' && is_one_of(at[1], "\n \t,;)") ? at : NULL;
}

// The size of the key and the equals sign that a text starts with, or 0.
INLINE u32 first_key_size(const u8 *at) {
    const u8 *end = *at == '"' ? find(at + 1, '"', '\\') : end_of_key(at);
    if (*at == '"') return *end == '"' && end > at + 1 && end[1] == '=' ? end + 2 - at : 0;
    return end > at && *end == '=' ? end + 1 - at : 0;
}

// Whether a line has an odd number of quotes with no backslash before them.
INLINE bool has_odd_quote(Value line) {
    u64 odd = 0;
    u64 after_backslash = 0;
    for (u32 at = 0; at < line.size; at += CHUNK) {
        Chunk chunk = load(line.bytes + at);
        u64 in_line = line.size - at >= CHUNK ? ~0ull : first_bits(line.size - at);
        u64 backslashes = equal(chunk, '\\');
        odd ^= equal(chunk, '"') & ~(backslashes << 1 | after_backslash) & in_line;
        after_backslash = backslashes >> 63;
    }
    return __builtin_popcountll(odd) & 1;
}

INLINE void offer_pair(Keys *keys, Value key, Value value, bool has_escape) {
    if (key.size > 63) return;
    for (u64 left = keys->of_size[key.size] & ~keys->found; left; left &= left - 1) {
        u32 n = __builtin_ctzll(left);
        u64 bit = 1ull << n;
        Value name = keys->names[n];
        if (FOLDED(first_word(key)) != FOLDED(first_word(name))) continue;
        if (!same(key, name) && !same_but_for_case(key.bytes, name.bytes, key.size)) continue;
        keys->values[n] = value;
        keys->found |= bit;
        keys->from_pairs |= bit;
        if (has_escape) keys->escaped |= bit;
    }
}

static Value without_punctuation(Value value) {
    if (value.size && is_one_of(value.bytes[value.size - 1], ",;")) value.size--;
    u8 last = value.size ? value.bytes[value.size - 1] : 0;
    u8 opener = last == ')' ? '(' : last == ']' ? '[' : last == '}' ? '{' : 0;
    if (opener && !holds_byte(value, opener)) value.size--;
    return value;
}

typedef struct {
    const u8 *end;  // of the text, which a blank or the newline is at or just before
    bool is_prose;
    bool has_pair;
} Pairs;

// Read the value that starts at `at`, and give its end. NULL to hand the record back.
INLINE const u8 *take_value(Keys *keys, Pairs *pairs, Value key, const u8 *at) {
    bool has_escape = false;
    const u8 *closing = NULL;
    if (*at == '"') {
        closing = closing_quote(at + 1, &has_escape);
        if (*closing != '"') return NULL;
    } else if (UNLIKELY(*at == '\'')) {
        closing = closing_apostrophe(at + 1);
        if (closing && first_key_size(at + 1)) return NULL;
    }
    Value value = closing ? between(at + 1, closing) : between(at, end_of_word(at));
    const u8 *end = closing ? closing + 1 : at + value.size;
    if (UNLIKELY(end > pairs->end)) return NULL;
    if (pairs->is_prose) {
        while (key.size && is_one_of(*key.bytes, "([{")) key = (Value){key.bytes + 1, key.size - 1};
        if (!closing) value = without_punctuation(value);
    }
    pairs->has_pair |= key.size > 0;
    offer_pair(keys, key, value, has_escape);
    return end;
}

// Pass a word that has a quote at `quote`. NULL to hand the record back.
RARE const u8 *past_quotes(const Pairs *pairs, const u8 *word, const u8 *quote) {
    bool has_escape = false;
    if (quote > word && !is_one_of(quote[-1], ":([")) return end_of_word(quote);
    const u8 *closing = closing_quote(quote + 1, &has_escape);
    if (*closing != '"') return end_of_word(quote);
    bool is_key = quote == word && closing[1] == '=';
    return is_key || closing >= pairs->end ? NULL : end_of_word(closing);
}

// Take the pairs in one chunk, as far as a space follows each and none has a quote or a TAB.
// Gives the end of those. One look at the bytes serves them all, so no pair waits for the last.
INLINE const u8 *take_plain_pairs(Keys *keys, Pairs *pairs, const u8 *at) {
    Chunk chunk = load(at);
    u64 odd_bytes = any_of(chunk, '"', '\'', '\t') | equal(chunk, '\n');
    u64 spaces = equal(chunk, ' ') & below_lowest(odd_bytes);
    u64 equals_signs = equal(chunk, '=');
    u32 start = 0;
    for (; spaces && equals_signs; spaces &= spaces - 1) {
        u32 sign = __builtin_ctzll(equals_signs);
        u32 end = __builtin_ctzll(spaces);
        if (sign == start || sign > end) break;
        Value key = between(at + start, at + sign);
        offer_pair(keys, key, between(at + sign + 1, at + end), false);
        equals_signs &= ~through_lowest(spaces);
        start = end + 1;
    }
    pairs->has_pair |= start > 0;
    return at + start;
}

// Pass the words that have neither an equals sign nor a quote.
INLINE const u8 *past_plain_words(const u8 *at) {
    const u8 *word = find(at, '=', '"');
    if (*word == '\n') return word;
    while (word > at && word[-1] != ' ' && word[-1] != '\t') word--;
    return word;
}

INLINE bool has_all_pairs(const Keys *keys, const Pairs *pairs) {
    return pairs->has_pair && keys->found == keys->all;
}

// Add the values of the pairs from `at` on to those found. False to hand the record back.
APART bool read_pairs(Keys *keys, Pairs *pairs, const u8 *at) {
    bool has_only_pairs = !pairs->is_prose && *pairs->end == '\n';
    while (!has_all_pairs(keys, pairs)) {
        const u8 *past_plain = has_only_pairs ? take_plain_pairs(keys, pairs, at) : at;
        if (past_plain > at) {
            at = past_plain;
            continue;
        }
        at = pairs->is_prose ? past_plain_words(at) : skip_blanks(at);
        if (at >= pairs->end) break;
        const u8 *end = end_of_key(at);
        if (end >= pairs->end) break;
        if (*end == '=' && end > at)
            at = take_value(keys, pairs, between(at, end), end + 1);
        else if (*end == '"')
            at = past_quotes(pairs, at, end);
        else
            at = *end == '=' ? end_of_word(end) : end;
        if (UNLIKELY(!at)) return false;
        if (*at == ' ') at++;
    }
    return keys->are_ascii || !pairs->has_pair;
}
