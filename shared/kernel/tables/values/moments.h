// Times as the columns want them: as text, as Unix time or as the time of day. See moments.py.
//
// All but the seconds is worked out once for each minute, since most times differ from the one
// before only in those.

#define MINUTE_SIZE 17  // of "2025-03-14 09:01:"
#define OFFSET_SIZE 6   // of "+01:00"
#define MINUTE_MS 60000ll
#define DAY_MS (DAY * MINUTE_MS)
#define FIRST_MONDAY_MS (4 * DAY_MS)

// The forms of a time, as in conversion.py.
enum {
    AS_WRITTEN_OR_UTC,
    STAMP,
    STAMP_WITH_OFFSET,
    UNIX_TIME,
    TIME_OF_DAY,
    INTERVAL_OF_MILLISECONDS,
    INTERVAL_OF_MINUTES
};

// A zone is a list of these, in order. The last one only ends the time that the list covers.
typedef struct {
    i32 start, offset;  // in minutes; the start is since 1970 in UTC
} Period;

typedef struct {
    const Period *assumed;  // for a time that is written without a zone
    const Period *shown;
} Zones;

typedef struct {
    u32 size;  // of the text, or 0 if the next time cannot be told from it
    u32 seconds_at, seconds_size;
    u8 text[LONGEST_TIME];
    bool is_set, has_zone;
    i64 minutes;       // as they were read
    i64 utc, on_wall;  // the same, in UTC and in the zone that is shown
    u8 spelled[MINUTE_SIZE + OFFSET_SIZE];
    i64 interval_from, interval_to;  // in milliseconds: times of that minute that share an interval
    u32 interval_size;
    u8 interval[24];  // its start, as Unix time
    u64 hundreds;     // of seconds, in the last Unix time that was written
    u32 hundreds_size;
    u8 hundreds_spelled[24];
} Memo;

// Find the period of some minutes, which may be those on the zone's wall clocks. Of two that a
// wall time fits, or two that it falls between, it is the first. NULL if the list does not go so
// far.
static const Period *period_of(const Period *zone, i64 minutes, bool is_on_wall) {
    u32 low = 0;
    u32 high = LENGTH(zone) - 1;
    if (minutes < (i64)zone[low].start + DAY || minutes >= (i64)zone[high].start - DAY) return NULL;
    while (high - low > 1) {
        u32 middle = (low + high) / 2;
        i32 shift = is_on_wall ? MAX(zone[middle - 1].offset, zone[middle].offset) : 0;
        if (minutes >= (i64)zone[middle].start + shift)
            low = middle;
        else
            high = middle;
    }
    return zone + low;
}

static void spell_minute(Memo *memo) {
    Time time = time_at(memo->on_wall);
    i64 offset = memo->on_wall - memo->utc;
    u32 size = offset < 0 ? -offset : offset;
    u8 *out = memo->spelled;
    __builtin_memcpy(out, "YYYY-MM-DD hh:mm:+hh:mm", sizeof memo->spelled);
    put_padded(out, time.year, 4);
    put_padded(out + 5, time.month, 2);
    put_padded(out + 8, time.day, 2);
    put_padded(out + 11, time.hour, 2);
    put_padded(out + 14, time.minute, 2);
    if (offset < 0) out[MINUTE_SIZE] = '-';
    put_padded(out + MINUTE_SIZE + 1, size / 60, 2);
    put_padded(out + MINUTE_SIZE + 4, size % 60, 2);
}

// Turn a memo to the minute of a time. False if the zones do not cover it.
static bool turn_to_minute(Memo *memo, const Zones *zones, u32 form, const Moment *moment) {
    if (memo->is_set && memo->minutes == moment->minutes && memo->has_zone == moment->has_zone)
        return true;
    i64 utc = moment->minutes;
    i64 on_wall = utc;
    if (form != AS_WRITTEN_OR_UTC) {
        if (!moment->has_zone) {
            const Period *assumed = period_of(zones->assumed, utc, true);
            if (!assumed) return false;
            utc -= assumed->offset;
        }
        const Period *shown = period_of(zones->shown, utc, false);
        if (!shown) return false;
        on_wall = utc + shown->offset;
    }
    memo->is_set = true;
    memo->has_zone = moment->has_zone;
    memo->minutes = moment->minutes;
    memo->utc = utc;
    memo->on_wall = on_wall;
    memo->interval_to = 0;
    spell_minute(memo);
    return true;
}

// Read only the seconds of a time, if all the rest is as in the memo.
INLINE bool read_seconds(const Memo *memo, Value value, Moment *moment) {
    if (value.size != memo->size) return false;
    Chunk now = load(value.bytes);
    Chunk before = load(memo->text);
    u64 are_digits = digits_in(now);
    EACH_PART (i) now.part[i] ^= before.part[i];
    u64 in_value = ~0ull >> (CHUNK - value.size);
    u64 changed = ~equal(now, 0) & in_value;
    u64 decimal_mark = 1 << 2;
    u64 digits = (first_bits(memo->seconds_size) & ~decimal_mark) << memo->seconds_at;
    if (changed & ~digits || digits & ~are_digits) return false;
    *moment = (Moment){0};
    if (!memo->seconds_size) return true;
    const u8 *at = value.bytes + memo->seconds_at;
    moment->second = 10 * (at[0] - '0') + (at[1] - '0');
    if (memo->seconds_size > 2) moment->fraction = (Value){at + 3, memo->seconds_size - 3};
    return moment->second < 60;
}

INLINE void remember(Memo *memo, Value value, const Moment *moment) {
    memo->size = moment->is_irregular ? 0 : value.size;
    memo->seconds_at = moment->second_at ? moment->second_at - value.bytes : 0;
    memo->seconds_size = !moment->second_at      ? 0
                         : moment->fraction.size ? 3 + moment->fraction.size
                                                 : 2;
    __builtin_memcpy(memo->text, value.bytes, LONGEST_TIME);
}

// A point and the digits of a fraction, if there are any.
INLINE u8 *put_fraction_digits(u8 *out, Value fraction) {
    if (fraction.size) *out++ = '.';
    for (u32 n = 0; n < fraction.size; n++) *out++ = fraction.bytes[n];
    return out;
}

// Turn a memo to the interval of a millisecond in its minute, as intervals.py has it. False if the
// zone does not cover that.
static bool turn_to_interval(Memo *memo, const Period *zone, i64 length, i64 millisecond) {
    i64 on_wall = memo->on_wall * MINUTE_MS + millisecond;
    i64 elapsed = length < DAY_MS ? on_wall % DAY_MS : on_wall - FIRST_MONDAY_MS;
    i64 start = on_wall - elapsed % length;
    if (start < FIRST_MONDAY_MS || elapsed < 0) return false;
    i64 offset = memo->on_wall - memo->utc;
    const Period *period = period_of(zone, start / MINUTE_MS - offset, false);
    if (period && period->offset != offset) period = period_of(zone, start / MINUTE_MS, true);
    if (!period) return false;
    memo->interval_from = millisecond - elapsed % length;
    memo->interval_to = memo->interval_from + length;
    start -= period->offset * MINUTE_MS;
    start = MIN(start, period[1].start * MINUTE_MS);  // if clocks jumped over it
    u8 *end = put_digits(memo->interval, start / 1000);
    if (start % 1000) {
        *end = '.';
        end = put_padded(end + 1, start % 1000, 3);
        while (end[-1] == '0') end--;
    }
    memo->interval_size = end - memo->interval;
    return true;
}

INLINE u8 *put_interval(u8 *out, const Column *column, const Zones *zones, Memo *memo,
                        Moment moment) {
    if (moment.second > 59) return NULL;
    i64 millisecond = moment.second;
    for (u32 n = 0; n < 3; n++) {
        u32 digit = n < moment.fraction.size ? moment.fraction.bytes[n] - '0' : 0;
        millisecond = 10 * millisecond + digit;
    }
    if (millisecond < memo->interval_from || millisecond >= memo->interval_to) {
        i64 length = column->argument * (column->form == INTERVAL_OF_MINUTES ? MINUTE_MS : 1);
        if (!turn_to_interval(memo, zones->shown, length, millisecond)) return NULL;
    }
    __builtin_memcpy(out, memo->interval, sizeof memo->interval);
    return out + memo->interval_size;
}

// Write a count of seconds. All but its last two digits are most often those of the one before.
INLINE u8 *put_seconds(u8 *out, Memo *memo, u64 seconds) {
    if (seconds < 100) return put_digits(out, seconds);
    if (seconds / 100 != memo->hundreds) {
        memo->hundreds = seconds / 100;
        memo->hundreds_size =
            put_digits(memo->hundreds_spelled, memo->hundreds) - memo->hundreds_spelled;
    }
    __builtin_memcpy(out, memo->hundreds_spelled, sizeof memo->hundreds_spelled);
    return put_padded(out + memo->hundreds_size, seconds % 100, 2);
}

INLINE u8 *put_moment(u8 *out, const Column *column, Memo *memo, Moment moment) {
    Value fraction = moment.fraction;
    if (column->form != AS_WRITTEN_OR_UTC)
        while (fraction.size && fraction.bytes[fraction.size - 1] == '0') fraction.size--;
    if (column->form == UNIX_TIME || column->form == TIME_OF_DAY) {
        i64 minutes = column->form == UNIX_TIME ? memo->utc : memo->on_wall % DAY;
        if (minutes < 0) return NULL;
        return put_fraction_digits(put_seconds(out, memo, 60 * minutes + moment.second), fraction);
    }
    __builtin_memcpy(out, memo->spelled, MINUTE_SIZE);
    u32 length = column->argument;
    if (length) return out + length;
    out = put_fraction_digits(put_padded(out + MINUTE_SIZE, moment.second, 2), fraction);
    if (column->form != STAMP_WITH_OFFSET) return out;
    __builtin_memcpy(out, memo->spelled + MINUTE_SIZE, OFFSET_SIZE);
    return out + OFFSET_SIZE;
}

// Write a time, and give the end of that, or NULL.
INLINE u8 *put_time(u8 *out, const Column *column, const u8 *layouts, const Zones *zones,
                    Memo *memo, Value value) {
    Moment moment;
    if (!read_seconds(memo, value, &moment)) {
        if (!read_time(layouts, column->latest, value, &moment)) return NULL;
        if (!turn_to_minute(memo, zones, column->form, &moment)) return NULL;
        remember(memo, value, &moment);
    }
    if (column->form >= INTERVAL_OF_MILLISECONDS)
        return put_interval(out, column, zones, memo, moment);
    return put_moment(out, column, memo, moment);
}
