// The loops as a Python module. All memory comes from Python, and the loops run without the GIL.

#include "kernel.h"
#include "python.h"

#define LEAST_OUTPUT (64 << 10)

typedef struct {
    Setup setup;
    const Loops *loops;
    Buffer plan;
    void *pieces[24];  // of memory; the first is the loops' own state
    u32 piece_count;
    bool out_of_memory;
} Job;

typedef struct {
    Run run;
    Object *emit, *output;
    u8 *output_start;
    void *thread;
} Call;

#if defined(__x86_64__)
#include <cpuid.h>

static bool has_avx2(void) {
    u32 a, b, c, d, basic = bit_OSXSAVE | bit_AVX | bit_POPCNT,
                    later = bit_AVX2 | bit_BMI | bit_BMI2;
    if (!__get_cpuid(1, &a, &b, &c, &d) || (c & basic) != basic) return false;
    __asm__("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
    if ((a & 6) != 6) return false;  // The system does not save the wide registers.
    if (!__get_cpuid(0x80000001, &a, &b, &c, &d) || !(c & bit_LZCNT)) return false;
    return __get_cpuid_count(7, 0, &a, &b, &c, &d) && (b & later) == later;
}
#endif

static const Loops *loops;

static Object *choose(Object *module, Object *arguments) {
    int best;
    if (!PyArg_ParseTuple(arguments, "p", &best)) return NULL;
    loops = &baseline_loops;
#if defined(__x86_64__)
    if (best && has_avx2()) loops = &avx2_loops;
#endif
    return Py_BuildValue("s", loops->instruction_set);
}

static void *take(Setup *setup, size_t bytes, bool zeroed) {
    Job *job = (Job *)setup;
    void *piece = zeroed ? PyMem_Calloc(bytes, 1) : PyMem_Malloc(bytes);
    job->pieces[job->piece_count++] = piece;
    job->out_of_memory |= !piece;
    return piece;
}

static void release(Job *job) {
    while (job->piece_count) PyMem_Free(job->pieces[--job->piece_count]);
    PyBuffer_Release(&job->plan);
    PyMem_Free(job);
}

static void release_capsule(Object *capsule) { release(PyCapsule_GetPointer(capsule, "job")); }

static Object *prepare(Object *module, Object *arguments) {
    Job *job = PyMem_Calloc(1, sizeof *job);
    if (!job) return PyErr_NoMemory();
    Object *capsule = NULL;
    if (PyArg_ParseTuple(arguments, "y*", &job->plan)) {
        job->setup = (Setup){job->plan.bytes, take}, job->loops = loops;
        if (take(&job->setup, loops->job_bytes, true)) loops->prepare(job->pieces[0], &job->setup);
        capsule =
            job->out_of_memory ? PyErr_NoMemory() : PyCapsule_New(job, "job", release_capsule);
    }
    if (!capsule) release(job);
    return capsule;
}

static bool hand_over(Call *call) {
    Object *output = call->output, *result = NULL;
    if (!output) return true;
    if (!PyByteArray_Resize(output, call->run.out - call->output_start))
        result = PyObject_CallFunctionObjArgs(call->emit, output, NULL);
    call->output = NULL;
    Py_DecRef(output), Py_DecRef(result);
    return result;
}

static bool spill(Run *run, size_t room) {
    Call *call = (Call *)run;
    PyEval_RestoreThread(call->thread);
    run->room = MAX(room, (size_t)run->size + LEAST_OUTPUT);
    if (hand_over(call) && (call->output = PyByteArray_FromStringAndSize(NULL, run->room)))
        run->out = call->output_start = (u8 *)PyByteArray_AsString(call->output);
    call->thread = PyEval_SaveThread();
    return call->output;
}

static Object *run(Object *module, Object *arguments) {
    Object *capsule;
    Buffer text, prefix;
    Call call = {0};
    unsigned long long lines;
    if (!PyArg_ParseTuple(arguments, "Oy*y*KO", &capsule, &text, &prefix, &lines, &call.emit))
        return NULL;
    Job *job = PyCapsule_GetPointer(capsule, "job");
    call.run = (Run){text.bytes, prefix.bytes, text.size, prefix.size, lines, NULL, 0, spill};
    call.thread = PyEval_SaveThread();
    bool fine = job && job->loops->run(job->pieces[0], &call.run);
    PyEval_RestoreThread(call.thread);
    hand_over(&call);
    PyBuffer_Release(&text), PyBuffer_Release(&prefix);
    return PyErr_Occurred() ? NULL : PyBool_FromLong(fine);
}

static Object *count_lines(Object *module, Object *arguments) {
    Buffer text;
    if (!PyArg_ParseTuple(arguments, "y*", &text)) return NULL;
    u32 count = loops->count_lines(text.bytes, text.size);
    PyBuffer_Release(&text);
    return Py_BuildValue("I", count);
}

static const Method methods[] = {
    {"choose", choose, 1, "choose(best) -> the instruction set of later jobs. Call it first."},
    {"prepare", prepare, 1, "prepare(plan) -> a job, for one thread at a time"},
    {"run", run, 1, "run(job, lines, prefix, lines_before, emit) -> whether all limits held"},
    {"count_lines", count_lines, 1, "count_lines(lines) -> their number"},
    {0},
};

__attribute__((visibility("default"))) Object *PyInit__loops(void) {
    static Module module = {.references = 1, .name = "_loops", .methods = methods};
    return PyModuleDef_Init(&module);
}
