"""Position-dependent learning: the job in position r takes p * r**a, where a is 0 or less.

SPT minimises the makespan, but WSPT does not minimise the weighted completion time.
"""

from itertools import accumulate

from schedcheck import sequencing_problem


def completions(order, a):
    return list(accumulate(job["p"] * r**a for r, job in enumerate(order, 1)))


def makespan(order, a):
    """the makespan with position-dependent learning"""
    return completions(order, a)[-1]


def weighted(order, a):
    """the weighted completion time with position-dependent learning"""
    return sum(job["w"] * end for job, end in zip(order, completions(order, a), strict=True))


RATE = {"a": (-1.0, 0.0)}
MAKESPAN = sequencing_problem("learning-makespan", {"p": (1, 100)}, makespan, shared=RATE)
WEIGHTED = sequencing_problem(
    "learning-weighted", {"p": (1, 100), "w": (1, 10)}, weighted, shared=RATE
)


def spt(instance):
    return [job["id"] for job in sorted(instance["jobs"], key=lambda job: job["p"])]


def wspt(instance):
    return [job["id"] for job in sorted(instance["jobs"], key=lambda job: job["p"] / job["w"])]
