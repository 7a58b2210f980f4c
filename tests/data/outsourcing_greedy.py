"""A plausible, and wrong, algorithm for outsourcing/free."""


def solve(instance):
    alpha, beta = instance["alpha"], instance["beta"]
    made = total = 0
    for job in sorted(instance["jobs"], key=lambda job: -job["p"]):
        make, buy = alpha * job["p"] * ((made + 1) // 2), beta * job["q"]
        made += make <= buy
        total += min(make, buy)
    return total
