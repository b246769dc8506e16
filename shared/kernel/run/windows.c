// Windows: stretches of address space, into which one part of a file after another is mapped.
//
// A mapped page that cannot be read, since the file has shrunk or the disk has failed, raises
// SIGBUS. The handler puts zeros in the window and marks it, so whoever reads it can go on.
// A window's space is never given back, so no view of it can ever point at nothing.

#include "../kernel.h"

#ifdef __linux__

#define MOST_WINDOWS 8
#define LARGEST_WINDOW (16 << 20)
#define ALIGNMENT (2 << 20)  // of a window's end, so that huge pages can be mapped whole
#define GUARD_BYTES 256      // newlines after a window, which stop any loop that has missed its own

// The C library's, as they are in glibc and musl on both processors.
enum { SIGBUS = 7, SA_SIGINFO = 4 };
enum { PROT_READ = 1, PROT_WRITE = 2 };
enum { MAP_SHARED = 1, MAP_PRIVATE = 2, MAP_FIXED = 0x10, MAP_ANONYMOUS = 0x20 };
#define MAP_FAILED ((void *)-1)

typedef struct {
    int number, error, code;
    u8 *address;
} SignalInfo;

typedef struct sigaction {
    void (*handler)(int, SignalInfo *, void *);
    u64 mask[16];
    int flags;
    void (*restorer)(void);
} SignalAction;

void *mmap(void *, size_t, int protection, int flags, int fd, long offset);
int mprotect(void *, size_t, int protection);
int sigaction(int, const SignalAction *, SignalAction *);
int raise(int);

typedef struct {
    u8 *start;
    volatile bool has_failed;
} Window;

static Window windows[MOST_WINDOWS];
static SignalAction earlier_action;

static bool fill_with_zeros(const Window *window) {
    int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED;
    return mmap(window->start, LARGEST_WINDOW, PROT_READ, flags, -1, 0) != MAP_FAILED;
}

static void on_bus_error(int number, SignalInfo *info, void *context) {
    bool is_fault = info->code > 0;  // and not sent by a process
    for (Window *window = windows; is_fault && window < windows + MOST_WINDOWS; window++) {
        if (!window->start || (uintptr_t)info->address - (uintptr_t)window->start >= LARGEST_WINDOW)
            continue;
        window->has_failed = true;
        if (fill_with_zeros(window)) return;
    }
    sigaction(SIGBUS, &earlier_action, NULL);
    raise(SIGBUS);
}

static bool catch_bus_errors(void) {
    SignalAction ours = {.handler = on_bus_error, .flags = SA_SIGINFO};
    SignalAction earlier;
    if (sigaction(SIGBUS, &ours, &earlier)) return false;
    if (earlier.handler != on_bus_error) earlier_action = earlier;
    return true;
}

static bool reserve_space(Window *window) {
    size_t size = LARGEST_WINDOW + 2 * ALIGNMENT;
    u8 *space = mmap(NULL, size, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (space == MAP_FAILED) return false;
    u8 *start = space + -(uintptr_t)space % ALIGNMENT;
    u8 *guard = start + LARGEST_WINDOW;
    if (mprotect(guard, GUARD_BYTES, PROT_READ | PROT_WRITE)) return false;
    __builtin_memset(guard, '\n', GUARD_BYTES);
    window->start = start;
    return catch_bus_errors();
}

u8 *map_window(u32 number, int fd, u64 offset, size_t size) {
    if (number >= MOST_WINDOWS || size > LARGEST_WINDOW) return NULL;
    Window *window = windows + number;
    if (!window->start && !reserve_space(window)) return NULL;
    window->has_failed = false;
    u8 *place = window->start + LARGEST_WINDOW - size;
    void *mapped = mmap(place, size, PROT_READ, MAP_SHARED | MAP_FIXED, fd, offset);
    return mapped == MAP_FAILED ? NULL : place;
}

bool clear_window(u32 number) {
    Window *window = windows + number;
    return number < MOST_WINDOWS && window->start && fill_with_zeros(window) && !window->has_failed;
}

#else

u8 *map_window(u32 number, int fd, u64 offset, size_t size) { return NULL; }
bool clear_window(u32 number) { return false; }

#endif
