"""Classical results of scheduling theory, and four plausible claims that are false.

Run `schedcheck audit examples/textbook.py`. No verdict is written here: the search finds each one.
`schedcheck check` and `schedcheck prove` take the same functions unchanged.
"""

import heapq
import itertools
from fractions import Fraction

import schedcheck as sc

# One machine


@sc.algorithm("1||sum wjCj")
def smith(instance):
    """Smith's rule is optimal: the largest weight per unit of time goes first."""
    return sorted(instance["jobs"], key=lambda job: Fraction(job["w"], job["p"]), reverse=True)


@sc.algorithm("1||Lmax")
def edd(instance):
    """Jackson's rule is optimal: the earliest due date (EDD) goes first."""
    return sorted(instance["jobs"], key=lambda job: job["d"])


def on_time_first(instance, badness):
    """Add the jobs in EDD order. While the last one is late, move the worst job to the end."""
    on_time, late = [], []
    for job in edd(instance):
        on_time.append(job)
        while on_time and sum(other["p"] for other in on_time) > on_time[-1]["d"]:
            worst = max(range(len(on_time)), key=lambda place: badness(on_time[place]))
            late.append(on_time.pop(worst))
    return on_time + late


@sc.algorithm("1||sum Uj")
def moore_hodgson(instance):
    """Moore and Hodgson's rule is optimal: in EDD order, drop the longest job when one is late."""
    return on_time_first(instance, lambda job: job["p"])


@sc.algorithm("1|prec|Lmax")
def lawler(instance):
    """Lawler's rule is optimal: of the jobs with no successor left, the one due last goes last."""
    waiting, order = instance["jobs"], []
    while waiting:
        needed = [name for job in waiting for name in job["after"]]
        last = max((job for job in waiting if job["id"] not in needed), key=lambda job: job["d"])
        waiting = [job for job in waiting if job["id"] != last["id"]]
        order.insert(0, last["id"])
    return order


@sc.algorithm("1|rj,pmtn|sum Cj")
def srpt(instance):
    """SRPT is optimal: always run the job with the shortest remaining processing time."""
    left = {job["id"]: job["p"] for job in instance["jobs"]}
    release = {job["id"]: job["r"] for job in instance["jobs"]}
    rows, time = [], 0
    while left:
        time = max(time, min(release[job] for job in left))
        job = min((job for job in left if release[job] <= time), key=left.get)
        end = min([time + left[job], *(r for r in release.values() if r > time)])
        rows.append({"job": job, "start": time, "end": end})
        left[job] -= end - time
        if left[job] == 0:
            del left[job]
        time = end
    return rows


@sc.algorithm("1|rj,qj|Cmax", ratio=2)
def schrage(instance):
    """Schrage's rule is within 2: of the waiting jobs, start the one with the longest delivery."""
    waiting, rows, time = instance["jobs"], [], 0
    while waiting:
        time = max(time, min(job["r"] for job in waiting))
        job = max((job for job in waiting if job["r"] <= time), key=lambda job: job["q"])
        waiting = [other for other in waiting if other["id"] != job["id"]]
        rows.append({"job": job["id"], "start": time, "end": time + job["p"]})
        time += job["p"]
    return rows


# Parallel machines


def to_the_first_free_machine(jobs, count):
    """Return a job order for each machine."""
    machines = [(0, number, []) for number in range(count)]
    for job in jobs:
        load, number, order = machines[0]
        heapq.heapreplace(machines, (load + job["p"], number, [*order, job["id"]]))
    return [order for _, _, order in machines]


@sc.algorithm("P||sum Cj")
def spt(instance):
    """SPT is optimal on parallel machines: the shortest job goes to the first free machine."""
    jobs = sorted(instance["jobs"], key=lambda job: job["p"])
    return to_the_first_free_machine(jobs, instance["machines"])


@sc.algorithm("P||Cmax", ratio=lambda instance: 2 - Fraction(1, instance["machines"]))
def list_scheduling(instance):
    """List scheduling in any order is within 2 - 1/m."""
    return to_the_first_free_machine(instance["jobs"], instance["machines"])


@sc.algorithm("P||Cmax", ratio=lambda instance: (4 - Fraction(1, instance["machines"])) / 3)
def lpt(instance):
    """LPT, which is list scheduling with the longest job first, is within 4/3 - 1/(3m)."""
    jobs = sorted(instance["jobs"], key=lambda job: -job["p"])
    return to_the_first_free_machine(jobs, instance["machines"])


def longest_first(instance):
    """An assumption for `schedcheck prove`: the jobs are listed from longest to shortest."""
    return all(a["p"] >= b["p"] for a, b in itertools.pairwise(instance["jobs"]))


@sc.algorithm("P|intree,pj=1|Cmax")
def hu(instance):
    """Hu's rule is optimal on intrees: the jobs farthest from the root go first."""
    successor = {before: job["id"] for job in instance["jobs"] for before in job["after"]}

    def level(name):
        return 1 + level(successor[name]) if name in successor else 0

    waiting, rows, time = sorted(instance["jobs"], key=lambda job: -level(job["id"])), [], 0
    while waiting:
        done = [row["job"] for row in rows]
        ready = [job for job in waiting if all(name in done for name in job["after"])]
        for machine, job in enumerate(ready[: instance["machines"]], 1):
            rows.append({"job": job["id"], "start": time, "end": time + 1, "machine": machine})
            waiting.remove(job)
        time += 1
    return rows


# Flow shops


@sc.algorithm("F2||Cmax")
def johnson(instance):
    """Johnson's rule is optimal for two machines."""
    first = [job for job in instance["jobs"] if job["p"][0] < job["p"][1]]
    last = [job for job in instance["jobs"] if job["p"][0] >= job["p"][1]]
    first.sort(key=lambda job: job["p"][0])
    last.sort(key=lambda job: job["p"][1], reverse=True)
    return first + last


# Each of these extends a result above in a way that looks harmless.


@sc.algorithm("1|rj|Lmax")
def edd_with_release_dates(instance):
    """EDD is still optimal if the jobs have release dates."""
    return edd(instance)


@sc.algorithm("1||sum Tj")
def edd_for_total_tardiness(instance):
    """EDD also minimises the total tardiness."""
    return edd(instance)


@sc.algorithm("1||sum wjUj")
def weighted_moore_hodgson(instance):
    """With weights, it is optimal to drop the job with the least weight per unit of time."""
    return on_time_first(instance, lambda job: -Fraction(job["w"], job["p"]))


@sc.some_optimum("F4||Cmax")
def one_order_on_four_machines(instance, schedule):
    """Some optimal schedule of a flow shop with four machines has one job order on all of them."""
    orders = [[row["job"] for row in schedule if row["machine"] == k] for k in (1, 2, 3, 4)]
    return all(order == orders[0] for order in orders)
