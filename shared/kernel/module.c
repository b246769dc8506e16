// The loops as a Python module. The loops run without the GIL.

#include "kernel.h"
#include "python.h"

#define LEAST_OUTPUT (64 << 10)
#define USUAL_OUTPUT (6 << 20)  // that is handed over at once, unless a line is longer
#define MOST_OUTPUT (32 << 20)  // of a block that is converted
#define FEW_BYTES (8 << 10)
#define MOST_PIECES 48
#define MOST_GAPS 1024

size_t grown_bytes;

// A job as Python holds it: its plan, its loops and its memory.
typedef struct {
    Setup setup;
    const Loops *loops;
    Buffer plan;
    void *pieces[MOST_PIECES];  // of memory; the first is the loops' own state
    u32 piece_count;
    bool out_of_memory;
} Handle;

typedef struct {
    Run run;
    Object *emit, *output;
    u8 *output_start;
    void *thread;
} Call;

typedef struct {
    Pass pass;
    Object *output;
    void *thread;
} Converting;

#if defined(__x86_64__)
#include <cpuid.h>

static bool has_avx2(void) {
    u32 a;
    u32 b;
    u32 c;
    u32 d;
    u32 basic = bit_OSXSAVE | bit_AVX | bit_POPCNT;
    u32 later = bit_AVX2 | bit_BMI | bit_BMI2;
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
    Handle *job = (Handle *)setup;
    void *piece = NULL;
    if (job->piece_count < MOST_PIECES) {
        piece = zeroed ? PyMem_Calloc(bytes, 1) : PyMem_Malloc(bytes);
        job->pieces[job->piece_count++] = piece;
    }
    job->out_of_memory |= !piece;
    return piece;
}

static void release(Handle *job) {
    if (job->pieces[0]) job->loops->release(job->pieces[0]);
    while (job->piece_count) PyMem_Free(job->pieces[--job->piece_count]);
    PyBuffer_Release(&job->plan);
    PyMem_Free(job);
}

static void release_capsule(Object *capsule) { release(PyCapsule_GetPointer(capsule, "job")); }

static Object *capsule_for(Handle *job) {
    if (job->out_of_memory) return PyErr_NoMemory();
    if (job->setup.missing) return PyErr_Format(PyExc_KeyError, "%s", job->setup.missing);
    return PyCapsule_New(job, "job", release_capsule);
}

static Object *prepare(Object *module, Object *arguments) {
    Handle *job = PyMem_Calloc(1, sizeof *job);
    if (!job) return PyErr_NoMemory();
    Object *capsule = NULL;
    if (PyArg_ParseTuple(arguments, "y*", &job->plan)) {
        job->setup = (Setup){.plan = job->plan.bytes, .take = take};
        job->loops = loops;
        if (take(&job->setup, loops->job_bytes, true)) loops->prepare(job->pieces[0], &job->setup);
        capsule = capsule_for(job);
    }
    if (!capsule) release(job);
    return capsule;
}

// Give a new reference to the first `size` bytes of an output, or NULL. A few bytes are copied:
// shrunk in place, they would keep the C library from using the rest for the next output.
static Object *first_bytes(Object *output, size_t size) {
    if (size < FEW_BYTES) return PyByteArray_FromStringAndSize(PyByteArray_AsString(output), size);
    return PyByteArray_Resize(output, size) ? NULL : Py_BuildValue("O", output);
}

static bool hand_over(Call *call) {
    if (!call->output) return true;
    Object *lines = first_bytes(call->output, call->run.out - call->output_start);
    Py_DecRef(call->output);
    call->output = NULL;
    Object *result = lines ? PyObject_CallFunctionObjArgs(call->emit, lines, NULL) : NULL;
    Py_DecRef(lines);
    Py_DecRef(result);
    return result;
}

static bool spill(Run *run, size_t room) {
    Call *call = (Call *)run;
    PyEval_RestoreThread(call->thread);
    run->room = MAX(room, MIN(run->size, USUAL_OUTPUT) + LEAST_OUTPUT);
    if (hand_over(call)) call->output = PyByteArray_FromStringAndSize(NULL, run->room);
    if (call->output) run->out = call->output_start = (u8 *)PyByteArray_AsString(call->output);
    call->thread = PyEval_SaveThread();
    return call->output;
}

static Object *select_lines(Object *module, Object *arguments) {
    Object *capsule;
    Buffer text, prefix;
    Call call = {0};
    unsigned long long lines;
    if (!PyArg_ParseTuple(arguments, "Oy*y*KO", &capsule, &text, &prefix, &lines, &call.emit))
        return NULL;
    Handle *job = PyCapsule_GetPointer(capsule, "job");
    call.run = (Run){.text = text.bytes,
                     .size = text.size,
                     .prefix = prefix.bytes,
                     .prefix_size = prefix.size,
                     .lines_before = lines,
                     .spill = spill};
    call.thread = PyEval_SaveThread();
    bool fine = job && job->loops->select(job->pieces[0], &call.run);
    PyEval_RestoreThread(call.thread);
    hand_over(&call);
    PyBuffer_Release(&text);
    PyBuffer_Release(&prefix);
    return PyErr_Occurred() ? NULL : PyBool_FromLong(fine);
}

static bool grow_output(Pass *pass) {
    Converting *call = (Converting *)pass;
    size_t used = pass->out - pass->output;
    size_t room = 2 * (size_t)(pass->out_end - pass->output);
    if (room > MOST_OUTPUT) return false;
    PyEval_RestoreThread(call->thread);
    bool has_grown = !PyByteArray_Resize(call->output, room);
    if (has_grown) {
        pass->output = (u8 *)PyByteArray_AsString(call->output);
        pass->out = pass->output + used;
        pass->out_end = pass->output + room;
    }
    PyErr_Clear();
    call->thread = PyEval_SaveThread();
    return has_grown;
}

static Object *convert_into(Handle *job, Buffer text, Object *output, size_t room) {
    Gap gaps[MOST_GAPS];
    Converting call = {.pass = {.text = text.bytes, .size = text.size}, .output = output};
    Pass *pass = &call.pass;
    pass->gaps = gaps;
    // Past one gap in 2 KiB, Python is faster with all the rest than with each one.
    pass->most_gaps = MIN(16 + text.size / 2048, MOST_GAPS);
    pass->output = pass->out = (u8 *)PyByteArray_AsString(output);
    pass->out_end = pass->output + room;
    pass->grow = grow_output;
    call.thread = PyEval_SaveThread();
    bool fine = job->loops->convert(job->pieces[0], pass);
    PyEval_RestoreThread(call.thread);
    if (!fine) return PyErr_NoMemory();
    if (PyByteArray_Resize(output, pass->out - pass->output)) return NULL;
    Object *packed = PyByteArray_FromStringAndSize((char *)gaps, pass->gap_count * sizeof *gaps);
    return Py_BuildValue("ONNIN", output, PyBool_FromLong(pass->is_unchanged),
                         PyBool_FromLong(pass->is_ascii), pass->lines, packed);
}

static Object *convert(Object *module, Object *arguments) {
    Object *capsule;
    Buffer text;
    if (!PyArg_ParseTuple(arguments, "Oy*", &capsule, &text)) return NULL;
    Handle *job = PyCapsule_GetPointer(capsule, "job");
    size_t room = 2 * (size_t)text.size + LEAST_OUTPUT;
    Object *output = job ? PyByteArray_FromStringAndSize(NULL, room) : NULL;
    Object *result = output ? convert_into(job, text, output, room) : NULL;
    Py_DecRef(output);
    PyBuffer_Release(&text);
    return result;
}

static Object *merge(Object *module, Object *arguments) {
    Object *capsule, *other_capsule;
    Buffer keys = {0};
    if (!PyArg_ParseTuple(arguments, "OO|y*", &capsule, &other_capsule, &keys)) return NULL;
    Handle *job = PyCapsule_GetPointer(capsule, "job");
    Handle *other = job ? PyCapsule_GetPointer(other_capsule, "job") : NULL;
    void *thread = PyEval_SaveThread();
    bool fine = other && job->loops->merge(job->pieces[0], other->pieces[0], keys.bytes);
    PyEval_RestoreThread(thread);
    PyBuffer_Release(&keys);
    if (!other) return NULL;
    return fine ? Py_BuildValue("") : PyErr_NoMemory();
}

static Object *report(Object *module, Object *arguments) {
    Object *capsule;
    Buffer given;
    Call call = {.run = {.spill = spill}};
    int what;
    if (!PyArg_ParseTuple(arguments, "Oiy*IO", &capsule, &what, &given, &call.run.size, &call.emit))
        return NULL;
    Handle *job = PyCapsule_GetPointer(capsule, "job");
    call.run.text = given.bytes;
    call.thread = PyEval_SaveThread();
    bool fine = job && job->loops->report(job->pieces[0], &call.run, what);
    PyEval_RestoreThread(call.thread);
    PyBuffer_Release(&given);
    hand_over(&call);
    if (PyErr_Occurred()) return NULL;
    return fine ? Py_BuildValue("") : PyErr_NoMemory();
}

static Object *inflate_some(Object *module, Object *arguments) {
    Object *capsule;
    Buffer packed, buffer;
    unsigned long long bit, end_bit;
    u32 at, end;
    if (!PyArg_ParseTuple(arguments, "Oy*KKw*II", &capsule, &packed, &bit, &end_bit, &buffer, &at,
                          &end))
        return NULL;
    Handle *job = PyCapsule_GetPointer(capsule, "job");
    Inflation inflation = {packed.bytes, bit, end_bit, buffer.bytes, at, end, "", false};
    void *thread = PyEval_SaveThread();
    if (job) job->loops->inflate(job->pieces[0], &inflation);
    PyEval_RestoreThread(thread);
    PyBuffer_Release(&packed);
    PyBuffer_Release(&buffer);
    if (!job) return NULL;
    bit = inflation.bit;
    return Py_BuildValue("KIis", bit, inflation.at, inflation.is_over, inflation.damage);
}

static Object *shorten(Object *module, Object *arguments) {
    Object *capsule;
    Buffer data;
    u32 crc;
    if (!PyArg_ParseTuple(arguments, "Oy*I", &capsule, &data, &crc)) return NULL;
    Handle *job = PyCapsule_GetPointer(capsule, "job");
    const u8 *rest = NULL;
    u32 size = job ? job->loops->shorten(job->pieces[0], data.bytes, data.size, crc, &rest) : 0;
    PyBuffer_Release(&data);
    return job ? PyByteArray_FromStringAndSize((const char *)rest, size) : NULL;
}

static Object *memory(Object *module, Object *arguments) {
    return Py_BuildValue("K", (unsigned long long)__atomic_load_n(&grown_bytes, __ATOMIC_RELAXED));
}

static Object *count_lines(Object *module, Object *arguments) {
    Buffer text;
    if (!PyArg_ParseTuple(arguments, "y*", &text)) return NULL;
    u32 count = loops->count_lines(text.bytes, text.size);
    PyBuffer_Release(&text);
    return Py_BuildValue("I", count);
}

static Object *map(Object *module, Object *arguments) {
    u32 number, size;
    int fd;
    unsigned long long offset;
    if (!PyArg_ParseTuple(arguments, "IiKI", &number, &fd, &offset, &size)) return NULL;
    u8 *bytes = map_window(number, fd, offset, size);
    return bytes ? PyMemoryView_FromMemory((char *)bytes, size, READ_ONLY) : Py_BuildValue("");
}

static Object *clear(Object *module, Object *arguments) {
    u32 number;
    if (!PyArg_ParseTuple(arguments, "I", &number)) return NULL;
    void *thread = PyEval_SaveThread();
    bool was_read = clear_window(number);
    PyEval_RestoreThread(thread);
    return PyBool_FromLong(was_read);
}

static const Method methods[] = {
    {"choose", choose, 1, "choose(best) -> the instruction set of later jobs. Call it first."},
    {"prepare", prepare, 1, "prepare(plan) -> a job, for one thread at a time"},
    {"select", select_lines, 1,
     "select(job, lines, prefix, lines_before, emit) -> whether it got through"},
    {"convert", convert, 1, "convert(job, lines) -> output, is_unchanged, is_ascii, lines, gaps"},
    {"merge", merge, 1, "merge(job, other[, new_keys]) adds the other's groups to the job's"},
    {"report", report, 1,
     "report(job, what, given, its size, emit) emits the job's groups or rows"},
    {"inflate", inflate_some, 1,
     "inflate(job, packed, bit, end_bit, buffer, at, end) -> bit, at, is_over, damage"},
    {"shorten", shorten, 1, "shorten(job, data, crc) -> fewer bytes that have the same CRC-32"},
    {"memory", memory, 1, "memory() -> the bytes that the groups and rows of all jobs take"},
    {"count_lines", count_lines, 1, "count_lines(lines) -> their number"},
    {"map", map, 1, "map(window, fd, offset, size) -> a view of that part of a file, or None"},
    {"clear", clear, 1, "clear(window) -> whether every page that was wanted could be read"},
    {0},
};

__attribute__((visibility("default"))) Object *PyInit__loops(void) {
    static Module module = {.references = 1, .name = "_loops", .methods = methods};
    return PyModuleDef_Init(&module);
}
