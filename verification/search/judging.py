"""Judging one answer: quickly against a reference, then with independent models."""

from dataclasses import dataclass, replace
from fractions import Fraction

from ...problems.answer import Options
from ...problems.instance import Instance
from ...problems.numbers import Number, Value, show
from ..catalogue import Problem, find_problem
from ..solving.comparison import Comparison, compare
from ..solving.cross_checking import REFEREE_SECONDS, settle
from ..solving.one_method import run_method
from ..solving.result import Result, is_proof
from .confirming import second_opinions

_REFERENCE_SECONDS = 1.0


@dataclass(frozen=True)
class Trial:
    """The answer under test on one instance, beside the other methods' answers."""

    answer: Result
    comparison: Comparison
    fault: str | None
    detail: str

    @property
    def instance(self) -> Instance:
        return self.comparison.instance

    @property
    def others(self) -> list[Result]:
        return [*self.comparison.results[1:], *self.comparison.referees]

    @property
    def proofs(self) -> list[Result]:
        """The other methods that proved an optimum or infeasibility, and are not at fault."""
        sound = (r for r in self.others if not _is_at_fault(self.comparison, r))
        return [result for result in sound if is_proof(result)]

    @property
    def best(self) -> Result | None:
        """The answer to set against the user's: a proved one, or else the cheapest schedule."""
        feasible = (result for result in self.others if result.objective is not None)
        cheapest = min(feasible, key=lambda result: result.objective or 0, default=None)
        return next(iter(self.proofs), cheapest)

    @property
    def reference_is_wrong(self) -> bool:
        return _is_at_fault(self.comparison, self.others[0])

    @property
    def ratio(self) -> Value | None:
        """The user's value over the optimum, where that is defined."""
        optimum = self.proofs[0].value if self.proofs else None
        if optimum is None or optimum <= 0 or (value := self.answer.value) is None:
            return None
        return Fraction(value) / Fraction(optimum)


@dataclass(frozen=True)
class Judge:
    """Holds answers against the first of `methods`; the rest are independent of it."""

    problem: Problem
    methods: tuple[str, ...]
    ratio: Number | None
    solver: str

    def as_claim(self, answer: Result) -> Result:
        """An answer claims optimality when checked exactly, and only feasibility with a ratio."""
        if answer.status not in ("optimal", "feasible") or answer.failure:
            return answer
        if self.ratio is None:
            return replace(answer, status="optimal", bound=answer.value)
        return replace(answer, status="feasible", bound=None)

    def quick(self, instance: Instance, answer: Result) -> Trial:
        options = Options(time_limit=_REFERENCE_SECONDS, solver=self.solver)
        reference = run_method(instance, self.methods[0], options)
        return trial_of(compare(instance, [self.as_claim(answer), reference]), self.ratio)

    def confirm(self, trial: Trial, seconds: float = REFEREE_SECONDS) -> Trial:
        """Solve again by an independent model, and by referees while the sides still differ."""
        options = Options(time_limit=seconds, solver=self.solver)
        results = list(trial.comparison.results[:2])
        results += second_opinions(trial.instance, results[1], self.methods[1:], options)
        return trial_of(settle(trial.instance, results, options), self.ratio)


def trial_of(comparison: Comparison, ratio: Number | None = None) -> Trial:
    """Judge the first of the compared results: exactly, or against a guaranteed ratio."""
    answer = comparison.results[0]
    if answer.failure == "timeout":
        return Trial(answer, comparison, "hang", answer.note)
    if finding := comparison.finding(answer.method):
        return Trial(answer, comparison, finding.fault, finding.detail)
    trial = Trial(answer, comparison, None, "")
    best = min((r.objective for r in trial.others if r.objective is not None), default=None)
    # A guarantee such as 3/2 has no meaning where the optimum is negative.
    if ratio is None or best is None or best < 0 or answer.value is None:
        return trial
    if not find_problem(comparison.instance.problem).below(ratio * best, answer.value):
        return trial
    detail = f"gives {show(answer.value)}, more than {show(ratio)} times {show(best)}"
    return replace(trial, fault="ratio", detail=detail)


def _is_at_fault(comparison: Comparison, result: Result) -> bool:
    finding = comparison.finding(result.method)
    return finding is not None and finding.fault != "conflict"
