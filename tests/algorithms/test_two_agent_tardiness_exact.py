"""Each technique alone against brute force and the others, then the limits of the whole method."""

import os
from random import Random

import numpy as np
import pytest

from schedcheck.algorithms.two_agent_tardiness import (
    all_subsets,
    exact,
    lawler,
    recursion,
    sweeps,
)
from schedcheck.algorithms.two_agent_tardiness.arrays import job_rows, window_rows
from schedcheck.algorithms.two_agent_tardiness.blocks import (
    Solution,
    Task,
    busy_blocks,
    costs_by_priority,
)
from schedcheck.algorithms.two_agent_tardiness.estimates import first_solution
from schedcheck.algorithms.two_agent_tardiness.relaxation import Relaxation
from schedcheck.algorithms.two_agent_tardiness.timeline import Timeline
from schedcheck.problems.answer import Options
from schedcheck.problems.clock import Deadline
from schedcheck.verification.catalogue import parse_instance
from schedcheck.verification.instances.generating import generate
from schedcheck.verification.solving.one_method import run_method
from tests.support import PUBLIC, assert_optimum, cases, needs_public

PROBLEM = "two-agent-tardiness"
MEMORY = 1 << 28
NEVER = Deadline(None)
ONE_RELEASE = {"release_range": 0, "agreeable": False}
HARD = {"p_max": 100, "tardiness_factor": 0.6, "due_date_range": 0.2, **ONE_RELEASE}

compiled_only = pytest.mark.skipif(
    os.environ.get("NUMBA_DISABLE_JIT") == "1", reason="too slow without compiled kernels"
)


class AfterChecks(Deadline):
    """A time limit that falls at the same step on every machine."""

    def __init__(self, checks):
        self.checks = checks

    def expired(self):
        self.checks -= 1
        return self.checks < 0


def blocks_of(instance):
    timeline = Timeline(instance.windows)
    tasks = [Task(job.id, job.p, timeline.free(job.r), job.d, job.w) for job in instance.jobs]
    return busy_blocks(tasks, timeline)


def optimum_by(technique, block, *memory):
    """Give a technique no good schedule to fall back on, and check the one that it returns."""
    worst = Solution((), sum(map(block.cost_at_end, block.tasks)) + 1, 0)
    solution = technique.solve(block, worst, NEVER, *memory)
    assert solution.proved
    assert sorted(solution.order) == sorted(block.tasks)
    assert sum(costs_by_priority(solution.order, block.timeline)) == solution.cost
    return solution.cost


def common_optimum(block):
    optimum = optimum_by(all_subsets, block)
    assert optimum_by(sweeps, block, MEMORY) == optimum, block
    if len(block.tasks) <= 10:
        assert optimum_by(recursion, block, MEMORY) == optimum, block
    if lawler.applies(block):
        assert optimum_by(lawler, block, MEMORY) == optimum, block
    return optimum


def stretched(instance, time, weight=1):
    data = instance.to_dict()
    for job in data["jobs"]:
        job.update({key: job[key] * time for key in "prd"}, w=job["w"] * weight)
    data["windows"] = [[start * time, end * time] for start, end in data["windows"]]
    return data


@pytest.mark.parametrize("file", ["small", "named", pytest.param("medium", marks=compiled_only)])
def test_known_optima(file):
    rows = cases(file, PROBLEM)
    assert rows
    for row in rows:
        assert_optimum(row["instance"], "exact", row["optimum"])


@pytest.mark.parametrize("parameters", [{}, {"weights": "shorter-heavier", **ONE_RELEASE}])
def test_every_technique_agrees_with_brute_force(parameters):
    for instance in generate(PROBLEM, [1, 2, 4, 5], 45, parameters=parameters):
        optimum = run_method(instance, "brute").objective
        assert sum(map(common_optimum, blocks_of(instance))) == optimum, instance
        assert_optimum(instance, "exact", optimum)


@compiled_only
@pytest.mark.parametrize(
    "parameters",
    [
        {},
        {"weights": "unit", "p_max": 4, **ONE_RELEASE},
        {"weights": "shorter-heavier", "windows": 6, **ONE_RELEASE},
    ],
)
def test_techniques_agree_beyond_brute_force(parameters):
    for instance in generate(PROBLEM, [10, 13, 16], 15, parameters=parameters):
        assert_optimum(instance, "exact", sum(map(common_optimum, blocks_of(instance))))


@compiled_only
def test_decomposition_and_sweeps_agree_on_forty_jobs_with_windows():
    parameters = {**HARD, "p_max": 20, "weights": "shorter-heavier", "windows": 5}
    for instance in generate(PROBLEM, 40, 4, parameters=parameters):
        [block] = blocks_of(instance)
        assert optimum_by(lawler, block, MEMORY) == optimum_by(sweeps, block, MEMORY)


@pytest.mark.parametrize("memory", [MEMORY, 4000, 1], ids=["fine", "coarse", "no table"])
def test_the_relaxation_bounds_every_subset(memory):
    for instance in generate(PROBLEM, 5, 15):
        for block in blocks_of(instance):
            relaxed = Relaxation(job_rows(block.tasks), window_rows(block), block.start, memory)
            relaxed.improve(30, optimum_by(all_subsets, block), NEVER)
            for mask in range(1, 1 << len(block.tasks)):
                members = [job for job in range(len(block.tasks)) if mask >> job & 1]
                parts = busy_blocks([block.tasks[job] for job in members], block.timeline)
                bound = relaxed.table[relaxed.loads[members].sum()] + relaxed.prices[members].sum()
                assert bound <= sum(optimum_by(all_subsets, part) for part in parts)


def test_default_instances_need_every_compiled_technique(monkeypatch):
    improved = set()

    def watched(technique, solve):
        def call(block, known, *limits, **more):
            solution = solve(block, known, *limits, **more)
            if solution.cost < known.cost:
                improved.add(technique)
            return solution

        return call

    for technique in (lawler, sweeps, all_subsets):
        monkeypatch.setattr(technique, "solve", watched(technique, technique.solve))
    for instance in generate(PROBLEM, instances=30):
        assert run_method(instance, "exact").status == "optimal"
    assert improved == {lawler, sweeps, all_subsets}


@pytest.mark.parametrize(("time", "weight"), [(10**10, 1), (10**12, 100), (10**14, 10**15)])
def test_huge_numbers_give_the_exact_optimum(time, weight):
    for instance in generate(PROBLEM, 5, 24):
        data = stretched(instance, time, weight)
        data["jobs"][0]["p"] += 1  # No common factor is left to divide out.
        data["jobs"][1]["w"] += 1
        assert_optimum(data, "exact", run_method(parse_instance(data), "brute").objective)


@pytest.mark.parametrize("parameters", [{}, {"weights": "unit", **HARD}])
@pytest.mark.parametrize("weight", [1, 10**17])
def test_the_time_limit_leaves_a_schedule_and_a_valid_bound(monkeypatch, parameters, weight):
    stopped = 0
    for drawn in generate(PROBLEM, 7, 6, parameters=parameters):
        if max(job.w for job in drawn.jobs) > 10:
            continue
        instance = parse_instance(stretched(drawn, 1, weight))
        optimum = run_method(instance, "exact").objective
        for checks in (0, 2, 5, 12, 18, 21, 24, 27, 40):
            with monkeypatch.context() as patch:
                patch.setattr(exact, "Deadline", lambda _, checks=checks: AfterChecks(checks))
                result = run_method(instance, "exact")
            assert result.failure is None, result.note
            assert result.bound <= optimum <= result.objective
            if result.status != "optimal":
                assert (result.status, result.note) == ("feasible", "stopped at the time limit")
                stopped += 1
    assert stopped


@compiled_only
def test_the_memory_limit_leaves_a_schedule_and_a_valid_bound():
    [instance] = generate(PROBLEM, 200, parameters={"weights": "unit", "windows": 0, **HARD})
    result = run_method(instance, "exact", Options(memory_mb=1))
    assert (result.status, result.note) == ("feasible", "stopped at the memory limit of 1 MB")
    assert 0 < result.bound <= run_method(instance, "exact").objective <= result.objective


def test_the_first_bound_is_valid_and_not_trivial():
    gaps = []
    for instance in generate(PROBLEM, 6, 60, parameters={"w_max": 50}):
        for block in blocks_of(instance):
            first, optimum = first_solution(block), optimum_by(all_subsets, block)
            assert first.bound <= optimum <= first.cost
            gaps.append((first.bound, optimum))
    bounds, optima = np.sum(gaps, axis=0)
    assert bounds > optima / 2


def test_many_jobs_that_are_just_on_time():
    jobs = [{"p": 2, "d": 2 * place, "w": 1 + place % 5} for place in range(1, 20_001)]
    Random(0).shuffle(jobs)
    assert_optimum({"problem": PROBLEM, "jobs": jobs}, "exact", 0)


@needs_public
@compiled_only
def test_public_total_tardiness():
    folder = PUBLIC / "total-tardiness"
    for line in (folder / "answers.tsv").read_text().splitlines():
        name, optimum = line.split()
        numbers = np.array((folder / f"{name}.dat").read_text().split()[1:], int)
        jobs = [{"p": p, "d": d} for p, d in numbers.reshape(-1, 2).tolist()]
        assert_optimum({"problem": PROBLEM, "jobs": jobs}, "exact", int(optimum))


@needs_public
@compiled_only
def test_public_weighted_tardiness():
    folder = PUBLIC / "weighted-tardiness"
    instances = np.array((folder / "wt40.txt").read_text().split(), int).reshape(125, 3, 40)
    optima = (folder / "wtopt40.txt").read_text().split()
    for index in range(3, 125, 5):
        jobs = [{"p": p, "w": w, "d": d} for p, w, d in instances[index].T.tolist()]
        assert_optimum({"problem": PROBLEM, "jobs": jobs}, "exact", int(optima[index]))
