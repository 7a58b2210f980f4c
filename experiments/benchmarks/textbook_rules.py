"""Textbook rules as a user writes them. The `proofs` part loads this file as a user's file."""

from fractions import Fraction
from typing import Any


def lpt(instance: Any) -> Any:
    """P||Cmax: the longest job first, on the machine that is free first. Answers a value."""
    loads = [0] * instance["machines"]
    for job in sorted(instance["jobs"], key=lambda job: job["p"], reverse=True):
        loads[loads.index(min(loads))] += job["p"]
    return max(loads)


def longest_first(instance: Any) -> Any:
    """An assumption: the jobs are listed from the longest to the shortest."""
    times = [job["p"] for job in instance["jobs"]]
    return times == sorted(times, reverse=True)


def johnson(instance: Any) -> Any:
    """F2||Cmax: Johnson's rule. Answers a job order."""
    first = [job for job in instance["jobs"] if job["p"][0] < job["p"][1]]
    last = [job for job in instance["jobs"] if job["p"][0] >= job["p"][1]]
    first.sort(key=lambda job: job["p"][0])
    last.sort(key=lambda job: job["p"][1], reverse=True)
    return [job["id"] for job in first + last]


def moore_hodgson(instance: Any) -> Any:
    """1||sum Uj: in order of due date, and when a job is late, drop the longest so far."""
    on_time: list[int] = []
    late = time = 0
    for job in sorted(instance["jobs"], key=lambda job: job["d"]):
        on_time.append(job["p"])
        time += job["p"]
        if time > job["d"]:
            time -= on_time.pop(max(range(len(on_time)), key=lambda place: on_time[place]))
            late += 1
    return late


def smith(instance: Any) -> Any:
    """1||sum wjCj: the largest weight per unit of time first. Answers a value."""
    time = cost = 0
    for job in sorted(instance["jobs"], key=lambda job: -Fraction(job["w"], job["p"])):
        time = time + job["p"]
        cost = cost + job["w"] * time
    return cost


def schrage(instance: Any) -> Any:
    """1|rj,qj|Cmax: of the jobs that wait, start the one with the longest delivery time."""
    waiting, rows, time = list(instance["jobs"]), [], 0
    while waiting:
        time = max(time, min(job["r"] for job in waiting))
        job = max((job for job in waiting if job["r"] <= time), key=lambda job: job["q"])
        waiting = [other for other in waiting if other["id"] != job["id"]]
        rows.append({"job": job["id"], "start": time, "end": time + job["p"]})
        time += job["p"]
    return rows
