"""two-agent-tardiness for CP-SAT, over the order of completion. Long times do not enlarge it."""

from itertools import combinations
from typing import Any

from ..cpsat_adapter import CpSat, Reader
from .machine_time import MachineTime


def formulate(model: CpSat, time: MachineTime) -> Reader:
    p, r, d, w, horizon = time.p, time.r, time.d, time.w, time.horizon
    J = range(len(p))
    model.reserve(terms=2 * len(p) ** 3)
    model.tuning = {"linearization_level": 2}

    done = [model.new_int_var(r[j] + p[j], horizon, f"done_{j}") for j in J]
    tardy = [model.new_int_var(0, horizon, f"tardy_{j}") for j in J]
    before: dict[tuple[int, int], Any] = {}
    for i, j in combinations(J, 2):
        before[i, j] = model.new_bool_var(f"before_{i}_{j}")
        before[j, i] = ~before[i, j]
    waits = [
        (j, delay, model.new_bool_var(f"waits_{j}_{number}"))
        for j in J
        for number, delay in enumerate(time.delays(j))
    ]

    # No cycle in the order of completion.
    for i, j, k in combinations(J, 3):
        model.add_bool_or(before[i, j], before[j, k], before[k, i])
        model.add_bool_or(before[k, j], before[j, i], before[i, k])
    # Room: work released at or after r[a] and complete by done[j] fits in between.
    for j in J:
        for a in J:
            work = sum(p[i] * before[i, j] for i in J if i != j and r[i] >= r[a])
            if r[a] <= r[j]:
                model.add(done[j] >= r[a] + work + p[j])
            elif r[a] > r[j] + p[j]:
                model.add(done[j] >= r[j] + p[j] + (r[a] - r[j] - p[j]) * before[a, j] + work)
    # Windows.
    for j, delay, wait in waits:
        model.add(done[j] <= delay.after).only_enforce_if(~wait)
    # Tardiness.
    for j in J:
        model.add(tardy[j] >= done[j] - d[j])
    model.minimize(
        sum(w[j] * (time.overdue[j] + tardy[j]) for j in J)
        + sum(w[j] * delay.length * wait for j, delay, wait in waits)
    )
    return lambda value: time.schedule_by([value(moment) for moment in done])
