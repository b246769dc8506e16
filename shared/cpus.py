"""How many processors this process may really use."""

from __future__ import annotations

import os


def usable(root: str = "") -> int:
    """The CPU affinity, lowered to the quota of any control group that the process is in."""
    affinity = getattr(os, "sched_getaffinity", None)
    counts = [len(affinity(0)) if affinity else os.cpu_count() or 1]
    for line in _read(f"{root}/proc/self/cgroup").splitlines():
        controllers, _, path = line.partition(":")[2].partition(":")
        for mount in _mounts(f"{root}/sys/fs/cgroup", controllers):
            counts += _quotas(mount, path)
    return min(counts)


def _mounts(top: str, controllers: str) -> list[str]:
    """Version 1 has a folder for each set of controllers, which may name them in any order."""
    if not controllers:
        return [top]
    try:
        names = os.listdir(top) if "cpu" in controllers.split(",") else []
    except OSError:
        return []
    return [f"{top}/{name}" for name in names if "cpu" in name.split(",")]


def _quotas(mount: str, path: str) -> list[int]:
    """In whole processors, rounded up. A container may see its own group as the top one."""
    quotas = []
    steps = path.split("/")
    for depth in range(1, len(steps) + 1):
        folder = mount + "/".join(steps[:depth])
        names = "cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us"  # version 2, then version 1
        numbers = " ".join(_read(f"{folder}/{name}") for name in names).split()
        if len(numbers) == 2 and all(each.isdecimal() and int(each) for each in numbers):
            quotas.append(-(-int(numbers[0]) // int(numbers[1])))
    return quotas


def _read(path: str) -> str:
    try:
        with open(path, "rb") as file:
            return os.fsdecode(file.read())
    except OSError:
        return ""
