// Times in the layouts of layouts.py, converted as times.py does it.
//
// A layout is walked once from left to right, so a time costs at most the length of all layouts.

#define LONGEST_TIME 64
#define DAY (24 * 60)  // minutes
#define CODE(letter) ((letter) | 0x80)

typedef struct {
    int year, month, day, hour, minute, second;  // a year of -1 is none
    int zone_sign, zone_hours, zone_minutes;
    bool has_zone;
    u8 half;  // 'a' or 'p', if the clock has twelve hours
    Value fraction;
    const u8 *second_at;
} Time;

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

// Read what one byte of a layout stands for. Gives the end of that, or NULL.
INLINE const u8 *read_part(u8 code, const u8 *at, const u8 *end, Time *time) {
    u8 next = at < end ? *at : 0;
    int ignored;
    switch (code) {
        case CODE('Y'):
            return read_digits(at, end, 4, 4, &time->year);
        case CODE('m'):
            return read_digits(at, end, 1, 2, &time->month);
        case CODE('d'):
            return read_digits(at, end, 1, 2, &time->day);
        case CODE('H'):
            return read_digits(at, end, 1, 2, &time->hour);
        case CODE('N'):
            return read_digits(at, end, 2, 2, &time->month);
        case CODE('D'):
            return read_digits(at, end, 2, 2, &time->day);
        case CODE('h'):
            return read_digits(at, end, 2, 2, &time->hour);
        case CODE('M'):
            return read_digits(at, end, 2, 2, &time->minute);
        case CODE('S'):
            return read_digits(time->second_at = at, end, 2, 2, &time->second);
        case CODE('O'):
            return read_digits(at, end, 2, 2, &time->zone_hours);
        case CODE('o'):
            return read_digits(at, end, 2, 2, &time->zone_minutes);
        case CODE('n'):
            return read_digits(at, end, 1, 1, &ignored);
        case CODE('b'):
            return read_name(at, end, "janfebmaraprmayjunjulaugsepoctnovdec", &time->month);
        case CODE('a'):
            return read_name(at, end, "montuewedthufrisatsun", &ignored);
        case CODE('k'):
            return next == 'I' || next == 'W' || next == 'E' || next == 'F' ? at + 1 : NULL;
        case CODE('w'):
            return is_digit(next) || is_letter(next) ? NULL : at;
        case CODE('z'):
            if (next == ' ' && end - at > 1) next = at[1];
            return next == 'Z' || next == '+' || next == '-' || next == 'U' || next == 'G' ? at
                                                                                           : NULL;
        case CODE('s'):
            time->has_zone = true;
            time->zone_sign = next == '-' ? -1 : 1;
            return next == '-' || next == '+' ? at + 1 : NULL;
        case CODE('Z'):
            time->has_zone = true;
            return next == 'Z' ? at + 1 : NULL;
        case CODE('U'):
            time->has_zone = true;
            if (end - at < 3) return NULL;
            return !__builtin_memcmp(at, "UTC", 3) || !__builtin_memcmp(at, "GMT", 3) ? at + 3
                                                                                      : NULL;
        case CODE('p'):
            time->half = lower(next);
            return end - at > 1 && (time->half == 'a' || time->half == 'p') && lower(at[1]) == 'm'
                       ? at + 2
                       : NULL;
        case CODE('f'):
            if (next != '.' && next != ',') return NULL;
            time->fraction.bytes = ++at;
            while (at < end && is_digit(*at)) at++;
            return (time->fraction.size = at - time->fraction.bytes) ? at : NULL;
        case CODE('T'):
            if (next == 'T' || next == '_') return at + 1;
            __attribute__((fallthrough));
        case ' ':
            if (next != ' ') return NULL;
            while (at < end && *at == ' ') at++;
            return at;
        default:
            return next == code ? at + 1 : NULL;
    }
}

// Read as far as the `]` that ends a layout, or an optional part of it. Gives the end, or NULL.
static const u8 *read_layout(const u8 *layout, const u8 *at, const u8 *end, Time *time) {
    while (at && *layout != ']') {
        if (*layout != '[') {
            at = read_part(*layout++, at, end, time);
            continue;
        }
        u8 first = layout[2];  // It settles most parts, if it stands for itself.
        if (at < end && (first > 0x7F || first == '[' || first == *at)) {
            Time with_part = *time;
            const u8 *further = read_layout(layout + 2, at, end, &with_part);
            if (further) at = further, *time = with_part;
        }
        layout += 1 + layout[1];
    }
    return at;
}

INLINE bool is_leap(int year) { return year % 4 == 0 && (year % 100 || year % 400 == 0); }

// Count the days since 1970. False if there is no such date.
INLINE bool count_days(int year, int month, int day, int *days) {
    static const u16 before[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
    if (month < 1 || month > 12) return false;
    int length = month == 2 && is_leap(year) ? 29 : before[month] - before[month - 1];
    int last = month > 2 ? year : year - 1;  // whose leap day has passed
    *days = 365 * (year - 1970) + last / 4 - last / 100 + last / 400 - 477 + before[month - 1] +
            day - 1;
    return day >= 1 && day <= length;
}

// The time some minutes after the start of 1970. Years start in March here, so leap days come last.
INLINE Time time_at(i64 minutes) {
    u64 since_year_0 = minutes + 719468ll * DAY;
    u32 days = since_year_0 / DAY, clock = since_year_0 % DAY;
    u32 century = (4 * days + 3) / 146097, in_century = (4 * days + 3) % 146097 / 4;
    u32 year = (4 * in_century + 3) / 1461, in_year = (4 * in_century + 3) % 1461 / 4;
    u32 month = (5 * in_year + 2) / 153, day = (5 * in_year + 2) % 153 / 5 + 1;
    return (Time){.year = 100 * century + year + (month >= 10),
                  .month = month >= 10 ? month - 9 : month + 3,
                  .day = day,
                  .hour = clock / 60,
                  .minute = clock % 60};
}

// Count the minutes since 1970 in UTC. False if there is no such time.
INLINE bool count_minutes(const Time *time, u32 latest, i64 *minutes) {
    int hour = time->hour, days;
    if (time->half) hour = hour < 1 || hour > 12 ? 24 : hour % 12 + (time->half == 'p' ? 12 : 0);
    if (MAX(hour, time->zone_hours) > 23 || MAX(time->minute, time->zone_minutes) > 59)
        return false;
    int clock =
        60 * hour + time->minute - time->zone_sign * (60 * time->zone_hours + time->zone_minutes);
    bool has_year = time->year >= 0;
    int year = has_year ? time->year : time_at(latest).year;
    for (int tries = has_year ? 1 : 2; tries-- && year >= 1000 && year < 9999; year--) {
        if (!count_days(year, time->month, time->day, &days)) return false;
        *minutes = (i64)days * DAY + clock;
        if (has_year || *minutes <= latest) return time->second <= 60;
    }
    return false;
}

// A time that has been read. Its minutes since 1970 are in UTC if it has a zone.
typedef struct {
    i64 minutes;
    u32 second;
    Value fraction;
    bool has_zone;
    bool is_unix;
    const u8 *second_at;  // if it was written with seconds
} Moment;

// Unix time in seconds, perhaps with a fraction, or in ms, µs or ns.
INLINE bool read_unix_time(Value value, Moment *moment) {
    u32 whole = 0;
    while (whole < value.size && is_digit(value.bytes[whole])) whole++;
    if (whole < 9 || whole > 19 || whole % 3 == 2) return false;
    u32 cut = 9 + whole % 3;  // the digits of the seconds
    Value fraction = {value.bytes + cut, value.size - cut};
    if (whole < value.size) {
        if (whole != cut || value.bytes[whole] != '.' || fraction.size == 1) return false;
        fraction = (Value){fraction.bytes + 1, fraction.size - 1};
        for (u32 n = 0; n < fraction.size; n++)
            if (!is_digit(fraction.bytes[n])) return false;
    }
    u64 seconds = 0;
    for (u32 n = 0; n < cut; n++) seconds = 10 * seconds + (value.bytes[n] - '0');
    *moment = (Moment){seconds / 60, seconds % 60, fraction, true, true, NULL};
    return true;
}

// Read a whole value as a time. Each of the layouts starts with its size.
static bool read_time(const u8 *layouts, u32 latest, Value value, Moment *moment) {
    if (value.size > LONGEST_TIME) return false;
    if (read_unix_time(value, moment)) return true;
    const u8 *end = value.bytes + value.size;
    for (const u8 *layout = layouts; *layout; layout += *layout) {
        Time time = {.year = -1};
        if (read_layout(layout + 1, value.bytes, end, &time) != end) continue;
        *moment = (Moment){0, time.second, time.fraction, time.has_zone, false, time.second_at};
        return count_minutes(&time, latest, &moment->minutes);
    }
    return false;
}
