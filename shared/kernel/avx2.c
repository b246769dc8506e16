// The loops again, for x86-64 processors that have AVX2 and the bit instructions that came with it.

#include "kernel.h"
#if defined(__x86_64__)
#include <immintrin.h>
#define WITH_AVX2
#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,bmi,bmi2,lzcnt,popcnt"))), \
                             apply_to = function)
#include "loops.c"
#pragma clang attribute pop
#else
#pragma GCC target("avx2,bmi,bmi2,lzcnt,popcnt")
#include "loops.c"
#endif
#endif
