// The start of the static flavour: an isolated interpreter, all of whose modules are inside it.

#include <Python.h>
#include <sys/auxv.h>
#include <sys/stat.h>
#include <unistd.h>

#include "modules.h"  // from link.py: `frozen`, and the table of built-in modules

// Python's own status for a failure is 1, which would read as "nothing selected".
static _Noreturn void fail(const char *why) {
    dprintf(STDERR_FILENO, "dcbox: cannot start: %s\n", why ? why : "unknown failure");
    _exit(2);
}

static void check(PyStatus status) {
    if (PyStatus_Exception(status)) fail(status.err_msg);
}

static void start_python(int argc, char **argv) {
    PyPreConfig early;
    PyPreConfig_InitIsolatedConfig(&early);
    early.utf8_mode = 1;  // Arguments then decode and encode without loss.
    check(Py_PreInitialize(&early));

    PyConfig config;
    PyConfig_InitIsolatedConfig(&config);
    config.site_import = config.write_bytecode = 0;
    config.module_search_paths_set = 1;  // and empty; with a home too, no file is looked for
    check(PyConfig_SetString(&config, &config.home, L"/"));
    check(PyConfig_SetString(&config, &config.executable, L"/dcbox"));
    check(PyConfig_SetBytesArgv(&config, argc, argv));
    PyImport_FrozenModules = frozen;
    check(Py_InitializeFromConfig(&config));
}

int main(int argc, char **argv) {
    argv[0] = (char *)getauxval(AT_EXECFN);  // the path as it was called, which a script gets too

    // Python refuses to start with a directory as stdin. dcbox has its own error for that.
    struct stat input;
    int hidden = !fstat(STDIN_FILENO, &input) && S_ISDIR(input.st_mode) ? dup(STDIN_FILENO) : -1;
    if (hidden >= 0) close(STDIN_FILENO);
    start_python(argc, argv);
    if (hidden >= 0) {
        dup2(hidden, STDIN_FILENO);
        close(hidden);
    }

    PyImport_ImportFrozenModule("dcbox_start");  // which returns only if it fails
    fail(PyErr_Occurred() ? PyExceptionClass_Name(PyErr_Occurred()) : NULL);
}
