// What the loops share with module.c, the only file that knows Python.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef uint64_t u64;
typedef int32_t i32;
typedef int64_t i64;

#define INLINE static inline __attribute__((always_inline))
#define APART static __attribute__((noinline))  // with the registers to itself, and only one copy
#define RARE APART
#define UNROLLED _Pragma("GCC unroll 16")
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define SCATTER 0x9E3779B97F4A7C15  // A product with it has well-mixed high bits.
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

// What a job is prepared from.
typedef struct Setup {
    const u32 *plan;
    const char *missing;  // a name that the plan should have had
    void *(*take)(struct Setup *, size_t bytes, bool zeroed);
} Setup;

// One block of whole lines, and the place for its output.
typedef struct Run {
    const u8 *text, *prefix;  // the prefix goes before each selected line
    u32 size, prefix_size;
    u64 lines_before;
    u32 counted;  // how far into the text `lines_before` has been brought
    u32 passed;   // how far its lines have been dealt with, where those that do not match count
    u8 *out;
    size_t room;
    bool (*spill)(struct Run *, size_t room);  // hands over the output so far, and makes room
} Run;

// Lines that a converting loop hands back to Python, and where their output belongs.
typedef struct {
    u32 start, end, lines_before, output_at;
} Gap;

// One block of whole lines to convert. There is no spill: what has no room is handed back.
typedef struct Pass {
    const u8 *text;
    u32 size, lines;  // the lines so far
    u8 *output, *out, *out_end;
    Gap *gaps;
    u32 gap_count, most_gaps;
    bool is_unchanged;  // the text is its own output
    bool is_ascii;
    bool (*grow)(struct Pass *);  // doubles the room for output, unless that is large already
} Pass;

// What a job reports. The lines that it is given for that have padding after them.
typedef enum {
    THE_ANSWER,   // among the given rows
    ALL_GROUPS,   // with all that Python needs to go on with them
    SOME_GROUPS,  // the same, of those with the given keys
    THE_KEYS,
} Report;

// Some packed bytes, with padding after them, and a buffer that starts with the latest output.
typedef struct {
    const u8 *packed;
    u64 bit, end_bit;
    u8 *buffer;
    u32 at, end;
    const char *damage;
    bool is_over;
} Inflation;

typedef struct {
    const char *instruction_set;
    size_t job_bytes;
    void (*prepare)(void *job, Setup *);
    void (*release)(void *job);
    bool (*select)(void *job, Run *);    // false if a line broke a limit, or memory ran out
    bool (*convert)(void *job, Pass *);  // these three are false if memory ran out
    bool (*merge)(void *job, void *other, const u8 *keys);
    bool (*report)(void *job, Run *, Report);
    void (*inflate)(void *job, Inflation *);
    u32 (*shorten)(void *job, const u8 *bytes, u32 size, u32 crc, const u8 **shortened);
    u32 (*count_lines)(const u8 *text, u32 size);
} Loops;

// Memory that grows during a run comes from the process's C library, since it needs no GIL.
void *realloc(void *, size_t), *calloc(size_t, size_t), free(void *);
extern size_t grown_bytes;  // by all jobs, with what each was last refused

extern const Loops baseline_loops, avx2_loops;

// Map whole pages of a file into a window, and give their place, or NULL.
u8 *map_window(u32 number, int fd, u64 offset, size_t size);
// Let go of a window's pages, and say whether all that were wanted could be read.
bool clear_window(u32 number);
