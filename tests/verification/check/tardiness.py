"""Algorithms for 1||sum wT, as two-agent-tardiness without releases and windows."""

T = "two-agent-tardiness"
CLASSIC = {"windows": 0, "release_range": 0}


def no_release(instance):
    return not instance["windows"] and not any(job["r"] for job in instance["jobs"])


def best(instance, infinity=float("inf")):
    """Return the optimum and its order, by a DP over subsets."""
    jobs = instance["jobs"]
    table = [(0, [])]
    for subset in range(1, 1 << len(jobs)):
        members = [k for k in range(len(jobs)) if subset >> k & 1]
        end = sum(jobs[k]["p"] for k in members)
        choices = [(infinity, [])]
        for k in members:
            cost, order = table[subset ^ 1 << k]
            late = jobs[k]["w"] * max(0, end - jobs[k]["d"])
            choices.append((cost + late, [*order, jobs[k]["id"]]))
        table.append(min(choices))
    return table[-1]


def value(instance):
    return best(instance)[0]
