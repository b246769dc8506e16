// The module `_unpack`: Debian's decoders of bzip2, xz, lzma and zstd, for which its libpython has
// no module. Each is compiled in only if link.py has found its library.

#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <stdbool.h>

#define MOST_WINDOW_LOG 28  // as in members.py

typedef struct Stream {
    // Consume input and fill output. Gives what is wrong with the data, or NULL.
    const char *(*step)(struct Stream *);
    void (*end)(struct Stream *);
    void *state;
    char *in, *out;
    size_t in_left, out_left;
    bool is_over;
} Stream;

static void __attribute__((unused)) moved(Stream *s, size_t in_left, size_t out_left) {
    s->in += s->in_left - in_left;
    s->out += s->out_left - out_left;
    s->in_left = in_left;
    s->out_left = out_left;
}

#ifdef WITH_BZ2
#include <bzlib.h>

static const char *step_bzip2(Stream *s) {
    bz_stream *z = s->state;
    z->next_in = s->in;
    z->avail_in = s->in_left;
    z->next_out = s->out;
    z->avail_out = s->out_left;
    int status = BZ2_bzDecompress(z);
    moved(s, z->avail_in, z->avail_out);
    s->is_over = status == BZ_STREAM_END;
    if (status == BZ_MEM_ERROR) return "out of memory";
    return status == BZ_OK || s->is_over ? NULL : "invalid data stream";
}

static void end_bzip2(Stream *s) {
    BZ2_bzDecompressEnd(s->state);
    free(s->state);
}

static bool start_bzip2(Stream *s) {
    *s = (Stream){.step = step_bzip2, .end = end_bzip2, .state = calloc(1, sizeof(bz_stream))};
    return s->state && BZ2_bzDecompressInit(s->state, 0, 0) == BZ_OK;
}
#endif

#ifdef WITH_LZMA
#include <lzma.h>

static const char *step_xz(Stream *s) {
    lzma_stream *z = s->state;
    z->next_in = (uint8_t *)s->in;
    z->avail_in = s->in_left;
    z->next_out = (uint8_t *)s->out;
    z->avail_out = s->out_left;
    lzma_ret status = lzma_code(z, LZMA_RUN);
    moved(s, z->avail_in, z->avail_out);
    s->is_over = status == LZMA_STREAM_END;
    if (status == LZMA_MEMLIMIT_ERROR) return "too much memory";
    if (status == LZMA_MEM_ERROR) return "out of memory";
    return status == LZMA_OK || status == LZMA_BUF_ERROR || s->is_over ? NULL
                                                                       : "corrupt input data";
}

static void end_xz(Stream *s) {
    lzma_end(s->state);
    free(s->state);
}

static bool start_xz(Stream *s, bool is_alone) {
    *s = (Stream){.step = step_xz, .end = end_xz, .state = calloc(1, sizeof(lzma_stream))};
    uint64_t limit = (1 << MOST_WINDOW_LOG) + (1 << 20);
    if (!s->state) return false;
    return (is_alone ? lzma_alone_decoder(s->state, limit)
                     : lzma_stream_decoder(s->state, limit, 0)) == LZMA_OK;
}
#endif

#ifdef WITH_ZSTD
#include <zstd.h>

static const char *step_zstd(Stream *s) {
    ZSTD_inBuffer in = {s->in, s->in_left, 0};
    ZSTD_outBuffer out = {s->out, s->out_left, 0};
    size_t status = ZSTD_decompressStream(s->state, &out, &in);
    moved(s, in.size - in.pos, out.size - out.pos);
    s->is_over = !status;
    return ZSTD_isError(status) ? ZSTD_getErrorName(status) : NULL;
}

static void end_zstd(Stream *s) { ZSTD_freeDCtx(s->state); }

static bool start_zstd(Stream *s) {
    *s = (Stream){.step = step_zstd, .end = end_zstd, .state = ZSTD_createDCtx()};
    return s->state &&
           !ZSTD_isError(ZSTD_DCtx_setParameter(s->state, ZSTD_d_windowLogMax, MOST_WINDOW_LOG));
}
#endif

static void release(PyObject *capsule) {
    Stream *s = PyCapsule_GetPointer(capsule, "stream");
    if (s->state) s->end(s);
    free(s);
}

static PyObject *start(PyObject *module, PyObject *arguments) {
    const char *name;
    if (!PyArg_ParseTuple(arguments, "s", &name)) return NULL;
    Stream *s = calloc(1, sizeof *s);
    PyObject *capsule = s ? PyCapsule_New(s, "stream", release) : PyErr_NoMemory();
    if (!capsule) {
        free(s);
        return NULL;
    }
    bool has_started = false;
#ifdef WITH_BZ2
    if (!strcmp(name, "bzip2")) has_started = start_bzip2(s);
#endif
#ifdef WITH_LZMA
    if (!strcmp(name, "xz") || !strcmp(name, "lzma")) has_started = start_xz(s, name[0] == 'l');
#endif
#ifdef WITH_ZSTD
    if (!strcmp(name, "zstd")) has_started = start_zstd(s);
#endif
    if (has_started) return capsule;
    PyErr_SetString(s->step ? PyExc_MemoryError : PyExc_ImportError, name);
    Py_DECREF(capsule);
    return NULL;
}

static PyObject *step(PyObject *module, PyObject *arguments) {
    PyObject *capsule;
    const char *data;
    Py_ssize_t size, most;
    if (!PyArg_ParseTuple(arguments, "Oy#n", &capsule, &data, &size, &most)) return NULL;
    Stream *s = PyCapsule_GetPointer(capsule, "stream");
    PyObject *output = s ? PyBytes_FromStringAndSize(NULL, most) : NULL;
    if (!output) return NULL;
    s->in = (char *)data;
    s->in_left = size;
    s->out = PyBytes_AS_STRING(output);
    s->out_left = most;
    PyThreadState *thread = PyEval_SaveThread();
    const char *damage = s->step(s);
    PyEval_RestoreThread(thread);
    if (_PyBytes_Resize(&output, most - s->out_left)) return NULL;
    return Py_BuildValue("Ny#Nz", output, s->in, (Py_ssize_t)s->in_left,
                         PyBool_FromLong(s->is_over), damage);
}

static PyMethodDef methods[] = {
    {"start", start, METH_VARARGS, "start(format) -> a stream; ImportError if it has no decoder"},
    {"step", step, METH_VARARGS, "step(stream, data, most) -> output, rest, is_over, damage"},
    {0},
};

PyObject *PyInit__unpack(void) {
    static PyModuleDef module = {PyModuleDef_HEAD_INIT, .m_name = "_unpack", .m_methods = methods};
    return PyModuleDef_Init(&module);
}
