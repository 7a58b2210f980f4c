"""Two heuristics for total weighted tardiness on one machine. Each returns a job order."""

import random


def earliest_due_date(instance):
    return [job["id"] for job in sorted(instance["jobs"], key=lambda job: job["d"])]


def random_swaps(instance, seed):
    """Start from the due-date order, and keep each random swap that lowers the cost."""
    rng = random.Random(seed)
    order = sorted(instance["jobs"], key=lambda job: job["d"])
    for _ in range(5 * len(order)):
        i, j = rng.randrange(len(order)), rng.randrange(len(order))
        other = order.copy()
        other[i], other[j] = other[j], other[i]
        order = min(order, other, key=cost)
    return [job["id"] for job in order]


def cost(order):
    time = total = 0
    for job in order:
        time += job["p"]
        total += job["w"] * max(0, time - job["d"])
    return total
