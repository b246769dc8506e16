// The parts of a time, found by walking one of the layouts of layouts.py.
//
// A layout is walked once from left to right, so a time costs at most the length of all layouts.

#define LONGEST_TIME 64
#define CODE(letter) ((letter) | 0x80)

typedef struct {
    int year, month, day, hour, minute, second;  // a year of -1 is none
    int zone_sign, zone_hours, zone_minutes;
    bool has_zone;
    u8 half;  // 'a' or 'p', if the clock has twelve hours
    Value fraction;
    const u8 *second_at;
    bool has_short_second;       // of one digit
    bool has_short_millisecond;  // of under three, which only Python pads
} Time;

typedef struct {
    char name[4];
    short offset;  // in minutes
    bool is_also_word;
} NamedZone;

#define SEVERAL_MEANINGS 1  // in place of an offset
#define FIRST_SHORT_YEAR 1969

static const NamedZone named_zones[] = {
    {"Z", 0, true},
    {"WET", 0, true},
    {"WEST", 60, true},
    {"CET", 60, false},
    {"CEST", 120, false},
    {"MEZ", 60, false},
    {"MESZ", 120, false},
    {"EET", 120, false},
    {"EEST", 180, false},
    {"MSK", 180, false},
    {"WAT", 60, true},
    {"CAT", 120, true},
    {"SAST", 120, false},
    {"EAT", 180, true},
    {"HKT", 480, false},
    {"SGT", 480, false},
    {"JST", 540, false},
    {"KST", 540, false},
    {"NZST", 720, false},
    {"NZDT", 780, false},
    {"AWST", 480, false},
    {"ACST", 570, false},
    {"ACDT", 630, false},
    {"AEST", 600, false},
    {"AEDT", 660, false},
    {"BRT", -180, false},
    {"EST", -300, false},
    {"EDT", -240, false},
    {"CDT", -300, false},
    {"MST", -420, false},
    {"MDT", -360, false},
    {"PST", -480, false},
    {"PDT", -420, false},
    {"AKST", -540, false},
    {"AKDT", -480, false},
    {"HST", -600, false},
    {"CST", SEVERAL_MEANINGS, true},
    {"IST", SEVERAL_MEANINGS, true},
    {"BST", SEVERAL_MEANINGS, true},
    {"AST", SEVERAL_MEANINGS, true},
    {"GST", SEVERAL_MEANINGS, true},
    {"SST", SEVERAL_MEANINGS, true},
};

INLINE const u8 *read_digits(const u8 *at, const u8 *end, u32 least, u32 most, int *number) {
    u32 count = 0;
    for (*number = 0; count < most && at < end && is_digit(*at); count++)
        *number = 10 * *number + (*at++ - '0');
    bool goes_on = least < most && at < end && is_digit(*at);
    return count < least || goes_on ? NULL : at;
}

// A name that starts with the three letters of one in a list. `number` counts from 1.
INLINE const u8 *read_name(const u8 *at, const u8 *end, const char *names, int *number) {
    if (end - at < 3 || !is_letter(*at)) return NULL;
    for (*number = 1; *names; names += 3, ++*number) {
        if (lower(at[0]) != names[0] || lower(at[1]) != names[1] || lower(at[2]) != names[2])
            continue;
        for (at += 3; at < end && (u8)(*at - 'a') < 26;) at++;
        return at;
    }
    return NULL;
}

// Digits that give a number from `low` to `high`.
INLINE const u8 *read_ranged(const u8 *at, const u8 *end, u32 size, int low, int high,
                             int *number) {
    at = read_digits(at, end, size, size, number);
    return *number >= low && *number <= high ? at : NULL;
}

INLINE u8 byte_at(const u8 *at, const u8 *end) { return at < end ? *at : 0; }
INLINE bool is_alphanumeric(u8 byte) { return is_digit(byte) || is_letter(byte); }

INLINE const u8 *after_spaces(const u8 *at, const u8 *end) {
    while (byte_at(at, end) == ' ') at++;
    return at;
}

INLINE const u8 *after_digits(const u8 *at, const u8 *end) {
    while (is_digit(byte_at(at, end))) at++;
    return at;
}

INLINE const u8 *after_capitals(const u8 *at, const u8 *end) {
    while (is_capital(byte_at(at, end))) at++;
    return at;
}

INLINE const u8 *read_fraction(const u8 *at, const u8 *end, Time *time) {
    const u8 *after = after_digits(at, end);
    time->fraction = (Value){at, after - at};
    return after > at ? after : NULL;
}

// A fraction of one of two sizes, which is not the start of an address.
static const u8 *read_sized_fraction(const u8 *at, const u8 *end, u32 size, u32 other_size,
                                     Time *time) {
    at = read_fraction(at, end, time);
    if (time->fraction.size != size && time->fraction.size != other_size) return NULL;
    return byte_at(at, end) == '.' && is_digit(byte_at(at + 1, end)) ? NULL : at;
}

// Whether a word goes on here, as it does with `-web`.
static bool goes_on_with_word(const u8 *at, const u8 *end) {
    u8 next = byte_at(at, end);
    if (next == '-' || next == '+' || next == '.') return is_alphanumeric(byte_at(at + 1, end));
    return is_alphanumeric(next) || next == '_' || next == '=' || next == '%';
}

static bool is_before_word(const u8 *at, const u8 *end) {
    while (at < end && (*at == ' ' || *at == ':' || *at == '-')) at++;
    return is_letter(byte_at(at, end));
}

// Whether the rest of an IPv6 address is next, or a program such as ` sshd[7]:`.
static bool is_after_host(const u8 *at, const u8 *end) {
    u8 second = byte_at(at + 1, end);
    if (byte_at(at, end) == ':') return second == ':' || is_alphanumeric(second);
    if (byte_at(at, end) != ' ' || !is_letter(second)) return false;
    at++;
    while (at < end && *at >= '!' && *at <= '~' && (*at < '[' || *at > ']')) at++;
    if (byte_at(at, end) != '[') return false;
    const u8 *after = after_digits(at + 1, end);
    return after > at + 1 && byte_at(after, end) == ']' && byte_at(after + 1, end) == ':';
}

static const u8 *read_named_zone(const u8 *at, const u8 *end, Time *time) {
    const u8 *after = after_capitals(at, end);
    char name[sizeof named_zones->name] = {0};
    if (after == at || after > at + sizeof name) return NULL;
    if (after[-1] != 'T' && after[-1] != 'Z' && after[-1] != 'K') return NULL;  // as levels do
    for (u32 n = 0; at + n < after; n++) name[n] = at[n];
    for (u32 n = 0; n < sizeof named_zones / sizeof *named_zones; n++) {
        const NamedZone *zone = named_zones + n;
        if (__builtin_memcmp(zone->name, name, sizeof name)) continue;
        if (zone->is_also_word && is_before_word(after, end)) return NULL;
        if (zone->offset == SEVERAL_MEANINGS) return after;
        time->has_zone = true;
        time->zone_sign = 1;
        time->zone_minutes = zone->offset;
        return after;
    }
    return NULL;
}

INLINE bool parts_date_from_clock(u8 byte) {
    return byte == '\t' || (byte >= ' ' && byte <= '~' && byte != '+' && !is_alphanumeric(byte));
}

INLINE const u8 *read_joint(const u8 *at, const u8 *end) {
    const u8 *start = at;
    if (lower(byte_at(at, end)) == 't') return at + 1;
    while (parts_date_from_clock(byte_at(at, end))) at++;
    if (at == start) return NULL;
    const u8 *after_word = at;
    if (byte_at(at, end) == 'T') after_word = at + 1;
    if (byte_at(at, end) == 'a' && byte_at(at + 1, end) == 't') after_word = at + 2;
    return byte_at(after_word, end) == ' ' ? after_spaces(after_word, end) : at;
}

// Read what one byte of a layout stands for. Gives the end of that, or NULL.
INLINE const u8 *read_part(u8 code, const u8 *at, const u8 *end, Time *time) {
    u8 next = byte_at(at, end);
    const u8 *after;
    int ignored;
    switch (code) {
        case CODE('Y'):
            return read_digits(at, end, 4, 4, &time->year);
        case CODE('C'):
            return read_ranged(at, end, 4, 1900, 2099, &time->year);
        case CODE('y'):
            after = read_digits(at, end, 2, 2, &time->year);
            time->year += 1900 + time->year < FIRST_SHORT_YEAR ? 2000 : 1900;
            return after;
        case CODE('m'):
            return read_digits(at, end, 1, 2, &time->month);
        case CODE('d'):
            return read_digits(at, end, 1, 2, &time->day);
        case CODE('H'):
            return read_digits(at, end, 1, 2, &time->hour);
        case CODE('i'):
            return read_digits(at, end, 1, 2, &time->minute);
        case CODE('j'):
            after = read_digits(at, end, 1, 2, &time->second);
            time->second_at = at;
            time->has_short_second = after == at + 1;
            return after;
        case CODE('N'):
            return read_ranged(at, end, 2, 1, 12, &time->month);
        case CODE('D'):
            return read_ranged(at, end, 2, 1, 31, &time->day);
        case CODE('h'):
            return read_ranged(at, end, 2, 0, 23, &time->hour);
        case CODE('M'):
            return read_digits(at, end, 2, 2, &time->minute);
        case CODE('S'):
            time->second_at = at;
            return read_digits(at, end, 2, 2, &time->second);
        case CODE('O'):
            return read_ranged(at, end, 2, 0, 23, &time->zone_hours);
        case CODE('Q'):
            return read_ranged(at, end, 2, 0, 14, &time->zone_hours);
        case CODE('R'):
            after = read_digits(at, end, 1, 2, &time->zone_hours);
            return time->zone_hours <= 14 ? after : NULL;
        case CODE('o'):
            return read_ranged(at, end, 2, 0, 59, &time->zone_minutes);
        case CODE('1')... CODE('3'):
            return read_digits(at, end, 1, 2, &ignored);
        case CODE('4')... CODE('6'):
            return read_digits(at, end, 2, 2, &ignored);
        case CODE('n'):
            return is_digit(next) ? at + 1 : NULL;
        case CODE('b'):
            return read_name(at, end, "janfebmaraprmayjunjulaugsepoctnovdec", &time->month);
        case CODE('a'):
            return read_name(at, end, "montuewedthufrisatsun", &ignored);
        case CODE('k'):
            return next == 'I' || next == 'W' || next == 'E' || next == 'F' ? at + 1 : NULL;
        case CODE('P'):
            return next == '.' || next == '-' || next == '_' ? at + 1 : NULL;
        case CODE('!'):
            return is_digit(next) ? NULL : at;
        case CODE('w'):
            return is_alphanumeric(next) ? NULL : at;
        case CODE('e'):
            return goes_on_with_word(at, end) ? NULL : at;
        case CODE('E'):
            return goes_on_with_word(at, end) || is_after_host(at, end) ? NULL : at;
        case CODE('q'):
            return is_before_word(at, end) ? NULL : at;
        case CODE('z'):
            if (next == ' ') next = byte_at(at + 1, end);
            return next == '+' || next == '-' || next == 'z' || is_capital(next) ? at : NULL;
        case CODE('s'):
            time->has_zone = true;
            time->zone_sign = next == '-' ? -1 : 1;
            return next == '-' || next == '+' ? at + 1 : NULL;
        case CODE('Z'):
            time->has_zone = true;
            return next == 'Z' || next == 'z' ? at + 1 : NULL;
        case CODE('U'):
            time->has_zone = true;
            if (end - at < 3) return NULL;
            return STARTS_WITH(at, "UTC") || STARTS_WITH(at, "GMT") ? at + 3 : NULL;
        case CODE('V'):
            return read_named_zone(at, end, time);
        case CODE('A'):
            after = after_capitals(at, end);
            return after - at >= 3 && after - at <= 5 && after[-1] == 'T' ? after : NULL;
        case CODE('p'):
            time->half = lower(next);
            if (time->half != 'a' && time->half != 'p') return NULL;
            return lower(byte_at(at + 1, end)) == 'm' ? at + 2 : NULL;
        case CODE('f'):
            return next == '.' || next == ',' ? read_fraction(at + 1, end, time) : NULL;
        case CODE('F'):
            return read_fraction(at, end, time);
        case CODE('L'):
            return read_sized_fraction(at, end, 3, 6, time);
        case CODE('l'):
            time->has_short_millisecond = true;
            return read_sized_fraction(at, end, 1, 2, time);
        case CODE('T'):
            return read_joint(at, end);
        case ' ':
            return next == ' ' ? after_spaces(at, end) : NULL;
        default:
            return next == code ? at + 1 : NULL;
    }
}

static const u8 *read_layout(const u8 *layout, const u8 *at, const u8 *end, Time *time);

// Read the first of a list of choices that fits. Gives the end, or NULL.
INLINE const u8 *read_choice(const u8 *choices, const u8 *at, const u8 *end, Time *time) {
    for (const u8 *choice = choices; *choice; choice += *choice) {
        u8 first = choice[1];  // It settles most choices, if it stands for itself.
        bool is_literal = first < CODE(0) && first != '[' && first != '(';
        if (at == end || (is_literal && first != *at)) continue;
        Time with_choice = *time;
        const u8 *further = read_layout(choice + 1, at, end, &with_choice);
        if (!further) continue;
        *time = with_choice;
        return further;
    }
    return NULL;
}

// Read as far as the `]` that ends a layout, or one of its choices. Gives the end, or NULL.
static const u8 *read_layout(const u8 *layout, const u8 *at, const u8 *end, Time *time) {
    while (at && *layout != ']') {
        u8 code = *layout++;
        if (code != '[' && code != '(') {
            at = read_part(code, at, end, time);
            continue;
        }
        const u8 *further = read_choice(layout + 1, at, end, time);
        if (further || code == '(') at = further;
        layout += *layout;
    }
    return at;
}
