// One JSON object, as json_values.py reads it: a recursive descent that checks all of it.
//
// Each byte is passed once. An object is handed back if it is not valid, and also if Python might
// find another value for a name: one is there twice, or lies in a string, or a key is beyond ASCII.

#define MOST_DEPTH 200
#define BYTE_ORDER_MARK "\xEF\xBB\xBF"  // which Python takes off the start of a value

typedef struct {
    Keys keys;
    const u8 *inert;
    u8 *scratch;
    bool spans_lines;  // Then the text ends in a NUL and a newline, and not at the first newline.
    u64 spelled;       // the names that were found just as they are spelled
    u64 doubted;       // those that a key beyond ASCII might be
    u64 entered;       // those whose `steps` count
    u64 steps[MOST_NAMES];  // a bit for each dot in the name that a key has led to
} Json;

// The names whose first `offset` bytes are the path to an object, and those that are so letter for
// letter, with one key for each dot.
typedef struct {
    u64 alive, spelled;
    u32 offset;
} Path;

static void prepare_json(Json *json, Plan plan, const u8 *inert) {
    prepare_keys(&json->keys, plan);
    json->inert = inert;
    TAKE_UNSET(plan, json->scratch, SCRATCH + PADDING);
}

INLINE const u8 *skip_blanks(const u8 *at) {
    while (UNLIKELY(*at <= ' ') && (*at == ' ' || *at == '\t')) at++;
    return at;
}

RARE const u8 *skip_lines_of_blanks(const u8 *at) {
    for (;; at += WIDTH) {
        Vector part;
        __builtin_memcpy(&part, at, WIDTH);
        u32 index = first_flag((Vector)((part != ' ') & (part != '\n') & (part != '\t')));
        if (index < WIDTH) return at + index;
    }
}

INLINE const u8 *skip_white(const Json *json, const u8 *at) {
    if (LIKELY(*at > ' ')) return at;
    if (*at == ' ' && at[1] > ' ') return at + 1;
    return json->spans_lines ? skip_lines_of_blanks(at) : skip_blanks(at);
}

// The value of four hex digits, or more than 0xFFFF.
INLINE u32 hex_at(const u8 *at) {
    u32 code = 0;
    for (int n = 0; n < 4; n++) {
        u8 letter = lower(at[n]) - 'a';
        if (!is_digit(at[n]) && letter >= 6) return ~0u;
        code = 16 * code + (is_digit(at[n]) ? at[n] - '0' : 10 + letter);
    }
    return code;
}

// What a backslash and this letter stand for, or 0.
INLINE u8 escaped_byte(u8 letter) {
    switch (letter) {
        case '"':
        case '\\':
        case '/':
            return letter;
        case 'b':
            return '\b';
        case 'f':
            return '\f';
        case 'n':
            return '\n';
        case 'r':
            return '\r';
        case 't':
            return '\t';
        default:
            return 0;
    }
}

// Each of the next functions gives the end of what it has read, or NULL.

INLINE const u8 *skip_string(const u8 *at, bool *has_escape) {
    for (at = find(at + 1, '"', '\\'); *at != '"'; at = find(at + 2, '"', '\\')) {
        if (*at == '\n') return NULL;
        bool is_sound = at[1] == 'u' ? hex_at(at + 2) <= 0xFFFF : escaped_byte(at[1]);
        if (!is_sound) return NULL;
        *has_escape = true;
    }
    return at + 1;
}

INLINE const u8 *skip_digits(const u8 *at) {
    if (!is_digit(*at)) return NULL;
    while (is_digit(*at)) at++;
    return at;
}

INLINE const u8 *skip_scalar(const u8 *at) {
    if (STARTS_WITH(at, "true") || STARTS_WITH(at, "null")) return at + 4;
    if (STARTS_WITH(at, "false")) return at + 5;
    if (*at == '-') at++;
    at = *at == '0' ? at + 1 : skip_digits(at);
    if (at && *at == '.') at = skip_digits(at + 1);
    if (at && lower(*at) == 'e') at = skip_digits(at[1] == '+' || at[1] == '-' ? at + 2 : at + 1);
    return at;
}

static const u8 *read_container(Json *json, const u8 *at, Path path, u32 depth);

INLINE const u8 *skip_value(Json *json, const u8 *at, u32 depth, bool *has_escape) {
    if (*at == '"') return skip_string(at, has_escape);
    return *at == '{' || *at == '[' ? read_container(json, at, (Path){0}, depth) : skip_scalar(at);
}

// The character that an escape stands for, or two of them if they are a pair of surrogates.
INLINE Character escape_at(const u8 *at, const u8 *end) {
    enum { HIGH_SURROGATE = 0xD800, LOW_SURROGATE = 0xDC00, HALF = 0x3FF };
    if (at[1] != 'u') return (Character){escaped_byte(at[1]), 2};
    u32 first = hex_at(at + 2);
    bool may_pair = (first & ~HALF) == HIGH_SURROGATE && at + 6 < end && STARTS_WITH(at + 6, "\\u");
    u32 second = may_pair ? hex_at(at + 8) : 0;
    if ((second & ~HALF) != LOW_SURROGATE) return (Character){first, 6};
    return (Character){0x10000 + ((first & HALF) << 10 | (second & HALF)), 12};
}

// The next character of a string, whether or not it is escaped.
INLINE Character spelled_at(const u8 *at, const u8 *end) {
    if (*at == '\\') return escape_at(at, end);
    return *at > 0x7F ? character_at(at) : (Character){*at, 1};
}

// Escapes that stand for what would have to be cleaned are left to Python.
static Value unescape_json(const u8 *inert, u8 *scratch, Value value) {
    const u8 *at = value.bytes;
    const u8 *end = at + value.size;
    u8 *out = scratch;
    while (at < end) {
        Character next = spelled_at(at, end);
        at += next.size;
        u32 symbol = next.symbol;
        if (symbol > 0x7F ? !is_inert(inert, symbol) : is_hidden(symbol)) return (Value){0};
        out = put_character(out, symbol);
    }
    return ended(scratch, out);
}

// The living names that a key of some size could complete or lead on.
INLINE u64 candidates_for(const Json *json, Path path, u32 key_size) {
    u32 end = path.offset + key_size;
    return end < 64 ? path.alive & json->keys.step_ends[end] : 0;
}

// Sort the living names into those that a key completes and those that it leads on. False in doubt.
INLINE bool match_key(Json *json, Value key, Path path, u64 *completed, Path *inner) {
    u32 end = path.offset + key.size;
    for (u64 left = candidates_for(json, path, key.size); left; left &= left - 1) {
        u32 n = __builtin_ctzll(left);
        u64 bit = 1ull << n;
        Value name = json->keys.names[n];
        Value part = {name.bytes + path.offset, key.size};
        if (FOLDED(first_word(key)) != FOLDED(first_word(part))) continue;
        bool is_same = same(key, part);
        if (!is_same && !same_but_for_case(key.bytes, part.bytes, key.size)) continue;
        u64 steps = json->entered & bit ? json->steps[n] : 0;
        if (steps >> end & 1) return false;
        json->steps[n] = steps | 1ull << end;
        json->entered |= bit;
        bool is_last_step = end == name.size;
        bool is_spelled =
            is_same && path.spelled & bit && (key.size == name.size || !holds_byte(key, '.'));
        if (is_last_step) {
            *completed |= bit;
            if (is_spelled) json->spelled |= bit;
        } else {
            inner->alive |= bit;
            if (is_spelled) inner->spelled |= bit;
        }
    }
    inner->offset = end + 1;
    return true;
}

// Whether a string, which starts with this byte, may hold an object.
INLINE bool may_hold_object(u8 first) {
    return first == '{' || first == '\\' || first <= ' ' || first > 0x7F;
}

// Read the value of a key in an object or array that some names lead into.
INLINE const u8 *read_member(Json *json, Value key, const u8 *at, Path path, u32 depth) {
    Keys *keys = &json->keys;
    u64 completed = 0;
    Path inner = {0};
    bool has_escape = false;
    if (!match_key(json, key, path, &completed, &inner)) return NULL;
    bool is_nested = *at == '{' || *at == '[';
    if (inner.alive && *at == '"' && may_hold_object(at[1])) return NULL;
    const u8 *end = is_nested ? read_container(json, at, inner, depth)
                              : skip_value(json, at, depth, &has_escape);
    if (!completed || !end) return end;
    if (UNLIKELY(STARTS_WITH(at, "\"" BYTE_ORDER_MARK))) return NULL;
    Value value = *at == '"' ? between(at + 1, end - 1) : between(at, end);
    if (STARTS_WITH(at, "null")) value.size = 0;
    for (u64 left = completed; left; left &= left - 1) keys->values[__builtin_ctzll(left)] = value;
    keys->found |= completed;
    if (has_escape || is_nested) keys->escaped |= completed;
    if (is_nested) keys->nested |= completed;
    if (*at == '-' || is_digit(*at)) keys->exact |= completed;
    return end;
}

// Read a key that has an escape or is beyond ASCII.
RARE const u8 *read_odd_key(Json *json, const u8 *at, u64 alive, Value *key) {
    bool has_escape = false;
    const u8 *end = skip_string(at, &has_escape);
    if (!end || !alive) return end;
    *key = between(at + 1, end - 1);
    json->doubted |= alive;
    if (key->size > SCRATCH) return NULL;
    if (has_escape) *key = unescape_json(json->inert, json->scratch, *key);
    return key->bytes ? end : NULL;
}

// Read a key and its colon.
INLINE const u8 *read_key(Json *json, const u8 *at, u64 alive, Value *key) {
    if (UNLIKELY(*at != '"')) return NULL;
    const u8 *end = at + 1;
    for (u32 index = WIDTH; index == WIDTH; end += index) {
        Vector part;
        __builtin_memcpy(&part, end, WIDTH);
        index = first_flag((Vector)((part == '"') | (part == '\\') | ((SignedVector)part < ' ')));
    }
    *key = between(at + 1, end);
    if (UNLIKELY(*end++ != '"')) {
        Value odd_key = *key;
        end = read_odd_key(json, at, alive, &odd_key);
        if (!end) return NULL;
        *key = odd_key;
    }
    if (UNLIKELY(*end != ':')) {
        end = skip_white(json, end);
        if (*end != ':') return NULL;
    }
    return skip_white(json, end + 1);
}

// Read an object or an array, whose keys are 0, 1 and so on.
static const u8 *read_container(Json *json, const u8 *at, Path path, u32 depth) {
    u8 closer = *at == '{' ? '}' : ']';
    u8 index_digits[NUMBER_BYTES + 8];
    if (++depth > MOST_DEPTH) return NULL;
    at = skip_white(json, at + 1);
    if (*at == closer) return at + 1;
    if (closer == ']') path.spelled = 0;
    for (u32 index = 0;; index++) {
        Value key = {0};
        bool has_escape;
        if (closer == '}') at = read_key(json, at, path.alive, &key);
        if (UNLIKELY(!at)) return NULL;
        if (closer == ']' && path.alive)
            key = between(index_digits, put_digits(index_digits, index));
        bool may_match = candidates_for(json, path, key.size);
        at = may_match ? read_member(json, key, at, path, depth)
                       : skip_value(json, at, depth, &has_escape);
        if (UNLIKELY(!at)) return NULL;
        if (*at != ',') at = skip_white(json, at);
        if (*at != ',') return *at == closer ? at + 1 : NULL;
        at = skip_white(json, at + 1);
    }
}

// Read an object, and find the values of the names in it.
INLINE const u8 *read_values(Json *json, const u8 *at) {
    Keys *keys = &json->keys;
    forget_values(keys);
    json->spelled = json->doubted = json->entered = 0;
    const u8 *end = read_container(json, at, (Path){keys->all, keys->all, 0}, 0);
    return UNLIKELY(json->doubted & keys->doubtable & ~json->spelled) ? NULL : end;
}

// Read an object that ends its line, and give the place of the newline. NULL to hand it back.
INLINE const u8 *read_object(Json *json, const u8 *at) {
    const u8 *end = read_values(json, at);
    if (!end) return NULL;
    end = skip_blanks(end);
    return *end == '\n' ? end : NULL;
}
