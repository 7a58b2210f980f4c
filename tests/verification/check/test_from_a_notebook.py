import subprocess
import sys

SCRIPT = """
import functools, schedcheck

@functools.cache
def weight(place):
    return 1 if place == 0 else 1 + weight(place - 1)

def cost(order):
    return sum(weight(place) * job["p"] for place, job in enumerate(order))

def shortest_first(instance):
    return sorted(instance["jobs"], key=lambda job: job["p"] * weight(0))

problem = schedcheck.sequencing_problem("mine", {"p": (1, 9)}, cost)
report = schedcheck.check(problem, shortest_first)
print(report.fault, report.counterexample.n, len(schedcheck.generate(problem, 3, 2)))
"""


def test_a_problem_object_and_cached_helpers_need_no_file():
    done = subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, text=True)
    assert done.stdout == "suboptimal 2 2\n", done.stderr
