// All the loops, for the baseline instruction set. avx2.c compiles this file a second time.
//
// A block is cut into batches of lines, and each batch goes to the loop that the plan names.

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
#include "dfa.h"
#include "utf8.h"
#include "tagged.h"
#include "positions.h"
#include "fields.h"
// clang-format on

typedef struct {
    enum { LINES, SPANS, CAPTURES, ROWS } kind;
    Sieve sieve;
    union {
        Dfa dfa;
        Tagged spans;
        Captures captures;
        Fields fields;
    };
} Job;

static void prepare(void *memory, Setup *setup) {
    Job *job = memory;
    job->kind = *next_table(setup);
    prepare_sieve(&job->sieve, setup);
    if (job->kind == LINES) prepare_dfa(&job->dfa, setup);
    if (job->kind == SPANS) prepare_spans(&job->spans, setup);
    if (job->kind == CAPTURES) prepare_captures(&job->captures, setup);
    if (job->kind == ROWS) prepare_fields(&job->fields, setup);
}

static bool run_block(void *memory, Run *run) {
    Job *job = memory;
    Line lines[BATCH];
    Cursor cursor = {0};
    u32 counted = 0;  // how far `lines_before` has been brought
    bool fine = true;
    while (fine && cursor.at < run->size) {
        u32 count =
            job->sieve.count ? sift(&job->sieve, run, &cursor, lines) : split(run, &cursor, lines);
        if (job->kind == LINES) fine = select_matches(&job->dfa, &job->sieve, run, lines, count);
        if (job->kind == SPANS) fine = put_spans(&job->spans, run, lines, count, &counted);
        if (job->kind == ROWS) fine = select_rows(&job->fields, run, lines, count);
        for (u32 n = 0; job->kind == CAPTURES && fine && n < count; n++)
            fine = put_captures(&job->captures, run, lines[n]);
    }
    return fine;
}

#ifdef WITH_AVX2
#define baseline_loops avx2_loops
#endif
const Loops baseline_loops = {INSTRUCTION_SET, sizeof(Job), prepare, run_block, count_lines};
