def lpt(instance):
    """Give the longest waiting job to the machine that has the least work so far."""
    machines = [[], []]
    for job in sorted(instance["jobs"], key=lambda job: -job["p"]):
        min(machines, key=lambda jobs: sum(other["p"] for other in jobs)).append(job)
    return machines
