// The part of CPython's stable ABI that module.c uses, so that a build needs no Python headers.

#define READ_ONLY 0x100  // of a memoryview

typedef struct Object Object;

typedef struct {
    void *bytes;
    Object *owner;
    ptrdiff_t size, unused[7];
} Buffer;

typedef struct {
    const char *name;
    Object *(*call)(Object *module, Object *arguments);
    int flags;
    const char *doc;
} Method;

typedef struct {
    ptrdiff_t references, unused[4];
    const char *name, *doc;
    ptrdiff_t state_size;
    const Method *methods;
    void *hooks[4];
} Module;

Object *PyModuleDef_Init(Module *), *Py_BuildValue(const char *, ...), *PyBool_FromLong(long);
void PyErr_Clear(void);
Object *PyErr_Format(Object *kind, const char *, ...);
extern Object *PyExc_KeyError;
int PyArg_ParseTuple(Object *, const char *, ...);
Object *PyObject_CallFunctionObjArgs(Object *, ...), *PyErr_Occurred(void), *PyErr_NoMemory(void);
Object *PyByteArray_FromStringAndSize(const char *, ptrdiff_t);
char *PyByteArray_AsString(Object *);
int PyByteArray_Resize(Object *, ptrdiff_t);
Object *PyMemoryView_FromMemory(char *, ptrdiff_t, int flags);
Object *PyCapsule_New(void *, const char *, void (*)(Object *));
void *PyCapsule_GetPointer(Object *, const char *), *PyMem_Calloc(size_t, size_t);
void *PyMem_Malloc(size_t), PyMem_Free(void *), PyBuffer_Release(Buffer *), Py_DecRef(Object *);
void *PyEval_SaveThread(void), PyEval_RestoreThread(void *);
