// All the loops, for the baseline instruction set. avx2.c compiles this file a second time.
//
// A job either selects or converts. To select, a block is cut into batches of lines, and each batch
// goes to the loop that the plan names. To convert, that loop gets one record at a time.

#include "kernel.h"
#if defined(__x86_64__)
#include <emmintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

// clang-format off: each builds on those before it
#include "bytes/vector.h"
#include "bytes/values.h"
#include "bytes/digits.h"
#include "bytes/utf8.h"
#include "run/plans.h"
#include "run/output.h"
#include "run/records.h"
#include "regex/sieve.h"
#include "regex/automaton.h"
#include "regex/dfa.h"
#include "regex/spans.h"
#include "regex/tagged.h"
#include "regex/positions.h"
#include "regex/literals.h"
#include "regex/search.h"
#include "text/clean.h"
#include "text/inflate.h"
#include "text/checksum.h"
#include "tables/values/numbers.h"
#include "tables/values/layouts.h"
#include "tables/values/times.h"
#include "tables/values/moments.h"
#include "tables/values/words.h"
#include "tables/columns.h"
#include "tables/readers/separated.h"
#include "tables/readers/keys.h"
#include "tables/readers/json.h"
#include "tables/readers/nested.h"
#include "tables/readers/found.h"
#include "tables/readers/members.h"
#include "logs/pairs.h"
#include "logs/access.h"
#include "logs/levels.h"
#include "logs/heads.h"
#include "logs/wrappers.h"
#include "logs/masks.h"
#include "logs/traces.h"
#include "logs/entries.h"
#include "logs/spots.h"
#include "logs/log.h"
#include "answers/fields.h"
#include "answers/groups.h"
#include "answers/decimals.h"
#include "answers/tally.h"
#include "answers/order.h"
#include "answers/report.h"
#include "answers/export.h"
#include "answers/keeper.h"
#include "answers/derive.h"
#include "answers/print.h"
// clang-format on

// The kinds of job, and the names that a plan has for them.
typedef enum {
    LINES,
    SPANS,
    CAPTURES,
    ROWS,
    SEARCH,
    DERIVE,
    PRINT,
    KEEP,
    CLEAN,
    TALLY,
    SEPARATED,
    LOG,
    MEMBERS,
    INFLATE,
    NO_KIND,
} Kind;

static const char *const kind_names[] = {
    [LINES] = "lines",     [SPANS] = "spans",    [CAPTURES] = "captures",   [ROWS] = "rows",
    [SEARCH] = "search",   [DERIVE] = "derive",  [PRINT] = "print",         [KEEP] = "keep",
    [CLEAN] = "clean",     [TALLY] = "tally",    [SEPARATED] = "separated", [LOG] = "log",
    [MEMBERS] = "members", [INFLATE] = "inflate"};

typedef struct {
    Kind kind;
    Sieve sieve;
    Scratch tail;  // see records.h
    union {
        Dfa dfa;
        Tagged spans;
        Captures captures;
        Fields fields;
        Search search;
        Derive derive;
        Print print;
        Keeper keeper;
        Clean clean;
        Tally tally;
        Separated separated;
        Log log;
        Members members;
        Inflater inflater;
    };
} Job;

static void prepare_kind(Job *job, Plan plan) {
    if (has_entry(plan, "sieve")) prepare_sieve(&job->sieve, part_of(plan, "sieve"));
    if (job->kind == LINES) prepare_dfa(&job->dfa, part_of(plan, "automaton"));
    if (job->kind == SPANS) prepare_spans(&job->spans, plan);
    if (job->kind == CAPTURES) prepare_captures(&job->captures, plan);
    if (job->kind == ROWS) prepare_fields(&job->fields, plan);
    if (job->kind == SEARCH) prepare_search(&job->search, plan);
    if (job->kind == DERIVE) prepare_derive(&job->derive, plan);
    if (job->kind == PRINT) prepare_print(&job->print, plan);
    if (job->kind == KEEP) prepare_keeper(&job->keeper, plan);
    if (job->kind == CLEAN) prepare_clean(&job->clean, plan);
    if (job->kind == TALLY) prepare_tally(&job->tally, plan);
    if (job->kind == SEPARATED) prepare_separated(&job->separated, plan);
    if (job->kind == LOG) prepare_log(&job->log, plan);
    if (job->kind == MEMBERS) prepare_members(&job->members, plan);
    if (job->kind == INFLATE) prepare_inflater(&job->inflater, plan);
}

// A whole plan has one part, which is named for its kind.
static void prepare(void *memory, Setup *setup) {
    Job *job = memory;
    Plan whole = {setup->plan + 1, setup};
    while (job->kind < NO_KIND && !has_entry(whole, kind_names[job->kind])) job->kind++;
    if (job->kind == NO_KIND)
        setup->missing = "kind";
    else
        prepare_kind(job, part_of(whole, kind_names[job->kind]));
}

static void release(void *memory) {
    Job *job = memory;
    free(job->tail.bytes);
    if (job->kind == SEARCH) release_search(&job->search);
    if (job->kind == DERIVE) free(job->derive.subjects.bytes);
    if (job->kind == KEEP) release_keeper(&job->keeper);
    if (job->kind == TALLY) release_tally(&job->tally);
    if (job->kind == SEPARATED) free(job->separated.ends);
}

INLINE bool select_in_batch(Job *job, Run *run, const Line *lines, u32 count) {
    switch (job->kind) {
        case LINES:
            return select_matches(&job->dfa, &job->sieve, run, lines, count);
        case SPANS:
            return put_spans(&job->spans, run, lines, count);
        case CAPTURES:
            return put_captures(&job->captures, run, lines, count);
        case ROWS:
            return select_rows(&job->fields, run, lines, count);
        case SEARCH:
            return search_lines(&job->search, &job->sieve, run, lines, count);
        case DERIVE:
            return derive_rows(&job->derive, &job->sieve, run, lines, count);
        case PRINT:
            return print_rows(&job->print, run, lines, count);
        default:
            return keep_rows(&job->keeper, run, lines, count);
    }
}

static bool select_in_block(void *memory, Run *run) {
    Job *job = memory;
    Line lines[BATCH];
    Cursor cursor = {0};
    while (cursor.at < run->size) {
        // The sieve of a job that derives is for the values, and not for the rows.
        u32 count = job->kind == DERIVE ? split(run, &cursor, lines)
                                        : next_lines(&job->sieve, run, &cursor, lines);
        if (count && !select_in_batch(job, run, lines, count)) return false;
    }
    return job->kind != SEARCH || pass_over(&job->search, run, run->size);
}

// Each kind gets a function of its own, with its reader inlined.
#define LOOP(name, read, member) \
    APART void name(Job *job, Pass *pass) { each_record(pass, &job->tail, read, &job->member); }
LOOP(count_rows, count_row, tally)
LOOP(convert_separated, read_separated, separated)
LOOP(convert_log, read_log, log)

static bool convert_block(void *memory, Pass *pass) {
    Job *job = memory;
    if (job->kind == LOG) begin_log(&job->log);
    if (job->kind == CLEAN) clean_lines(&job->clean, pass);
    if (job->kind == TALLY) count_rows(job, pass);
    if (job->kind == SEPARATED) convert_separated(job, pass);
    if (job->kind == LOG) convert_log(job, pass);
    if (job->kind == MEMBERS) convert_members(&job->members, pass);
    return job->kind != TALLY || !job->tally.budget.is_spent;
}

static bool merge(void *job, void *other, const u8 *keys) {
    return merge_tallies(&((Job *)job)->tally, &((Job *)other)->tally, keys);
}

static bool report(void *memory, Run *run, Report what) {
    Job *job = memory;
    if (job->kind == KEEP) return report_kept(&job->keeper, run);
    Value given = {run->text, run->size};
    if (what == THE_ANSWER) return report_groups(&job->tally, run, given);
    if (what == SOME_GROUPS) return export_some(&job->tally, run, given);
    return what == ALL_GROUPS ? export_all(&job->tally, run) : export_keys(&job->tally, run);
}

static void inflate_some(void *job, Inflation *inflation) {
    inflate(&((Job *)job)->inflater, inflation);
}

static u32 shorten(void *memory, const u8 *bytes, u32 size, u32 crc, const u8 **shortened) {
    Value rest = with_same_crc(((Job *)memory)->inflater.scratch, (Value){bytes, size}, crc);
    *shortened = rest.bytes;
    return rest.size;
}

#ifdef WITH_AVX2
#define baseline_loops avx2_loops
#endif
const Loops baseline_loops = {
    .instruction_set = INSTRUCTION_SET,
    .job_bytes = sizeof(Job),
    .prepare = prepare,
    .release = release,
    .select = select_in_block,
    .convert = convert_block,
    .merge = merge,
    .report = report,
    .inflate = inflate_some,
    .shorten = shorten,
    .count_lines = count_lines,
};
