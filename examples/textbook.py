"""Rules for `schedcheck prove`. They are ordinary functions, as `schedcheck check` takes them."""

import heapq
import itertools


def lpt(instance):
    """P||Cmax: the longest job goes first, to the machine that is free first."""
    machines = [(0, number, []) for number in range(instance["machines"])]
    for job in sorted(instance["jobs"], key=lambda job: -job["p"]):
        load, number, jobs = machines[0]
        heapq.heapreplace(machines, (load + job["p"], number, [*jobs, job["id"]]))
    return [jobs for _, _, jobs in machines]


def longest_first(instance):
    """An assumption: the jobs are listed from the longest to the shortest."""
    return all(a["p"] >= b["p"] for a, b in itertools.pairwise(instance["jobs"]))


def edd(instance):
    """The earliest due date first. It is optimal for 1||Lmax, and not for 1||sum Tj."""
    return sorted(instance["jobs"], key=lambda job: job["d"])
