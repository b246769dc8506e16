// The matches of a line, as a stack. They are found from its end, and wanted from its start.
//
// Only the top is kept whole. Each other is kept as its distances from the one above it, mostly in
// two bytes, so that a long line with a match at every byte takes little room.

#define MOST_SPAN_BYTES 6  // for each byte of a line

typedef struct {
    u32 from, until;
} Span;

typedef struct {
    u8 *bytes, *end;
    Span top;
} Spans;

// Seven bits go in a byte. The high bit says that there is one more below.
INLINE void push_number(Spans *spans, u32 number) {
    u8 more = 0;
    for (; UNLIKELY(number > 0x7F); number >>= 7) {
        *spans->end++ = more | (number & 0x7F);
        more = 0x80;
    }
    *spans->end++ = more | number;
}

INLINE u32 pop_number(Spans *spans) {
    u8 byte = *--spans->end;
    u32 number = byte & 0x7F;
    while (UNLIKELY(byte & 0x80)) {
        byte = *--spans->end;
        number = number << 7 | (byte & 0x7F);
    }
    return number;
}

INLINE void clear_spans(Spans *spans, Line line) {
    spans->end = spans->bytes;
    spans->top = (Span){line.end, line.end};
}

INLINE bool has_spans(const Spans *spans) { return spans->end > spans->bytes; }

// Add a span that starts before all the others.
INLINE void push_span(Spans *spans, Span span) {
    bool is_longer = span.until > spans->top.until;
    u32 distance = is_longer ? span.until - spans->top.until : spans->top.until - span.until;
    push_number(spans, spans->top.from - span.from);
    push_number(spans, 2 * distance + is_longer);
    spans->top = span;
}

INLINE Span pop_span(Spans *spans) {
    Span span = spans->top;
    u32 number = pop_number(spans);
    spans->top.until = number % 2 ? span.until - number / 2 : span.until + number / 2;
    spans->top.from = span.from + pop_number(spans);
    return span;
}
