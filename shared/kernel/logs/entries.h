// One record of a log, as entries.py takes it apart: only as far as it is asked for.

// What a line starts with. Only Python can tell of one that is UNSURE.
typedef enum { OBJECT, ACCESS_ENTRY, HEAD, PAIRS, STRAY, UNSURE } Start;
typedef enum { NOT_YET, PRESENT, LACKING, IN_DOUBT } Part;

typedef struct {
    u32 has_heads, has_requests, has_pair_lines, takes_any_prefix;
    Heads heads;
    Json body;
    Masker masker;
} Forms;

typedef struct {
    Unwrapped line;
    Value text;  // of all its lines
    Start start;
    Head head;
    Request request;
    bool has_read_head, has_object, has_pair;
    Part has_request, has_keys;
} LogEntry;

static void prepare_forms(Forms *forms, Plan plan, const u8 *inert) {
    forms->has_heads = number_in(plan, "has_heads");
    forms->has_requests = number_in(plan, "has_requests");
    forms->has_pair_lines = number_in(plan, "has_pair_lines");
    forms->takes_any_prefix = number_in(plan, "takes_any_prefix");
    prepare_heads(&forms->heads, part_of(plan, "heads"));
    prepare_json(&forms->body, part_of(plan, "keys"), inert);
    prepare_masker(&forms->masker, part_of(plan, "masker"));
}

// Whether a text, which ends its line, starts and ends as a JSON object does.
INLINE bool is_object(Value text) {
    if (*text.bytes != '{') return false;
    const u8 *last = end_of(text) - 1;
    while (*last == ' ' || *last == '\t') last--;
    const u8 *first = skip_blanks(text.bytes + 1);
    return *last == '}' && (*first == '"' || *first == '}') && first - text.bytes < 40;
}

INLINE Part request_at(const u8 *at, Request *request) {
    return read_request(at, request) ? PRESENT : may_be_request(at) ? IN_DOUBT : LACKING;
}

INLINE bool is_key_of_record(Value key) {
    static const char keys[][12] = {"time=", "ts=", "t=", "level=", "lvl=", "timestamp=", "date="};
    for (u32 n = 0; n < sizeof keys / sizeof *keys; n++)
        if (key.size < sizeof *keys && !keys[n][key.size] &&
            !__builtin_memcmp(keys[n], key.bytes, key.size))
            return true;
    return false;
}

// Find what the line of an entry starts with.
INLINE Start start_of(Forms *forms, LogEntry *entry) {
    Value text = entry->line.text;
    entry->has_read_head = false;
    entry->has_request = entry->has_keys = NOT_YET;
    if (is_object(forms->has_heads ? text : between(skip_blanks(text.bytes), end_of(text))))
        return OBJECT;
    if (forms->has_requests) entry->has_request = request_at(text.bytes, &entry->request);
    bool may_have_head = !forms->has_requests || entry->has_request == LACKING;
    if (may_have_head && find_head(&forms->heads, text, &entry->head)) {
        entry->has_request = NOT_YET;  // Its body may be one.
        return HEAD;
    }
    if (!forms->has_requests)
        entry->has_request =
            may_be_request(text.bytes) ? request_at(text.bytes, &entry->request) : LACKING;
    if (entry->has_request != LACKING) return entry->has_request == PRESENT ? ACCESS_ENTRY : UNSURE;
    Value key = {text.bytes, first_key_size(text.bytes)};
    return key.size && (forms->has_pair_lines || is_key_of_record(key)) ? PAIRS : STRAY;
}

// The head of an entry, all read, or NULL.
INLINE const Head *head_of(const Forms *forms, LogEntry *entry) {
    if (entry->start != HEAD) return NULL;
    if (!entry->has_read_head) read_head(&forms->heads, entry->line.text, &entry->head);
    entry->has_read_head = true;
    return &entry->head;
}

INLINE const u8 *body_start(const Forms *forms, LogEntry *entry) {
    return entry->start == HEAD ? head_of(forms, entry)->end : entry->line.text.bytes;
}

INLINE Part has_request(const Forms *forms, LogEntry *entry) {
    if (entry->start == OBJECT) return LACKING;
    if (entry->has_request == NOT_YET)
        entry->has_request = clue_of_request(entry->line.text.bytes)
                                 ? request_at(body_start(forms, entry), &entry->request)
                                 : LACKING;
    return entry->has_request;
}

// Where the first line ends in what looks like a JSON object, or NULL.
INLINE const u8 *object_start(const Forms *forms, const LogEntry *entry) {
    Value text = entry->line.text;
    if (entry->start == OBJECT) return skip_blanks(text.bytes);
    if (!text.size || !is_one_of(end_of(text)[-1], "} \t")) return NULL;
    const u8 *at = find(text.bytes, '{', '{');
    if (!is_object(between(at, end_of(text)))) return NULL;
    if (forms->takes_any_prefix) return at;
    if ((entry->start != HEAD && entry->start != STRAY) || at == text.bytes) return NULL;
    const u8 *first = at + 1;
    while (*first == ' ') first++;
    return (at[-1] == ' ' || at[-1] == '\t') && *first == '"' ? at : NULL;
}

APART bool read_keys(Forms *forms, LogEntry *entry) {
    Keys *keys = &forms->body.keys;
    Part request = has_request(forms, entry);
    entry->has_object = entry->has_pair = false;
    if (request != LACKING) return request == PRESENT && read_further(&entry->request, keys);
    const u8 *object = object_start(forms, entry);
    if (!object) forget_values(keys);
    if (object && !read_object(&forms->body, object)) return false;
    entry->has_object = object;
    if (entry->start == OBJECT) return true;
    Value text = entry->line.text;
    Pairs pairs = {object ? object : end_of(text),
                   entry->start != PAIRS && !forms->takes_any_prefix, false};
    bool fine = read_pairs(keys, &pairs, text.bytes);
    entry->has_pair = pairs.has_pair;
    return fine;
}

// Find the values of all the keys that are looked for, once. False to hand the record back.
INLINE bool has_keys(Forms *forms, LogEntry *entry) {
    if (entry->has_keys == NOT_YET) entry->has_keys = read_keys(forms, entry) ? PRESENT : IN_DOUBT;
    return entry->has_keys == PRESENT;
}

// Whether a key such as `level` is the record's own, and not just in its message.
INLINE bool owns_its_keys(const Forms *forms, LogEntry *entry) {
    if (entry->start != HEAD || object_start(forms, entry)) return true;
    return first_key_size(body_start(forms, entry)) && !first_key_size(entry->line.text.bytes);
}
