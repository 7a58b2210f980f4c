"""A textbook rule's claim as a contract for CrossHair, which needs the optimum as Python code.

The contract says that no schedule beats the rule, over whole numbers. The rival schedule is an
argument, so CrossHair searches for it as Z3 does in a proof, and need not enumerate all of them.
"""

from fractions import Fraction

from ...problems.notation import parse_name

_CONTRACT = '''

def claim({arguments}, rival: int) -> bool:
    """
    pre: {positive} and 0 <= rival < len(RIVALS)
    post: __return__
    """
    jobs = [{jobs}]
    answer = {rule}({{"jobs": jobs, "machines": {machines}}})
    return {denominator} * ({own}) <= {numerator} * cost(jobs, RIVALS[rival])
'''
_LOADS = """
from itertools import product

RIVALS = [(0, *rest) for rest in product(range({machines}), repeat={jobs} - 1)]

def cost(jobs, machines):
    return max(sum(j["p"] for j, on in zip(jobs, machines) if on == k) for k in range({machines}))
"""
_ORDERS = """
from itertools import permutations

RIVALS = list(permutations(range({jobs})))

def cost(jobs, order):
    first = second = late = 0
    for job in (jobs[place] for place in order):
        if "d" in job:
            first += job["p"]
            late += first > job["d"]
        else:
            first += job["p"][0]
            second = max(first, second) + job["p"][1]
    return late + second
"""
_JOBS = {
    "P": ('"p": p{0}', "p"),
    "F": ('"p": [p{0}, q{0}]', "pq"),
    "1": ('"p": p{0}, "d": d{0}', "pd"),
}


def contract(rule: str, problem: str, jobs: int, ratio: Fraction | None) -> str:
    name, ratio = parse_name(problem), ratio or Fraction(1)
    fields, letters = _JOBS[name.environment]
    variables = [f"{letter}{j}" for j in range(jobs) for letter in letters]
    rivals = _LOADS if name.environment == "P" else _ORDERS
    return rivals.format(jobs=jobs, machines=name.machines) + _CONTRACT.format(
        arguments=", ".join(f"{variable}: int" for variable in variables),
        positive=" and ".join(f"{variable} > 0" for variable in variables if variable[0] != "d"),
        jobs=", ".join(f'{{"id": {j}, {fields.format(j)}}}' for j in range(jobs)),
        rule=rule,
        machines=name.machines,
        own="cost(jobs, answer)" if name.environment == "F" else "answer",
        numerator=ratio.numerator,
        denominator=ratio.denominator,
    )


def verdict(printed: str) -> str:
    """Translate CrossHair's report into our words."""
    if "Confirmed over all paths" in printed:
        return "proved"
    if "false when calling" in printed:
        return "fail"
    return "undecided" if "Not confirmed" in printed else f"error: {printed.strip()[-80:]}"
