// What the loops share with module.c, the only file that knows Python.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef uint64_t u64;

#define INLINE static inline __attribute__((always_inline))
#define RARE static __attribute__((noinline))
#define UNROLLED _Pragma("GCC unroll 16")
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

// A plan comes from Python as tables of words, each after its length.
typedef struct Setup {
    const u32 *plan;
    void *(*take)(struct Setup *, size_t bytes, bool zeroed);  // not to be used before a run
} Setup;

// One block of whole lines, and the place for its output.
typedef struct Run {
    const u8 *text, *prefix;  // the prefix goes before each selected line
    u32 size, prefix_size;
    u64 lines_before;
    u8 *out;
    size_t room;
    bool (*spill)(struct Run *, size_t room);  // hands over the output so far, and makes room
} Run;

typedef struct {
    const char *instruction_set;
    size_t job_bytes;
    void (*prepare)(void *job, Setup *);
    bool (*run)(void *job, Run *);  // false if a line broke a limit, or a spill failed
    u32 (*count_lines)(const u8 *text, u32 size);
} Loops;

extern const Loops baseline_loops, avx2_loops;

INLINE const u32 *next_table(Setup *setup) {
    const u32 *table = setup->plan + 1;
    setup->plan = table + table[-1];
    return table;
}

#define LENGTH(table) (((const u32 *)(table))[-1] * sizeof(u32) / sizeof *(table))
#define TAKE(setup, array, count) array = setup->take(setup, (count) * sizeof *array, true)
#define RESERVE(setup, array, count) array = setup->take(setup, (count) * sizeof *array, false)
