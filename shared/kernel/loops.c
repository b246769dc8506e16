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
#include "vector.h"
#include "sieve.h"
#include "output.h"
#include "automaton.h"
#include "utf8.h"
#include "dfa.h"
#include "spans.h"
#include "tagged.h"
#include "positions.h"
#include "fields.h"
#include "records.h"
#include "literals.h"
#include "search.h"
#include "clean.h"
#include "inflate.h"
#include "checksum.h"
#include "numbers.h"
#include "times.h"
#include "moments.h"
#include "words.h"
#include "columns.h"
#include "separated.h"
#include "keys.h"
#include "json.h"
#include "pairs.h"
#include "access.h"
#include "levels.h"
#include "heads.h"
#include "wrappers.h"
#include "masks.h"
#include "entries.h"
#include "spots.h"
#include "log.h"
#include "members.h"
#include "groups.h"
#include "decimals.h"
#include "tally.h"
#include "order.h"
#include "report.h"
#include "export.h"
#include "keeper.h"
#include "derive.h"
#include "print.h"
// clang-format on

typedef struct {
    enum {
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
    } kind;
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

static void prepare(void *memory, Setup *setup) {
    Job *job = memory;
    job->kind = *next_table(setup);
    if (job->kind <= DERIVE) prepare_sieve(&job->sieve, setup);
    if (job->kind == LINES) prepare_dfa(&job->dfa, setup);
    if (job->kind == SPANS) prepare_spans(&job->spans, setup);
    if (job->kind == CAPTURES) prepare_captures(&job->captures, setup);
    if (job->kind == ROWS) prepare_fields(&job->fields, setup);
    if (job->kind == SEARCH) prepare_search(&job->search, setup);
    if (job->kind == DERIVE) prepare_derive(&job->derive, setup);
    if (job->kind == PRINT) prepare_print(&job->print, setup);
    if (job->kind == KEEP) prepare_keeper(&job->keeper, setup);
    if (job->kind == CLEAN) prepare_clean(&job->clean, setup);
    if (job->kind == TALLY) prepare_tally(&job->tally, setup);
    if (job->kind == SEPARATED) prepare_separated(&job->separated, setup);
    if (job->kind == LOG) prepare_log(&job->log, setup);
    if (job->kind == MEMBERS) prepare_members(&job->members, setup);
    if (job->kind == INFLATE) prepare_inflater(&job->inflater, setup);
}

static void release(void *memory) {
    Job *job = memory;
    if (job->kind == TALLY) release_tally(&job->tally);
    free(job->tail.bytes);
    if (job->kind == SEARCH) release_search(&job->search);
    if (job->kind == SEPARATED) free(job->separated.ends);
    if (job->kind == DERIVE) free(job->derive.subjects);
    if (job->kind == KEEP) release_keeper(&job->keeper);
}

static bool select_in_block(void *memory, Run *run) {
    Job *job = memory;
    Line lines[BATCH];
    Cursor cursor = {0};
    u32 counted = 0;  // how far `lines_before` has been brought
    u32 passed = 0;   // how far lines have been dealt with
    bool fine = true;
    while (fine && cursor.at < run->size) {
        // The sieve of a job that derives is for the values, and not for the rows.
        u32 count = job->kind == DERIVE ? split(run, &cursor, lines)
                                        : next_lines(&job->sieve, run, &cursor, lines);
        if (!count) continue;
        if (job->kind == LINES) fine = select_matches(&job->dfa, &job->sieve, run, lines, count);
        if (job->kind == SPANS) fine = put_spans(&job->spans, run, lines, count, &counted);
        if (job->kind == SEARCH)
            fine = search_lines(&job->search, &job->sieve, run, lines, count, &counted, &passed);
        if (job->kind == ROWS) fine = select_rows(&job->fields, run, lines, count);
        if (job->kind == DERIVE) fine = derive_rows(&job->derive, &job->sieve, run, lines, count);
        if (job->kind == PRINT) fine = print_rows(&job->print, run, lines, count);
        if (job->kind == KEEP) fine = keep_rows(&job->keeper, run, lines, count);
        for (u32 n = 0; job->kind == CAPTURES && fine && n < count; n++)
            fine = put_captures(&job->captures, run, lines[n]);
    }
    if (fine && job->kind == SEARCH)
        fine = pass_over(&job->search, run, run->size, &counted, &passed);
    return fine;
}

// Each kind gets a function of its own, with its reader inlined.
#define LOOP(name, read, member) \
    RARE void name(Job *job, Pass *pass) { each_record(pass, &job->tail, read, &job->member); }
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
    return job->kind != TALLY || !job->tally.budget.refused;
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
