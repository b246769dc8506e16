// Whether a line holds any of very many fixed strings: the automaton of Aho and Corasick.
//
// The trie's nodes are numbered level by level. Those nearest the root have a full row of
// transitions. The others list their children, and fall back to a shorter suffix, which happens at
// most once for each byte consumed. So a line is one pass.
//
// If no string is very short, a quicker pass comes first. It looks up a few bytes, a gram, at every
// `stride` in a filter that has each string's first grams. The automaton starts at the first hit.

#define ENDS_A_STRING 0x80000000u  // on a transition, if a suffix of what was read is one of them
#define MOST_CELLS (1 << 20)
#define SHORTEST_GRAM 4
#define LONGEST_STRIDE 8
#define FILTER_BITS 16  // of a word's index

enum { ANYWHERE, AS_WORD, AS_LINE };

typedef struct {
    u32 first_child, fallback;  // the next node's first child is past this one's last
    u32 depth;
    u32 ending;  // the node of the longest string that ends here, or 0
} Trie;

typedef struct {
    u32 symbol, capital;
} Case;

typedef struct {
    u32 where;
    const u8 *strings;  // sorted, none empty, and each with a newline
    const u8 *folded;   // what each byte is taken for
    const u32 *word;    // the ranges of word characters
    const Case *cases;  // beyond ASCII and in order, if they are ignored
    u32 count, size;    // of the strings; their bytes
    Trie *nodes;
    u8 *labels, classes[256];
    u32 (*spans)[2], *starts;  // while it is built: each node's strings; where each string is
    u32 *cells, class_count, full_nodes;
    u64 *filter, gram_mask;
    u32 stride;  // or 0
    Scratch capitals;
} Literals;

static void prepare_literals(Literals *l, Plan plan) {
    l->where = number_in(plan, "where");
    l->count = number_in(plan, "count");
    l->size = number_in(plan, "size");
    l->strings = table_in(plan, "strings");
    l->folded = table_in(plan, "folded");
    l->word = table_in(plan, "word");
    l->cases = table_in(plan, "cases");
    TAKE_ZEROED(plan, l->filter, 1 << FILTER_BITS);
    TAKE_UNSET(plan, l->nodes, l->size + 2);
    TAKE_UNSET(plan, l->labels, l->size + 1);
    TAKE_UNSET(plan, l->spans, l->size + 1);
    TAKE_UNSET(plan, l->starts, l->count + 1);
    TAKE_UNSET(plan, l->cells, MOST_CELLS);
}

INLINE u32 with_flag(const Literals *l, u32 node) {
    return l->nodes[node].ending ? node | ENDS_A_STRING : node;
}

INLINE u32 next_node(const Literals *l, u32 node, u8 kind) {
    for (; UNLIKELY(node >= l->full_nodes); node = l->nodes[node].fallback)
        for (u32 child = l->nodes[node].first_child; child < l->nodes[node + 1].first_child;
             child++)
            if (l->labels[child] == kind) return with_flag(l, child);
    return l->cells[node * l->class_count + kind];
}

// Number the bytes that the strings hold from 1, and find where each string starts.
static void index_strings(Literals *l) {
    u8 numbers[256] = {0};
    l->class_count = 1;
    l->starts[0] = 0;
    for (u32 at = 0, count = 0; at < l->size; at++) {
        u8 byte = l->strings[at];
        if (byte == '\n') l->starts[++count] = at + 1;
        if (byte != '\n' && !numbers[byte]) numbers[byte] = l->class_count++;
    }
    for (u32 byte = 0; byte < 256; byte++) l->classes[byte] = numbers[l->folded[byte]];
    l->full_nodes = MOST_CELLS / l->class_count;
}

// Add the children of a node, whose strings are together since all are sorted.
static u32 add_children(Literals *l, u32 node, u32 count) {
    u32 depth = l->nodes[node].depth;
    for (u32 n = l->spans[node][0]; n < l->spans[node][1]; n++) {
        const u8 *next = l->strings + l->starts[n] + depth;
        if (*next == '\n') continue;
        u8 kind = l->classes[*next];
        if (count == l->nodes[node].first_child || l->labels[count - 1] != kind) {
            u32 fallback = node ? next_node(l, l->nodes[node].fallback, kind) & ~ENDS_A_STRING : 0;
            u32 ending = next[1] == '\n' ? count : l->nodes[fallback].ending;
            l->nodes[count] = (Trie){0, fallback, depth + 1, ending};
            l->labels[count] = kind;
            l->spans[count++][0] = n;
        }
        l->spans[count - 1][1] = n + 1;
    }
    return count;
}

// A gram's word in the filter, and its two bits there.
typedef struct {
    u32 word;
    u64 bits;
} Signature;

INLINE Signature signature_at(const Literals *l, const u8 *at) {
    u64 hash = (FOLDED(word_at(at)) & l->gram_mask) * SCATTER;
    u32 word = hash >> (64 - FILTER_BITS);
    u32 next_bits = hash >> (64 - FILTER_BITS - 12);  // six for each place in a word
    return (Signature){word, 1ull << next_bits % 64 | 1ull << next_bits / 64 % 64};
}

// Grams of under six bytes hit too often. Beyond that, a stride of three comes first.
INLINE u32 gram_size_for(u32 shortest) {
    if (shortest <= 8) return MIN(shortest, 6);
    return MIN(shortest - 2, sizeof(u64));
}

static void fill_filter(Literals *l) {
    u32 shortest = ~0u;
    for (u32 n = 0; n < l->count; n++)
        shortest = MIN(shortest, l->starts[n + 1] - l->starts[n] - 1);
    if (shortest < SHORTEST_GRAM || l->where == AS_LINE) return;
    u32 gram_size = gram_size_for(shortest);
    l->gram_mask = first_bytes_mask(gram_size);
    l->stride = MIN(shortest - gram_size + 1, LONGEST_STRIDE);
    for (u32 n = 0; n < l->count; n++) {
        for (u32 offset = 0; offset < l->stride; offset++) {
            Signature signature = signature_at(l, l->strings + l->starts[n] + offset);
            l->filter[signature.word] |= signature.bits;
        }
    }
}

// Give a place in a line before which no string starts. A word after the line must be readable.
INLINE u32 first_possible(const Literals *l, Value line) {
    for (u32 at = l->stride - 1; at < line.size; at += l->stride) {
        Signature signature = signature_at(l, line.bytes + at);
        if (UNLIKELY((l->filter[signature.word] & signature.bits) == signature.bits))
            return at - (l->stride - 1);
    }
    return line.size;
}

RARE void build_literals(Literals *l) {
    index_strings(l);
    fill_filter(l);
    l->nodes[0] = (Trie){0};
    l->spans[0][0] = 0;
    l->spans[0][1] = l->count;
    u32 count = 1;
    u32 node = 0;
    for (; node < count; node++) {
        u32 first = count;
        l->nodes[node].first_child = first;
        count = add_children(l, node, count);
        if (node >= l->full_nodes) continue;
        u32 *row = l->cells + node * l->class_count;
        const u32 *shorter = l->cells + l->nodes[node].fallback * l->class_count;
        for (u32 kind = 0; kind < l->class_count; kind++) row[kind] = node ? shorter[kind] : 0;
        for (u32 child = first; child < count; child++) row[l->labels[child]] = with_flag(l, child);
    }
    l->nodes[node].first_child = count;
}

// Whether one of the strings that end just before `end` has no word character on either side.
RARE bool ends_word(const Literals *l, u32 node, const u8 *line, const u8 *end) {
    if (is_in(l->word, *end > 0x7F ? character_at(end).symbol : *end)) return false;
    for (node = l->nodes[node].ending; node; node = l->nodes[l->nodes[node].fallback].ending) {
        const u8 *start = end - l->nodes[node].depth;
        if (start == line) return true;
        if (!is_in(l->word,
                   start[-1] > 0x7F ? character_before(start, start - line).symbol : start[-1]))
            return true;
    }
    return false;
}

static u32 capital_of(const Literals *l, u32 symbol) {
    u32 low = 0;
    u32 high = LENGTH(l->cases);
    while (low < high) {
        u32 middle = (low + high) / 2;
        if (l->cases[middle].symbol == symbol) return l->cases[middle].capital;
        if (l->cases[middle].symbol < symbol)
            low = middle + 1;
        else
            high = middle;
    }
    return symbol;
}

// Copy a line with capitals for its characters beyond ASCII. It has no bytes if memory ran out.
RARE Value in_capitals(Literals *l, Value line) {
    u8 *start = scratch_for(&l->capitals, 4 * (size_t)line.size + CHUNK);
    if (!start) return (Value){0};
    u8 *out = start;
    for (const u8 *at = line.bytes; at < end_of(line);) {
        if (*at <= 0x7F) {
            *out++ = *at++;
            continue;
        }
        Character next = character_at(at);
        out = put_character(out, capital_of(l, next.symbol));
        at += next.size;
    }
    *out = '\n';
    return between(start, out);
}

static bool holds_literal(const Literals *l, Value line, u32 from) {
    u32 node = 0;
    for (u32 at = from; at < line.size; at++) {
        node = next_node(l, node, l->classes[line.bytes[at]]);
        if (LIKELY(!(node & ENDS_A_STRING))) continue;
        node &= ~ENDS_A_STRING;
        if (l->where == ANYWHERE) return true;
        if (l->where == AS_WORD && ends_word(l, node, line.bytes, line.bytes + at + 1)) return true;
    }
    bool is_whole_string = l->nodes[node].depth == line.size && l->nodes[node].ending == node;
    return l->where == AS_LINE && line.size && is_whole_string;
}

// Say YES or NO of each line. Gives how many there were before memory ran out.
static u32 judge_by_literals(Literals *l, const Run *run, const Line *lines, u32 count,
                             u16 verdicts[BATCH]) {
    if (!l->class_count) build_literals(l);
    for (u32 n = 0; n < count; n++) {
        Value line = {run->text + lines[n].start, lines[n].end - lines[n].start};
        if (LENGTH(l->cases) && !is_ascii(line)) line = in_capitals(l, line);
        if (!line.bytes) return n;
        bool can_filter = l->stride && lines[n].end + 8 <= run->size;
        verdicts[n] = holds_literal(l, line, can_filter ? first_possible(l, line) : 0) ? YES : NO;
    }
    return count;
}
