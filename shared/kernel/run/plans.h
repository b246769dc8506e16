// A plan from Python, as `pack` writes it: entries, each with a name, a length and some words.
//
// An entry is a number, a table, a part with entries of its own, or rows, which are a part with a
// table for each of their members. A name that is missing makes the job void.

#define NAME_BYTES 24

typedef struct {
    char name[NAME_BYTES];
    u32 length;
    u32 words[];
} PlanEntry;

typedef struct {
    const u32 *words;
    Setup *setup;
} Plan;

// The number of items in a table or in rows. The word before those is their length in words.
#define LENGTH(table) (((const u32 *)(table))[-1] * sizeof(u32) / sizeof *(table))

// Memory for as long as the job lasts. It is not to be used before a run.
#define TAKE_ZEROED(plan, array, count) \
    array = plan.setup->take(plan.setup, (count) * sizeof *array, true)
#define TAKE_UNSET(plan, array, count) \
    array = plan.setup->take(plan.setup, (count) * sizeof *array, false)

RARE const u32 *find_entry(Plan plan, const char *name) {
    for (const u32 *at = plan.words; at < plan.words + LENGTH(plan.words);) {
        const PlanEntry *entry = (const PlanEntry *)at;
        u32 size = 0;
        while (name[size] && name[size] == entry->name[size]) size++;
        if (name[size] == entry->name[size]) return entry->words;
        at = entry->words + entry->length;
    }
    return NULL;
}

static bool has_entry(Plan plan, const char *name) { return find_entry(plan, name); }

RARE const void *table_in(Plan plan, const char *name) {
    static const u32 nothing[64];  // an empty table, with its length before it
    const u32 *words = find_entry(plan, name);
    if (!words) plan.setup->missing = name;
    return words ? words : nothing + 1;
}

static u64 number_in(Plan plan, const char *name) {
    const u32 *halves = table_in(plan, name);
    return (u64)halves[1] << 32 | halves[0];
}

static Plan part_of(Plan plan, const char *name) {
    return (Plan){table_in(plan, name), plan.setup};
}

// Make room for some rows, each of `size` bytes, so that LENGTH gives their number.
static void *new_rows(Plan rows, size_t size) {
    static u32 none[1];
    u32 count = LENGTH(rows.words) ? ((const PlanEntry *)rows.words)->length : 0;
    u32 *memory = rows.setup->take(rows.setup, sizeof(u32) + count * size, true);
    if (!memory) return none + 1;
    memory[0] = count * size / sizeof(u32);
    return memory + 1;
}

RARE void fill_member(void *array, size_t size, size_t offset, Plan rows, const char *name) {
    if (!LENGTH((u32 *)array)) return;
    const u32 *values = table_in(rows, name);
    for (u32 n = 0; n < LENGTH(values); n++) *(u32 *)((u8 *)array + n * size + offset) = values[n];
}

// Give each row one of its members, all of which are words.
#define FILL(array, rows, member) \
    fill_member(array, sizeof *array, offsetof(__typeof__(*array), member), rows, #member)
