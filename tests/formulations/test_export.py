"""Exported files, as HiGHS and GLPK read them."""

import re
import shutil
import subprocess
from fractions import Fraction

import highspy
import pulp
import pytest

from schedcheck import build_milp, export, generate, solve
from schedcheck.formulations.pulp_adapter import write_model
from schedcheck.problems.instance import Instance
from schedcheck.verification.catalogue import find_variants

PROBLEMS = ["due-dates", "outsourcing", "two-agent-tardiness", "batching", "resources"]
VARIANTS = [variant.name for _, variant in find_variants(PROBLEMS)]


def highs(path):
    solver = highspy.Highs()
    solver.silent()
    solver.setOptionValue("mip_rel_gap", 0)
    solver.setOptionValue("threads", 1)
    assert solver.readModel(str(path)).name != "kError"
    solver.run()
    solver.resetGlobalScheduler(True)
    if solver.getModelStatus().name == "kInfeasible":
        return None
    assert solver.getModelStatus().name == "kOptimal"
    return solver.getObjectiveValue()


def glpk(path):
    reading = {".lp": "--lp", ".mps": "--freemps"}[path.suffix]
    out = path.with_suffix(".solution")
    run = subprocess.run(["glpsol", reading, path, "-w", out], capture_output=True, text=True)
    assert run.returncode == 0, run.stdout
    if re.search("HAS NO (PRIMAL |INTEGER )?FEASIBLE", run.stdout):
        return None
    status, value = re.search(r"^s mip \d+ \d+ (\w) (\S+)", out.read_text(), re.MULTILINE).groups()
    assert status == "o", run.stdout
    return float(value)


needs_glpk = pytest.mark.skipif(not shutil.which("glpsol"), reason="GLPK is not installed")
pytestmark = [
    pytest.mark.parametrize("reader", [highs, pytest.param(glpk, marks=needs_glpk)]),
    pytest.mark.parametrize("suffix", ["lp", "mps"]),
]


@pytest.fixture
def optimum_of(reader, suffix, tmp_path):
    def read(instance):
        path = tmp_path / f"model.{suffix}"
        factor = export(instance, path)
        value = reader(path)
        return None if value is None else value / factor

    return read


def near(optimum):
    return None if optimum is None else pytest.approx(float(optimum), 2e-6, 0 if optimum else 1e-6)


@pytest.mark.parametrize("variant", VARIANTS)
def test_every_variant(variant, optimum_of):
    for instance in generate(variant, 4, 2):
        assert optimum_of(instance) == near(solve(instance, "brute").objective), instance


def test_integers_without_an_upper_bound(optimum_of):
    group = {"alpha": [2, 2], "beta": [3, 3], "gamma": 1}
    data = {"problem": "due-dates", "jobs": [{"p": 3}, {"p": 5}], "groups": [group]}
    assert optimum_of(data) == near(19)


@pytest.mark.parametrize("budget", [1000, 1, Fraction(1, 10**7)])
def test_very_small_and_very_large_costs(budget, optimum_of):
    jobs = [{"workloads": [1, 2]}, {"workloads": [3, 5]}]
    data = {"problem": "resources", "k": 3, "budget": budget, "jobs": jobs}
    assert optimum_of(data) == near((2**0.75 + 3**0.75) ** 4 / budget**3)


@pytest.mark.parametrize(("deadline", "optimum"), [(None, 0), (4, 5), (0, 12)])
def test_a_knapsack(deadline, optimum, optimum_of):
    jobs = [{"p": 3, "q": 5}, {"p": 4, "q": 7}]
    data = {"problem": "outsourcing", "alpha": 0, "beta": 1, "deadline": deadline, "jobs": jobs}
    assert optimum_of(data) == near(optimum)


def test_every_kind_of_bound(reader, suffix, tmp_path):
    def formulate(model, _):
        bounds = [(0, None), (-3, None), (None, None), (None, 8), (None, -2), (2, 9), (4, 4)]
        x = [model.add_variable(f"x{i}", *pair, pulp.LpInteger) for i, pair in enumerate(bounds)]
        model.add_variable("unused", 0, None, pulp.LpInteger)
        for variable in x:
            model += 2 * variable <= 15
        model += 100 - pulp.lpSum(x)
        return lambda value: None

    path = tmp_path / f"model.{suffix}"
    toy = Instance.from_dict({"problem": "toy", "jobs": [{}]})
    write_model(build_milp(formulate, toy), path, suffix)
    assert reader(path) == 100 - (5 * 7 - 2 + 4)
