// The exception at the root of a stack trace, as traces.py finds it, in one pass over the lines.

#define LONGEST_TRACE_LINE 1000  // characters of a line that are looked at
#define CAUSE "Caused by: "

INLINE bool starts_name(u8 byte) { return is_letter(byte) || byte == '_' || byte == '$'; }
INLINE bool is_in_name(u8 byte) { return starts_name(byte) || is_digit(byte); }

INLINE const u8 *after_name(const u8 *at, const u8 *end) {
    while (is_in_name(byte_at(at, end))) at++;
    return at;
}

// The names with dots between them that start at `start`. It may be empty.
static Value type_at(const u8 *start, const u8 *end) {
    const u8 *type_end = start;
    for (const u8 *at = start; starts_name(byte_at(at, end)); at = type_end + 1) {
        type_end = after_name(at, end);
        if (byte_at(type_end, end) != '.') break;
    }
    return between(start, type_end);
}

INLINE bool is_before_message(Value type, const u8 *end) {
    return type.size && (end_of(type) == end || *end_of(type) == ':');
}

// Whether a word is the name of a class, after those of any packages.
static bool is_java_type(Value word) {
    const u8 *at = word.bytes;
    const u8 *end = end_of(word);
    for (const u8 *dot = after_name(at, end); dot < end; dot = after_name(at, end)) {
        bool is_package = *at == '_' || (is_letter(*at) && !is_capital(*at));
        if (!is_package) return false;
        at = dot + 1;
    }
    return is_capital(byte_at(at, end));
}

// The first type in a line that is named as exceptions are, or else a dotted one at its start.
static Value thrown_in(Value line) {
    const u8 *end = end_of(line);
    Value dotted = {0};
    for (const u8 *at = line.bytes; at < end; at++) {
        const u8 *start = at;
        while (is_in_name(byte_at(at, end)) || byte_at(at, end) == '.') at++;
        Value word = between(start, at);
        if (!is_before_message(word, end) || !is_java_type(word)) continue;
        if (ENDS_WITH(word, "Exception") || ENDS_WITH(word, "Error")) return word;
        if (ENDS_WITH(word, "Throwable")) return word;
        if (start == line.bytes && holds_byte(word, '.')) dotted = word;
    }
    return dotted;
}

INLINE bool is_frame(Value line) {
    const u8 *word = skip_blanks(line.bytes);
    return word > line.bytes && word + 3 <= end_of(line) && STARTS_WITH(word, "at ");
}

// What the lines of a trace have shown so far.
typedef struct {
    bool is_of_python, has_frame;
    Value raised;  // the first type after Python's opening line
    Value cause;   // Java's latest
    Value thrown;  // the latest type before Java's first frame
} Trace;

INLINE void read_trace_line(Trace *trace, Value line) {
    const u8 *end = end_of(line);
    if (trace->is_of_python) {
        Value type = type_at(line.bytes, end);
        if (is_before_message(type, end)) trace->raised = type;
    }
    trace->is_of_python |= ENDS_WITH(line, "Traceback (most recent call last):");
    if (STARTS_WITH(line.bytes, CAUSE)) {
        Value type = type_at(line.bytes + sizeof CAUSE - 1, end);
        if (type.size) trace->cause = type;
    }
    trace->has_frame |= is_frame(line);
    Value thrown = trace->has_frame ? (Value){0} : thrown_in(line);
    if (thrown.size) trace->thrown = thrown;
}

// A newline must come at or after the end of the text.
APART Seen root_exception(Value text) {
    if (line_end(text.bytes) >= end_of(text)) return NOTHING;
    Trace trace = {0};
    for (const u8 *at = text.bytes; at < end_of(text) && !trace.raised.size;) {
        Value line = between(at, MIN(line_end(at), end_of(text)));
        at = end_of(line) + 1;
        if (line.size > LONGEST_TRACE_LINE && !is_ascii(line)) return DOUBT;
        line.size = MIN(line.size, LONGEST_TRACE_LINE);
        read_trace_line(&trace, line);
    }
    if (trace.raised.size) return seen(trace.raised);
    if (trace.cause.size) return seen(trace.cause);
    return trace.has_frame ? seen(trace.thrown) : NOTHING;
}
