// The head of a line, as heads.py finds and reads it.
//
// A time is looked for at a few places of the first words, so a line costs at most that many walks
// through the layouts, and one pass over its head.

#define MOST_DELIMITERS 32

enum { NO_SYSLOG, WITH_MONTH, WITH_DIGITS };

typedef struct {
    u32 places, reach, takes_letters, has_level, syslog;
    const u8 *layouts, *placed_layouts;
    Memo last_time, last_placed_time;
    Levels levels;
} Heads;

// A value that a head lacks has no bytes.
typedef struct {
    Value time;
    const u8 *after_time;
    // The rest is known once it has been read.
    const u8 *end;
    Value level, priority, host, program, pid;
    bool is_syslog, has_tag;
} Head;

static void prepare_heads(Heads *heads, Plan plan) {
    heads->places = number_in(plan, "places");
    heads->reach = number_in(plan, "reach");
    heads->takes_letters = number_in(plan, "takes_letters");
    heads->has_level = number_in(plan, "has_level");
    heads->syslog = number_in(plan, "syslog");
    heads->layouts = table_in(plan, "layouts");
    heads->placed_layouts = table_in(plan, "placed_layouts");
    prepare_levels(&heads->levels, plan);
}

// Whether any layout could start here: with a digit, a letter and a digit, or a name.
INLINE bool may_start_time(const u8 *at) {
    static const char names[][4] = {"jan", "feb", "mar", "apr", "may", "jun", "jul",
                                    "aug", "sep", "oct", "nov", "dec", "mon", "tue",
                                    "wed", "thu", "fri", "sat", "sun"};
    if (is_digit(*at) || (is_capital(*at) && is_digit(at[1]))) return true;
    u32 start = FOLDED(word_at(at)) & first_bytes_mask(3);
    bool is_name = false;
    UNROLLED
    for (u32 n = 0; n < sizeof names / sizeof *names; n++)
        is_name |= start == (u32)(names[n][0] | names[n][1] << 8 | names[n][2] << 16);
    return is_name;
}

// Whether no layout reads on from here, once it is past the seconds: there is no fraction, zone,
// year, AM or PM. All such places look alike to the codes that only look at what is next.
INLINE bool ends_any_time(const u8 *at, const u8 *line_end) {
    if (*at != ' ') return is_one_of(*at, "]|\t\n");
    const u8 *word = at + 1;
    if (!is_letter(*word)) return !is_digit(*word) && !is_one_of(*word, " +-");
    if (is_one_of(lower(*word), "ap") && lower(word[1]) == 'm') return false;
    return !is_one_of(after_capitals(word, line_end)[-1], "TZKC");
}

// Keep a time whose seconds follow a colon. No later word may be part of it, as that can depend on
// the words after it.
INLINE void remember_head_time(Memo *last, Value text, const Time *time) {
    if (!time->second_at || time->second_at[-1] != ':' || text.size > LONGEST_TIME) return;
    if (holds_byte(between(time->second_at, end_of(text)), ' ')) return;
    Moment moment = moment_of(time);
    remember(last, text, &moment);
}

static const u8 *walk_layouts(const u8 *layouts, Memo *last, const u8 *at, const u8 *line_end) {
    for (const u8 *layout = layouts; *layout; layout += *layout) {
        Time time = {0};
        const u8 *end = read_layout(layout + 1, at, line_end, &time);
        if (!end || is_alphanumeric(*end)) continue;
        if (ends_any_time(end, line_end)) remember_head_time(last, between(at, end), &time);
        return end;
    }
    return NULL;
}

// The end of a time that starts at `at`, in the first layout that fits, or NULL. One that differs
// from the last only in its seconds, which no layout tests, needs no walk.
INLINE const u8 *end_of_time(const u8 *layouts, Memo *last, const u8 *at, const u8 *line_end) {
    Value alike = {at, last->size};
    Moment unused;
    if (alike.size && read_seconds(last, alike, &unused) && ends_any_time(end_of(alike), line_end))
        return end_of(alike);
    return may_start_time(at) ? walk_layouts(layouts, last, at, line_end) : NULL;
}

INLINE bool set_time(Head *head, const u8 *line, const u8 *start, const u8 *end) {
    if (!end) return false;
    u8 opener = start > line && is_one_of(start[-1], "[(<") ? start[-1] : *line;
    u8 closer = opener == '[' ? ']' : opener == '(' ? ')' : opener == '<' ? '>' : 0;
    bool is_closed = closer && *end == closer;
    head->time = between(start, end);
    head->after_time = is_closed ? end + 1 : end;
    return true;
}

static bool find_placed_time(Heads *heads, Value line, const u8 *at, Head *head) {
    bool is_pairs = *line.bytes != '"' && first_key_size(line.bytes);
    u32 place = 0;
    for (u32 count = 0; count < MOST_DELIMITERS; count++) {
        while (!is_one_of(*at, "\n \t([{<>|,:\"=")) at++;
        u8 delimiter = *at;
        bool is_blank = delimiter == ' ' || delimiter == '\t';
        if (is_blank) place++;
        u32 places_left = heads->places >> place;
        bool opens_body = STARTS_WITH(at, "=\"") || STARTS_WITH(at, "{\"");
        if (delimiter == '\n' || !places_left || opens_body) break;
        at = is_blank ? skip_blanks(at) : at + 1;
        bool is_place_of_time = places_left & 1;
        bool is_in_pair = delimiter != '(' && (is_pairs || delimiter == '=');
        if (!is_place_of_time || is_in_pair) continue;
        const u8 *end =
            end_of_time(heads->placed_layouts, &heads->last_placed_time, at, end_of(line));
        if (set_time(head, line.bytes, at, end)) return true;
    }
    return false;
}

INLINE bool find_head(Heads *heads, Value line, Head *head) {
    const u8 *at = is_one_of(*line.bytes, "[(*") ? line.bytes + 1 : line.bytes;
    const u8 *end = end_of_time(heads->layouts, &heads->last_time, at, end_of(line));
    if (set_time(head, line.bytes, at, end)) return true;
    return heads->places && find_placed_time(heads, line, at, head);
}

// Read `<34>`, and give the end of that. Without one, it is the start of the line.
INLINE const u8 *read_priority(const u8 *line, Head *head) {
    int number;
    const u8 *end = *line == '<' ? read_digits(line + 1, head->time.bytes, 1, 3, &number) : NULL;
    if (!end || *end != '>') return line;
    head->priority = standard_level(number % 8);
    return end + 1;
}

// The word after the one space at `at`. It has no bytes if there is none.
INLINE Value word_after_space(const u8 *at) {
    if (!at || *at != ' ' || at[1] == ' ' || at[1] == '\n') return (Value){0};
    return between(at + 1, find(at + 1, ' ', ' '));
}

// The end of a head whose last part ends at `at`, which must be before a space or the line's end.
INLINE const u8 *past_last_part(const u8 *at) {
    return *at == ' ' ? at + 1 : *at == '\n' ? at : NULL;
}

static const u8 *skip_structured_data(const u8 *at) {
    if (*at == '-') return past_last_part(at + 1);
    if (*at != '[') return NULL;
    while (*at == '[') {
        for (at++; *at != ']'; at += *at == '\\' && at[1] != '\n' ? 2 : 1)
            if (*at == '\n') return NULL;
        at++;
    }
    return past_last_part(at);
}

INLINE Value unless_dash(Value word) {
    return word.size == 1 && *word.bytes == '-' ? (Value){0} : word;
}

static bool read_rfc_5424(Head *head) {
    Value words[4];
    const u8 *at = head->after_time;
    for (u32 n = 0; n < 4; n++) {
        words[n] = word_after_space(at);
        if (!words[n].bytes) return false;
        at = end_of(words[n]);
    }
    const u8 *end = *at == ' ' ? skip_structured_data(at + 1) : NULL;
    if (!end) return false;
    head->host = unless_dash(words[0]);
    head->program = unless_dash(words[1]);
    head->pid = unless_dash(words[2]);
    head->end = STARTS_WITH(end, BYTE_ORDER_MARK) ? end + sizeof BYTE_ORDER_MARK - 1 : end;
    head->is_syslog = true;
    return true;
}

static void read_klog(Head *head) {
    u8 letter = *head->time.bytes;
    head->level = standard_level(letter == 'I'   ? INFO
                                 : letter == 'W' ? WARNING
                                 : letter == 'E' ? ERROR
                                                 : FATAL);
    const u8 *at = head->after_time;
    while (*at == ' ') at++;
    Value place = word_after_space(at > head->after_time ? skip_digits(at) : NULL);
    if (place.size > 1 && end_of(place)[-1] == ']') head->end = end_of(place);
}

INLINE void split_tag(Value tag, Head *head) {
    if (end_of(tag)[-1] == ':') tag.size--;
    const u8 *bracket = MIN(find(tag.bytes, '[', ' '), end_of(tag));
    head->program = between(tag.bytes, bracket);
    if (bracket == end_of(tag)) return;
    head->pid = between(bracket + 1, end_of(tag));
    if (head->pid.size && end_of(tag)[-1] == ']') head->pid.size--;
}

INLINE bool is_tag(Value word) { return word.size && is_one_of(end_of(word)[-1], ":]"); }

// The word after another and one space. It is empty if there is none.
INLINE Value next_word(Value word) {
    const u8 *at = end_of(word);
    return *at == ' ' ? between(at + 1, find(at + 1, ' ', ' ')) : (Value){at, 0};
}

// Read syslog's host, any facility with its level, and the program with its pid.
static bool read_tag(const Levels *levels, Head *head) {
    Value words[3] = {word_after_space(head->after_time)};
    const LevelWord *level = words[0].bytes ? whole_word(levels, words[0]) : NULL;
    if (!words[0].bytes || (level && level->strength == STRONG)) return false;
    u32 tag = 0;
    while (tag < 2 && !is_tag(words[tag])) {
        words[tag + 1] = next_word(words[tag]);
        tag++;
    }
    bool has_program = is_tag(words[tag]);
    u32 words_before = has_program ? tag : 1;
    head->end = end_of(has_program ? words[tag] : words[0]);
    for (u32 n = 0; n < words_before; n++) {
        Value priority = level_after_facility(levels, words[n]);
        if (priority.bytes)
            head->priority = priority;
        else if (!head->host.size && *words[n].bytes != '<')
            head->host = words[n];
    }
    if (has_program) split_tag(words[tag], head);
    head->has_tag = true;
    head->is_syslog = true;
    return true;
}

// The level that a mark after the time stands for, if a pid and a role come before that.
INLINE Value level_of_mark(const u8 *line, const Head *head, const u8 *at) {
    const u8 *colon = head->time.bytes > line ? skip_digits(line) : NULL;
    bool has_role = colon && *colon == ':' && is_capital(colon[1]) && colon[2] == ' ';
    if (!has_role || colon + 3 != head->time.bytes || *at == '\n' || !is_one_of(at[2], " \n"))
        return (Value){0};
    if (!is_one_of(at[1], ".-*#")) return (Value){0};
    return standard_level(at[1] == '#' ? WARN : at[1] == '*' ? NOTICE : DEBUG);
}

// Pass blanks and bars, and at most two tokens of only dashes or colons.
INLINE const u8 *past_separators(const u8 *at) {
    at = skip_separators(at);
    for (u32 count = 0; count < 2; count++) {
        u32 size = 0;
        while (size < 3 && (at[size] == '-' || at[size] == ':')) size++;
        if (!size || !past_last_part(at + size)) break;
        at = skip_separators(at + size);
    }
    return at;
}

INLINE void read_level(const Heads *heads, Value line, Head *head) {
    const u8 *at = head->after_time;
    if (*at == ':') {  // A serial number may follow the time.
        const u8 *serial_end = is_digit(at[1]) ? skip_digits(at + 1) : at + 1;
        head->end = at = STARTS_WITH(serial_end, "):") ? serial_end + 2 : at + 1;
    }
    head->level = level_of_mark(line.bytes, head, at);
    if (head->level.bytes) head->end += 2;
    if (head->time.bytes > line.bytes + 1 || heads->takes_letters) {
        FoundLevel before = level_in_head(&heads->levels, line.bytes, head->time.bytes, MOST_TOKENS,
                                          heads->takes_letters);
        if (before.word) head->level = level_of(before.word);
    }
    if (head->level.bytes) return;
    FoundLevel found =
        level_in_head(&heads->levels, at, end_of(line), heads->reach, heads->takes_letters);
    if (!found.word) return;
    head->level = level_of(found.word);
    const u8 *rest = past_separators(found.end);
    if (*rest != '\n' && (heads->has_level || (!found.index && !found.is_plain))) head->end = rest;
}

INLINE bool may_be_syslog(const Heads *heads, Value line, const Head *head) {
    u32 kind = is_letter(*head->time.bytes) ? WITH_MONTH : WITH_DIGITS;
    return head->priority.bytes || (heads->syslog == kind && head->time.bytes == line.bytes);
}

// Read what is around a time, by the first form that fits.
INLINE void read_around_time(const Heads *heads, Value line, Head *head) {
    const u8 *time = head->time.bytes;
    const u8 *version = read_priority(line.bytes, head);
    if (is_one_of(*time, "IWEF") && is_digit(time[1])) {
        read_klog(head);
        return;
    }
    bool has_version = version + 2 == time && STARTS_WITH(version, "1 ");
    if (has_version && read_rfc_5424(head)) return;
    if (may_be_syslog(heads, line, head) && read_tag(&heads->levels, head)) return;
    read_level(heads, line, head);
}

// Find all else that a head has, and where it ends.
static void read_head(const Heads *heads, Value line, Head *head) {
    *head = (Head){.time = head->time, .after_time = head->after_time, .end = head->after_time};
    read_around_time(heads, line, head);
    head->end = skip_separators(head->end);
}

// The level of a head that has been read. After syslog's tag, it is looked for only now.
INLINE Value level_of_head(const Heads *heads, Value line, const Head *head) {
    if (!head->has_tag) return head->level;
    FoundLevel found = level_in_head(&heads->levels, head->end, end_of(line), 0, false);
    return found.is_plain ? (Value){0} : level_of(found.word);
}
