// An NFA program, its closure as in nfa.py, and a bounded cache of what closures came to.
//
// The cache holds records, which are lists of words with a small id each. A state's record says
// whether it is AT_START or AFTER_WORD, and then lists its threads. A column holds, for one class
// of symbols, what follows each state.

enum { CHAR, SPLIT, SAVE, BEGIN, END, WORD, MATCH };
enum { AT_START = 1, AFTER_WORD = 2 };
enum { UNKNOWN, NO, YES, FIRST_ID };

typedef struct {
    u16 op, cost;
    u32 argument, next;  // a CHAR's argument is where its ranges are
} Instruction;

typedef struct {
    u32 pc, thread;
    int save;  // the last SAVE on the way here, among the entries, or -1
} Entry;

typedef struct {
    const Instruction *code;
    const u32
        *ranges;  // for each set: first, last, first, last... and then ~0; the word's is first
    const u32 *starts;   // of the runs of symbols; the newline has its own, and ends a subject
    const u32 *classes;  // of each run
    u64 steps;
    u32 class_count;
    bool utf8;  // whether a symbol is a character, and not a byte
    u32 most_states, most_ids, most_words, longest_record;

    Entry *entered, *stack;
    u32 count, *index;  // `index` finds an instruction among the `count` entered
    int match;          // where MATCH is among them, or -1

    u16 *cells, *column[256], *buckets;
    u32 *words, *offset, *draft, ids, bucket_mask;
} Automaton;

static void prepare_automaton(Automaton *a, Plan plan) {
    a->steps = number_in(plan, "steps");
    a->most_states = number_in(plan, "most_states");
    a->most_ids = number_in(plan, "most_ids");
    a->most_words = number_in(plan, "most_words");
    a->longest_record = number_in(plan, "longest_record");
    a->utf8 = number_in(plan, "utf8");
    a->class_count = number_in(plan, "class_count");
    a->code = table_in(plan, "code");
    a->ranges = table_in(plan, "ranges");
    a->starts = table_in(plan, "starts");
    a->classes = table_in(plan, "classes");
    a->bucket_mask = ~0u >> (__builtin_clz(a->most_ids | 1) - 1);
    TAKE_ZEROED(plan, a->entered, LENGTH(a->code));
    TAKE_ZEROED(plan, a->stack, LENGTH(a->code));
    TAKE_ZEROED(plan, a->index, LENGTH(a->code));
    TAKE_ZEROED(plan, a->cells, ((size_t)a->class_count + 1) * a->most_ids);
    TAKE_ZEROED(plan, a->buckets, a->bucket_mask + 1);
    TAKE_UNSET(plan, a->words, a->most_words + 3 * (size_t)a->longest_record);
    TAKE_ZEROED(plan, a->offset, a->most_ids + 1);
    TAKE_UNSET(plan, a->draft, a->longest_record);
}

INLINE u16 *column_of(const Automaton *a, u32 symbol) {
    u32 low = 0;
    u32 high = LENGTH(a->starts);
    while (high - low > 1) {
        u32 middle = (low + high) / 2;
        if (a->starts[middle] <= symbol)
            low = middle;
        else
            high = middle;
    }
    return a->cells + (size_t)a->classes[low] * a->most_ids;
}

// In UTF-8, bytes beyond ASCII are no symbols by themselves, and get a column that stays UNKNOWN.
static void start_cache(Automaton *a) {
    u32 symbols = a->utf8 ? 128 : 256;
    u16 *unused = a->cells + (size_t)a->class_count * a->most_ids;
    for (u32 byte = 0; byte < 256; byte++) {
        a->column[byte] = byte < symbols ? column_of(a, byte) : unused;
        a->column[byte][NO] = NO;
        a->column[byte][YES] = YES;
    }
    a->ids = FIRST_ID;
}

INLINE const u32 *record(const Automaton *a, u32 id) { return a->words + a->offset[id]; }
INLINE u32 record_size(const Automaton *a, u32 id) { return a->offset[id + 1] - a->offset[id]; }

// The id of the first `size` words of the draft.
static u32 intern(Automaton *a, u32 size) {
    u64 hash = size;
    for (u32 n = 0; n < size; n++) hash = (hash ^ a->draft[n]) * SCATTER;
    u32 bucket = hash >> 40 & a->bucket_mask;  // The high bits are mixed best.
    for (; a->buckets[bucket]; bucket = (bucket + 1) & a->bucket_mask) {
        u32 id = a->buckets[bucket];
        if (record_size(a, id) == size &&
            !__builtin_memcmp(record(a, id), a->draft, size * sizeof(u32)))
            return id;
    }
    u32 id = a->ids++;
    a->buckets[bucket] = id;
    __builtin_memmove(a->words + a->offset[id], a->draft, size * sizeof(u32));
    a->offset[id + 1] = a->offset[id] + size;
    return id;
}

// Make room for two more records. If that empties the cache, `state` is carried over.
static bool empty_if_full(Automaton *a, u32 *state) {
    if (a->ids + 2 <= a->most_ids && a->offset[a->ids] <= a->most_words) return false;
    u32 size = record_size(a, *state);
    __builtin_memmove(a->draft, record(a, *state), size * sizeof(u32));
    for (size_t n = 0; n < (size_t)a->class_count; n++)
        __builtin_memset(a->cells + n * a->most_ids + FIRST_ID, 0,
                         (a->ids - FIRST_ID) * sizeof *a->cells);
    __builtin_memset(a->buckets, 0, (a->bucket_mask + 1) * sizeof *a->buckets);
    a->ids = FIRST_ID;
    if (*state) *state = intern(a, size);
    return true;
}

INLINE bool is_in(const u32 *range, u32 symbol) {
    while (range[0] <= symbol && range[1] < symbol) range += 2;
    return range[0] <= symbol;
}

// How the record of the state after a symbol starts.
INLINE u32 flags_after(const Automaton *a, u32 symbol) {
    return is_in(a->ranges, symbol) ? AFTER_WORD : 0;
}

// Whether a thread passes an instruction without consuming the next symbol. `around` has the one of
// four bits that says which of the symbols on either side are those of a word.
INLINE bool lets_through(Instruction instruction, u32 flags, u32 symbol, u32 around) {
    if (instruction.op == BEGIN) return flags & AT_START;
    if (instruction.op == END) return symbol == '\n';
    if (instruction.op == WORD) return instruction.argument & around;
    return instruction.op == SPLIT || instruction.op == SAVE;
}

// Enter all that the state's threads lead to before a symbol, most preferred first. Returns the
// steps taken.
static u32 close_over(Automaton *a, u32 state, u32 symbol) {
    const u32 *words = record(a, state);
    bool is_word_before = words[0] & AFTER_WORD;
    bool is_word_after = flags_after(a, symbol);
    u32 around = 1 << (2 * is_word_before + is_word_after);
    u32 count = 0, steps = 0;
    a->match = -1;
    for (u32 thread = 0; thread + 1 < record_size(a, state); thread++) {
        Entry entry = {words[thread + 1], thread, -1};
        Entry *top = a->stack;
        for (;;) {
            Instruction at = a->code[entry.pc];
            u32 index = a->index[entry.pc];
            bool goes_on = false;
            if (index >= count || a->entered[index].pc != entry.pc) {
                a->index[entry.pc] = count;
                a->entered[count] = entry;
                if (at.op == SPLIT) *top++ = (Entry){at.next, thread, entry.save};
                if (at.op == SAVE) entry.save = count;
                if (at.op == MATCH) a->match = count;
                goes_on = lets_through(at, words[0], symbol, around);
                entry.pc = at.op == SPLIT ? at.argument : at.next;
                steps += at.cost;
                count++;
            }
            if (goes_on) continue;
            if (top == a->stack) break;
            entry = *--top;
        }
    }
    a->count = count;
    return MAX(steps, 1);
}

INLINE bool consumes(const Automaton *a, Instruction instruction, u32 symbol) {
    return instruction.op == CHAR && is_in(a->ranges + instruction.argument, symbol);
}
