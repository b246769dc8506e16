"""How much of the machine this process may really use, inside any control groups."""

from __future__ import annotations

import os

MOST_MEMORY = 2 << 30


def processors(root: str = "") -> int:
    """Count those of the CPU affinity, or fewer if a quota allows fewer."""
    affinity = getattr(os, "sched_getaffinity", None)
    counts = [len(affinity(0)) if affinity else os.cpu_count() or 1]
    for folder in _groups("cpu", root):
        quota = _numbers(folder, "cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us")
        if len(quota) == 2:
            time, period = quota
            counts.append((time + period - 1) // period)
    return min(counts)


def memory_to_keep() -> int:
    """Give the bytes that a run may hold, so that it cannot starve the container that it visits."""
    return min(MOST_MEMORY, (memory_limit() or 2 * MOST_MEMORY) // 2)


def memory_limit(root: str = "") -> int | None:
    """Give the lowest limit in bytes, if there is one."""
    names = "memory.max", "memory.limit_in_bytes"
    limits = [limit for folder in _groups("memory", root) for limit in _numbers(folder, *names)]
    return min(limits, default=None)


def _groups(controller: str, root: str) -> list[str]:
    """List the folders of the process's groups, and of those above them.

    All are tried, since a container may see its own group as the top one.
    """
    folders = []
    for line in _read(f"{root}/proc/self/cgroup").splitlines():
        controllers, _, path = line.partition(":")[2].partition(":")
        steps = path.split("/")
        for mount in _mounts(f"{root}/sys/fs/cgroup", controllers, controller):
            folders += [mount + "/".join(steps[:depth]) for depth in range(1, len(steps) + 1)]
    return folders


def _mounts(top: str, controllers: str, wanted: str) -> list[str]:
    """Find the mounts of a controller. Version 1 has one for each set, named in any order."""
    if not controllers:
        return [top]
    try:
        names = os.listdir(top) if wanted in controllers.split(",") else []
    except OSError:
        return []
    return [f"{top}/{name}" for name in names if wanted in name.split(",")]


def _numbers(folder: str, *names: str) -> list[int]:
    """Read the files of version 2 and version 1. `max`, -1 or 0 in them means no limit."""
    words = " ".join(_read(f"{folder}/{name}") for name in names).split()
    if all(word.isdecimal() and int(word) for word in words):
        return list(map(int, words))
    return []


def _read(path: str) -> str:
    try:
        with open(path, "rb") as file:
            return os.fsdecode(file.read())
    except OSError:
        return ""
