// A whole value as a moment, by the calendar, as times.py reads it.

#define DAY (24 * 60)  // minutes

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
    u32 days = since_year_0 / DAY;
    u32 clock = since_year_0 % DAY;
    u32 century = (4 * days + 3) / 146097;
    u32 in_century = (4 * days + 3) % 146097 / 4;
    u32 year = (4 * in_century + 3) / 1461;
    u32 in_year = (4 * in_century + 3) % 1461 / 4;
    u32 month = (5 * in_year + 2) / 153;
    u32 day = (5 * in_year + 2) % 153 / 5 + 1;
    return (Time){.year = 100 * century + year + (month >= 10),
                  .month = month >= 10 ? month - 9 : month + 3,
                  .day = day,
                  .hour = clock / 60,
                  .minute = clock % 60};
}

// Count the minutes since 1970 in UTC. False if there is no such time.
INLINE bool count_minutes(const Time *time, u32 latest, i64 *minutes) {
    int hour = time->hour;
    int days;
    if (time->half && (hour < 1 || hour > 12)) return false;
    if (time->half) hour = time->half == 'p' ? hour % 12 + 12 : hour % 12;
    if (hour > 23 || time->minute > 59) return false;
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
    bool is_irregular;    // unless its seconds are two digits, and any fraction has a mark
    const u8 *second_at;  // if it was written with seconds
} Moment;

// All of a moment but its minutes.
INLINE Moment moment_of(const Time *time) {
    bool lacks_mark = time->fraction.size && time->fraction.bytes != time->second_at + 3;
    bool is_irregular = time->has_short_second || lacks_mark;
    return (Moment){0, time->second, time->fraction, time->has_zone, is_irregular, time->second_at};
}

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

// Unix time in seconds with an exponent, as `1.7419428775e+09`.
static bool read_unix_float(Value value, Moment *moment) {
    const u8 *end = value.bytes + value.size;
    const u8 *digits = value.bytes + 2;
    if (value.size < 4 || value.bytes[0] != '1' || value.bytes[1] != '.') return false;
    const u8 *after = after_digits(digits, end);
    bool is_short = end - after == 2 && STARTS_WITH(after, "e9");
    bool is_long = end - after == 4 && STARTS_WITH(after, "e+09");
    if (after == digits || !(is_short || is_long)) return false;
    u64 seconds = 1;
    for (u32 n = 0; n < 9; n++) seconds = 10 * seconds + (digits < after ? *digits++ - '0' : 0);
    *moment = (Moment){seconds / 60, seconds % 60, {digits, after - digits}, true, true, NULL};
    return true;
}

// Whether a value could be a date and clock such as 202503140901, which comes before Unix time.
INLINE bool may_be_packed_time(Value value) {
    if (value.size != 12) return false;
    return STARTS_WITH(value.bytes, "19") || STARTS_WITH(value.bytes, "20");
}

// Read a whole value as a time. Each of the layouts starts with its size.
static bool read_time(const u8 *layouts, u32 latest, Value value, Moment *moment) {
    if (value.size > LONGEST_TIME) return false;
    if (!may_be_packed_time(value) && read_unix_time(value, moment)) return true;
    if (read_unix_float(value, moment)) return true;
    const u8 *end = value.bytes + value.size;
    for (const u8 *layout = layouts; *layout; layout += *layout) {
        Time time = {.year = -1};
        if (read_layout(layout + 1, value.bytes, end, &time) != end) continue;
        if (time.has_short_millisecond) return false;
        *moment = moment_of(&time);
        return count_minutes(&time, latest, &moment->minutes);
    }
    return false;
}
