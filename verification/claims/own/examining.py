"""Searching for an instance on which a stated claim fails, and weighing the evidence."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from random import Random

from ....problems.errors import InputError, OutsideAssumptions, Refusal
from ....problems.instance import Instance
from ....problems.json_data import to_json
from ....problems.numbers import Number, simplest
from ...catalogue import find_problem, find_variants
from ...generators.instance_numbers import key_of, numbers_of, with_numbers
from ...search.confirming import NoOptimum
from ...search.engine import INSTANCES, Budget, Search, Source, shrink_nothing, source_of
from ...search.frontier import Frontier
from ...search.large_numbers import WITHIN_32_BITS
from ...search.narrowing import narrow
from ...search.scopes import Scope, jobs_in_words, scaled
from ...search.streams import Streams
from ...search.wording import counted
from ...user_code.dialogue import Dialogue
from ..kinds import Stated
from ..records import ClaimRecord, Counterexample, Outcome, ReadingRecord
from .answers import Bounds, Solves, Unanswered
from .lemmas import EveryOptimum, SomeOptimum
from .rounding import without_rounding
from .supervising import UserFault, announce, guarded
from .testing import AS_STATED, Suspects, Test, Unsettled

_TESTS: dict[str, type[Test]] = {
    "some_optimum": SomeOptimum,
    "every_optimum": EveryOptimum,
    "algorithm": Solves,
    "worked_example": Solves,
    "lower_bound": Bounds,
    "upper_bound": Bounds,
}
_BUDGET = Budget(shrink_starts=3, shrink_tries=600)
_SHRINKING_A_DOUBT = Budget(shrink_tries=60)
_MOST_FAILURES = 3
_MOST_DOUBTS = 40
_MOST_CRASHES = 20
_MOST_TINY = 2000
_PATIENCE, _PATIENCE_WITH_THIN_EVIDENCE = 4, 30
"""How many instances to draw for each one that is wanted, where the premise is seldom met."""


class Examination:
    def __init__(self, claim: Stated, effort: float, seed: int) -> None:
        self._claim, self._effort, self._seed = claim, effort, seed
        pairs = find_variants([claim.problem])
        self._problem, self._variants = pairs[0][0], [variant for _, variant in pairs]
        kind = _TESTS[claim.kind]
        largest = claim.jobs or max(kind.sizes)
        solvable = max(method.max_jobs or largest for method in self._problem.methods.values())
        largest = min(largest, solvable, *(v.max_jobs or largest for v in self._variants))
        sizes = [*kind.sizes, *range(max(kind.sizes) + 1, largest + 1)]
        self._scope = Scope(
            variants=[variant.name for variant in self._variants],
            sizes=[min(n, largest) for n in sizes],
            tiny_sizes=(1, 2)[:largest],
            random=scaled(kind.draws, effort),
        )
        self._test = kind(claim, Frontier(largest))
        self._real_size = min(kind.real_size, largest)
        self._assume = claim.assume and guarded(claim.assume)
        self._seen: set[Instance] = set()
        self._sizes: Counter[int] = Counter()
        self._left_out: Counter[str] = Counter()
        self._failures: list[Instance] = []
        self._doubts: dict[Instance, str] = {}
        self._crashes: dict[Instance, str] = {}
        self._has_control = False

    def run(self, suspects: Suspects | None = None) -> ClaimRecord:
        suspects = suspects or {}
        given, self._test.suspects = self._claim.instance, suspects
        sources = [source_of("given", [given])] if given else self._sources([*suspects])
        space = INSTANCES._replace(shrink=shrink_nothing) if given else INSTANCES
        search = Search(sources, _BUDGET, space)
        for _, probe in search.probes():
            self._attempt(probe.case)
            if len(self._failures) >= _MOST_FAILURES or len(self._crashes) >= _MOST_CRASHES:
                break
            if len(self._doubts) >= _MOST_DOUBTS:
                break
        failed = len(self._failures)
        if self._doubts and not failed:
            # A smaller instance has less slack, and may settle the doubt.
            replace(search, budget=_SHRINKING_A_DOUBT).smallest(self._doubts, self._is_suspect)
        return self._record(self._counterexample(search), failed)

    def _sources(self, suspects: Sequence[Instance]) -> list[Source[Instance]]:
        scope, frontier = self._scope, self._test.frontier
        narrowing = narrow(self._problem, self._variants, {}, Dialogue(), False)
        streams = Streams(narrowing, self._variants, frontier, self._seed)
        offered = streams.sources(exhaustive=False, approximate=True, reach=WITHIN_32_BITS)
        return [
            source_of("suspected", suspects),
            source_of("exhaustive", islice(scope.exhaustive(), _MOST_TINY)),
            source_of("two-valued", self._two_valued()),
            source_of("random", self._random()),
            *(
                source._replace(probes=islice(source.probes, scope.random))
                for source in offered
                if source.name == "near-worst"
            ),
        ]

    def _random(self) -> Iterator[Instance]:
        wanted, before = max(self._scope.random, self._test.fewest), self._sizes.total()
        scope = replace(self._scope, random=wanted)
        for drawn, instance in enumerate(scope.drawn(_PATIENCE_WITH_THIN_EVIDENCE, self._seed)):
            has_enough = self._sizes.total() - before >= wanted
            if (has_enough or drawn >= _PATIENCE * wanted) and not self._shortfall():
                return
            if not has_enough or instance.n >= self._real_size:
                yield instance

    def _two_valued(self) -> Iterator[Instance]:
        """Make each number of a job small or large. Random numbers seldom contrast so sharply."""
        sizes = [min(n, max(self._scope.sizes)) for n in (2, 2, 2, 3)]
        rng = Random(f"{self._seed}/two-valued")
        for instance in replace(self._scope, sizes=sizes).drawn(1, self._seed):
            data = instance.to_dict()
            numbers = {at: value for at, value in numbers_of(data).items() if at[0] == "jobs"}
            by_key: dict[str, list[Number]] = {}
            for at, value in numbers.items():
                by_key.setdefault(key_of(at), []).append(value)
            changes = {at: rng.choice([min, max])(by_key[key_of(at)]) for at in numbers}
            with suppress(InputError):
                changed = self._problem.instance.from_dict(with_numbers(data, changes))
                if self._problem.variant_of(changed) in self._scope.variants:
                    yield changed

    def _attempt(self, instance: Instance) -> None:
        if instance in self._seen:
            return
        self._seen.add(instance)
        try:
            if self._fails(instance):
                self._failures.append(instance)
            elif not self._has_control:
                self._has_control = self._test.refutes_control(instance)
            self._sizes[instance.n] += 1
        except Unsettled as doubt:
            self._doubts[instance] = str(doubt)
            self._sizes[instance.n] += 1
        except UserFault as fault:
            self._crashes[instance] = str(fault)
        except OutsideAssumptions:
            self._left_out["outside"] += 1
        except Refusal as refusal:
            self._left_out["unanswered" if isinstance(refusal, Unanswered) else "too large"] += 1

    def _fails(self, instance: Instance) -> bool:
        announce(instance)
        if self._assume and not self._assume(instance.to_dict()):
            raise OutsideAssumptions
        fails = self._test.fails(instance)
        if fails and self._claim.assume:
            premise = without_rounding(self._claim.assume, instance.to_dict())
            if premise.matters and not premise.answer:
                raise OutsideAssumptions
        return fails

    def _still_fails(self, instance: Instance) -> bool:
        try:
            return self._fails(instance)
        except (Refusal, Unsettled, UserFault, NoOptimum):
            return False

    def _is_suspect(self, instance: Instance) -> bool:
        try:
            if fails := self._fails(instance):
                self._failures.append(instance)
        except Unsettled:
            return True
        except (Refusal, UserFault, NoOptimum):
            return False
        return fails

    def _counterexample(self, search: Search[Instance]) -> Counterexample | None:
        if not self._failures:
            return None
        smallest = search.smallest(self._failures, self._still_fails)
        divided = [] if self._claim.instance else _divided(smallest)
        for instance in (*filter(self._still_fails, divided), smallest, *self._failures):
            announce(instance)
            with suppress(Refusal, Unsettled, UserFault):
                if found := self._test.confirmed(instance):
                    return found
        return None

    def _shortfall(self) -> str:
        test, tested, unanswered = self._test, self._sizes.total(), self._left_out["unanswered"]
        if unanswered and unanswered >= tested:
            return f"it answered only {tested:,} of {counted(tested + unanswered, 'instance')}"
        if self._claim.instance and tested:
            return ""
        if not tested and not self._left_out["too large"]:
            drawn = counted(len(self._seen), "instance")
            return f"it was never put to the test: its premise never applied in {drawn}"
        if tested < test.fewest:
            return f"only {counted(tested, 'instance')} could be tested, and it takes {test.fewest}"
        large = sum(count for n, count in self._sizes.items() if n >= self._real_size)
        if large < test.fewest_of_real_size:
            return (
                f"only {large} of the tested instances had {self._real_size} jobs or more, and it "
                f"takes {test.fewest_of_real_size}. For a claim about fewer jobs, give `jobs=`"
            )
        return ""

    def _why_undecided(self) -> str:
        if self._failures:
            where = _on(min(self._failures, key=INSTANCES.size))
            return f"it seems to fail {where}, but independent methods did not confirm that"
        if self._crashes:
            instance = min(self._crashes, key=INSTANCES.size)
            return f"{self._crashes[instance]} {_on(instance)}"
        if self._doubts:
            instance = next(iter(self._doubts))  # The later ones were searched less thoroughly.
            return f"{_on(instance)}, {self._doubts[instance]}"
        needs_no_control = self._has_control or self._claim.instance
        return self._shortfall() or ("" if needs_no_control else self._test.unrefuted_control)

    def _record(self, found: Counterexample | None, failed: int) -> ClaimRecord:
        reason = "" if found else self._why_undecided()
        outcome: Outcome = "failed" if found else "undecided" if reason else "survived"
        tested = self._sizes.total()
        reading = ReadingRecord(
            role="letter", name=AS_STATED, outcome=outcome, instances=tested, failures=failed
        )
        control = ReadingRecord(
            role="control", name=self._test.control, outcome="failed", instances=tested
        )
        return ClaimRecord(
            id=self._claim.id,
            verdict="refuted" if found else "undecided" if reason else "holds",
            instances=tested,
            search=self._in_words(),
            readings=(reading,),
            counterexamples=(found,) if found else (),
            controls=(control,) if self._has_control and outcome == "survived" else (),
            reason=reason,
        )

    def _in_words(self) -> str:
        if self._claim.instance or not self._sizes:
            return "the given instance" * bool(self._claim.instance)
        words = (
            f"{counted(self._sizes.total(), 'instance')} of `{self._claim.problem}` with "
            f"{jobs_in_words(list(self._sizes))}"
        )
        words += ", all within the claim's premise" * bool(self._assume) + self._test.basis()
        if large := self._left_out["too large"]:
            words += f". We left out {counted(large, 'instance')} that would take too long"
        if unanswered := self._left_out["unanswered"]:
            words += f". It gave no answer on {counted(unanswered, 'other instance')}"
        return words


def _divided(instance: Instance) -> list[Instance]:
    """Shrinking changes few numbers at a time, so a tight example can keep a common factor."""
    data = instance.to_dict()
    numbers = {at: value for at, value in numbers_of(data).items() if at[0] == "jobs"}
    factor = math.gcd(*(value.numerator for value in numbers.values()))
    with suppress(InputError):
        if factor > 1:
            changes = {at: simplest(Fraction(value, factor)) for at, value in numbers.items()}
            smaller = instance.from_dict(with_numbers(data, changes))
            problem = find_problem(instance.problem)
            return [smaller] * (problem.variant_of(smaller) == problem.variant_of(instance))
    return []


def _on(instance: Instance) -> str:
    return f"on `{to_json(instance.to_dict())}`"
