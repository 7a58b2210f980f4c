"""A right algorithm for outsourcing/free: the best cost for each number of jobs made."""

import math


def solve(instance):
    alpha, beta = instance["alpha"], instance["beta"]
    best = [0]
    for job in sorted(instance["jobs"], key=lambda job: -job["p"]):
        buy = [cost + beta * job["q"] for cost in best]
        make = [cost + alpha * job["p"] * ((made + 1) // 2) for made, cost in enumerate(best)]
        best = list(map(min, [*buy, math.inf], [math.inf, *make]))
    return min(best)
