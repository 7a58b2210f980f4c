import schedcheck as sc


@sc.some_optimum("1|rj,rej|Cmax+sum ej")
def lemma_1(instance, schedule):
    """Some optimal schedule runs the accepted jobs in order of release."""
    release = {job["id"]: job["r"] for job in instance["jobs"]}
    order = [release[row["job"]] for row in schedule]
    return order == sorted(order)


@sc.some_optimum("1|rj,rej|Cmax+sum ej")
def lemma_2(instance, schedule):
    """Some optimal schedule accepts every job whose penalty exceeds its processing time."""
    accepted = {row["job"] for row in schedule}
    return all(job["id"] in accepted for job in instance["jobs"] if job["e"] > job["p"])


@sc.algorithm("1|rj,rej|Cmax+sum ej")
def dp(instance):
    """The dynamic program over the makespan finds the optimum."""
    penalties = {0: 0}  # The least penalty so far, for each makespan.
    for job in sorted(instance["jobs"], key=lambda job: job["r"]):
        after = {end: penalty + job["e"] for end, penalty in penalties.items()}
        for end, penalty in penalties.items():
            later = max(end, job["r"]) + job["p"]
            after[later] = penalty  # The planted fault: this may overwrite a smaller penalty.
        penalties = after
    return min(end + penalty for end, penalty in penalties.items())


@sc.algorithm("1|rj,rej|Cmax+sum ej", ratio=2)
def approximation(instance):
    """For each time t, accept the jobs with r <= t and p <= e. The best choice is within 2."""
    jobs = sorted(instance["jobs"], key=lambda job: job["r"])
    costs = []
    for t in [-1, *(job["r"] for job in jobs)]:
        end = penalty = 0
        for job in jobs:
            if job["r"] <= t and job["p"] <= job["e"]:
                end = max(end, job["r"]) + job["p"]
            else:
                penalty += job["e"]
        costs.append(end + penalty)
    return min(costs)
