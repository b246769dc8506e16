// Where a line of text names its level, as level_words.py finds it. Each byte is passed once.

#define MOST_TOKENS 8

enum { STRONG, WEAK, LETTER };

typedef struct {
    u8 word[16];  // in capitals
    u8 level[8];
    u8 size, level_size, strength, unused[5];
} LevelWord;

typedef struct {
    const LevelWord *words;  // in the order of the alphabet
    u16 sizes[26];           // for each first letter, a bit for the size of each word
    u16 firsts[26];          // and the index of its first word
} Levels;

// A level in the token at `index`. The rest of the line starts at `end`.
typedef struct {
    const LevelWord *word;
    const u8 *end;
    u32 index;
    bool is_plain;  // whether it could as well be the first word of a sentence
} FoundLevel;

static const u8 priority_levels[][PADDING] = {"FATAL",  "FATAL", "FATAL", "ERROR",  "WARN",
                                              "NOTICE", "INFO",  "DEBUG", "WARNING"};
enum { FATAL = 0, ERROR = 3, WARN, NOTICE, INFO, DEBUG, WARNING };

INLINE Value standard_level(u32 priority) {
    static const u8 sizes[] = {5, 5, 5, 5, 4, 6, 4, 5, 7};
    return (Value){priority_levels[priority], sizes[priority]};
}

static void prepare_levels(Levels *levels, Plan plan) {
    levels->words = table_in(plan, "level_words");
    for (const LevelWord *word = levels->words; word->size; word++) {
        u32 letter = word->word[0] - 'A';
        if (!levels->sizes[letter]) levels->firsts[letter] = word - levels->words;
        levels->sizes[letter] |= 1 << word->size;
    }
}

INLINE Value level_of(const LevelWord *word) {
    return word ? (Value){word->level, word->level_size} : (Value){0};
}

INLINE const u8 *skip_letters(const u8 *at) {
    for (;; at += WIDTH) {
        Vector part;
        __builtin_memcpy(&part, at, WIDTH);
        u32 index = first_flag((Vector)((part | 0x20) - 'a' >= 26));
        if (index < WIDTH) return at + index;
    }
}

// The word that a run of letters is, in any case, or NULL.
INLINE const LevelWord *word_for(const Levels *levels, Value run) {
    u32 letter = lower(*run.bytes) - 'a';
    if (!run.size || run.size > 15 || !(levels->sizes[letter] >> run.size & 1)) return NULL;
    u64 capitals = first_word(run) & ~CASE_BITS;
    for (const LevelWord *word = levels->words + levels->firsts[letter];
         *word->word == 'A' + letter; word++)
        if (word_at(word->word) == capitals && word->size == run.size &&
            (run.size <= 8 || same_but_for_case(word->word, run.bytes, run.size)))
            return word;
    return NULL;
}

// The same for a value that may hold more than letters.
INLINE const LevelWord *whole_word(const Levels *levels, Value value) {
    return skip_letters(value.bytes) >= end_of(value) ? word_for(levels, value) : NULL;
}

INLINE bool has_small_letter(Value letters) {
    for (u32 n = 0; n < letters.size; n++)
        if (!is_capital(letters.bytes[n])) return true;
    return false;
}

// Whether a strong word is meant as a level. The bytes around it are 0 at the edges of its token.
INLINE bool is_set_off(Value run, u8 before, u8 after, bool is_placed) {
    if (!has_small_letter(run)) {
        bool opens = !before || is_one_of(before, "[(<:. ");
        bool closes = !after || is_digit(after) || is_one_of(after, "])>:,[ +/");
        return (opens && closes) || (before == '/' && after == ']');
    }
    if ((!before || before == ',') && (!after || after == ','))
        return is_placed || (!before && after == ',');
    if (before == ':' && is_digit(after)) return true;
    return (!before || is_one_of(before, "[(<:")) && (!after || is_one_of(after, "])>:, "));
}

// The same for a weak word or a letter.
INLINE bool is_marked(Value run, u8 before, u8 after, bool takes_letters) {
    if ((before == '[' && after == ']') || (before == '<' && after == '>'))
        return is_capital(*run.bytes);
    if (before || has_small_letter(run)) return false;
    if (run.size > 1) return run.size == 3 && after == ':';
    return takes_letters && (!after || is_one_of(after, "/,!"));
}

// The byte before a run of letters in a token. Spaces just after an opening bracket are passed.
INLINE u8 byte_before(Value token, const u8 *at) {
    if (at == token.bytes) return 0;
    const u8 *last = at - 1;
    while (last > token.bytes && *last == ' ') last--;
    return last == token.bytes ? *last : at[-1];
}

INLINE FoundLevel level_in_token(const Levels *levels, Value token, u32 index, bool is_placed,
                                 bool takes_letters) {
    const u8 *end = end_of(token);
    for (const u8 *at = token.bytes; at < end; at++) {
        if (!is_letter(*at)) continue;
        Value run = between(at, MIN(skip_letters(at), end));
        at = end_of(run);
        const LevelWord *word = word_for(levels, run);
        if (!word) continue;
        u8 before = byte_before(token, run.bytes);
        u8 after = at < end ? *at : 0;
        bool counts = word->strength == STRONG ? is_set_off(run, before, after, is_placed)
                                               : is_marked(run, before, after, takes_letters);
        u8 joint = word->strength == LETTER ? '/' : ':';
        bool has_more = after == joint && *token.bytes != '[';
        if (counts) return (FoundLevel){word, has_more ? at + 1 : end, index, false};
    }
    return (FoundLevel){0};
}

INLINE bool is_separator(u8 byte) { return byte == ' ' || byte == '\t' || byte == '|'; }

INLINE const u8 *skip_separators(const u8 *at) {
    while (is_separator(*at)) at++;
    return at;
}

// The token at `at`, which is no separator: a word, or all that is in brackets and just after them.
INLINE Value token_at(const u8 *at, const u8 *end) {
    const u8 *closing = *at == '[' ? find(at, ']', ']') : end;
    const u8 *last = closing < end ? closing : at;
    while (last < end && !is_separator(*last) && !(closing < end && *last == '[')) last++;
    return between(at, last);
}

INLINE bool starts_body(Value token) {
    bool is_object = *token.bytes == '{' && (token.size == 1 || token.bytes[1] == '"');
    bool is_pair = *token.bytes != '[' && find(token.bytes, '=', ' ') < end_of(token);
    return is_object || *token.bytes == '"' || is_pair;
}

INLINE bool is_plain_word(Value token) {
    u8 last = end_of(token)[-1];
    Value word = {token.bytes, is_one_of(last, ",.:") ? token.size - 1 : token.size};
    return word.size && skip_letters(word.bytes) >= end_of(word) &&
           (last == ':' || has_small_letter(word));
}

// Find the level among the tokens that a head can hold. Past `reach`, a word ends those.
INLINE FoundLevel level_in_head(const Levels *levels, const u8 *at, const u8 *end, u32 reach,
                                bool takes_letters) {
    FoundLevel weak = {0};
    for (u32 index = 0; index < MOST_TOKENS && (at = skip_separators(at)) < end; index++) {
        Value token = token_at(at, end);
        if (starts_body(token)) break;
        at = end_of(token);
        FoundLevel found = level_in_token(levels, token, index, index <= reach, takes_letters);
        if (found.word && (found.word->strength == STRONG || *token.bytes != '[')) {
            found.is_plain = found.word->size == token.size && has_small_letter(token);
            return found;
        }
        if (!weak.word) weak = found;
        if (index >= reach && is_plain_word(token)) break;
    }
    return weak;
}

// Find the first word that names a level. In small letters, it has to stand out as one.
static Value level_in_message(const Levels *levels, const u8 *text) {
    const u8 *first = skip_blanks(text);
    for (const u8 *at = first; *at != '\n';) {
        if (*at == '?') {  // The words of a URL's query are the client's.
            at = find(at, ' ', '\t');
            continue;
        }
        const u8 *start = at;
        Value run = between(start, skip_letters(start));
        at = run.size ? end_of(run) : at + 1;
        const LevelWord *word = run.size >= 3 && run.size <= 8 ? word_for(levels, run) : NULL;
        if (!word || (word->strength != STRONG && !STARTS_WITH(start, "LOG:"))) continue;
        if (start > text && !is_one_of(start[-1], " \t[(<|:=\"")) continue;
        if (!is_one_of(*at, "\n][ \t)>|:,\"")) continue;
        bool stands_out = *at == ':' || start == first || !is_one_of(start[-1], " \t");
        if (is_capital(*start) || stands_out) return level_of(word);
    }
    return (Value){0};
}

// The level of a code such as `%LINK-3-UPDOWN`.
static Value level_in_mnemonic(const u8 *line) {
    for (const u8 *at = find(line, '%', '%'); *at == '%'; at = find(at, '%', '%')) {
        at++;
        if (!is_capital(*at)) continue;
        while (is_capital(*at) || is_digit(*at) || *at == '_') at++;
        bool has_priority = *at == '-' && (u8)(at[1] - '0') < 8 && at[2] == '-';
        if (has_priority && (is_capital(at[3]) || is_digit(at[3])))
            return standard_level(at[1] - '0');
    }
    return (Value){0};
}

INLINE bool is_facility(Value name) {
    static const char names[][9] = {"kern", "user", "mail", "daemon",   "auth", "syslog", "lpr",
                                    "news", "uucp", "cron", "authpriv", "ftp",  "local"};
    while (name.size && (u8)(end_of(name)[-1] - '0') < 8) name.size--;
    for (u32 n = 0; n < sizeof names / sizeof *names && name.size <= 8; n++)
        if (first_word(name) == word_at((const u8 *)names[n])) return true;
    return false;
}

// The level of a word such as `daemon.err` or `<local0.info>`.
static Value level_after_facility(const Levels *levels, Value word) {
    const u8 *point = find(word.bytes, '.', ' ');
    if (point >= end_of(word)) return (Value){0};
    const u8 *start = *word.bytes == '<' ? word.bytes + 1 : word.bytes;
    const u8 *end = end_of(word)[-1] == '>' ? end_of(word) - 1 : end_of(word);
    const LevelWord *level = whole_word(levels, between(point + 1, end));
    bool is_known = level && level->strength == STRONG && is_facility(between(start, point));
    return is_known ? level_of(level) : (Value){0};
}

// The level of a line such as `SEVERE: down`.
INLINE Value level_before_colon(const Levels *levels, const u8 *line) {
    Value run = between(line, skip_letters(line));
    const LevelWord *word =
        *end_of(run) == ':' && !has_small_letter(run) ? word_for(levels, run) : NULL;
    return word && word->strength == STRONG ? level_of(word) : (Value){0};
}

INLINE bool is_crash(const u8 *line) {
    return STARTS_WITH(line, "panic:") || STARTS_WITH(line, "fatal error:") ||
           STARTS_WITH(line, "Traceback") || STARTS_WITH(line, "Exception in thread");
}
