"""Seccomp filters, as container runtimes and systemd set them, for `preexec_fn`."""

import ctypes
import os
import struct

KILL, _REFUSE, _ALLOW = 0x80000000, 0x00050000, 0x7FFF0000
_NUMBERS = {  # on x86-64, and on aarch64
    "close": (3, 57),
    "lseek": (8, 62),
    "pread64": (17, 67),
    "sched_setaffinity": (203, 122),
    "memfd_create": (319, 279),
}


def refuse(errno):
    return _REFUSE | errno


def seccomp(call, action, fd=None):
    """Meet `call` with `action`. With `fd`, only when that is its first argument."""
    number = _NUMBERS[call][os.uname().machine == "aarch64"]
    load, equals, answer = 0x20, 0x15, 0x06
    on_fd = [] if fd is None else [(load, 0, 0, 16), (equals, 0, 1, fd)]
    steps = [(load, 0, 0, 0), (equals, 0, len(on_fd) + 1, number), *on_fd]
    steps += (answer, 0, 0, action), (answer, 0, 0, _ALLOW)
    code = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *step) for step in steps))

    def enter():
        prctl = ctypes.CDLL(None).prctl
        assert prctl(38, 1, 0, 0, 0) == 0  # PR_SET_NO_NEW_PRIVS
        assert prctl(22, 2, struct.pack("HP", len(steps), ctypes.addressof(code)), 0, 0) == 0

    return enter
