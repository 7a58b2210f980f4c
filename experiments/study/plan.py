"""Turning a study into work. All that can be wrong with it is found here, before any is done."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from ...problems.errors import InputError, Location
from ...verification.catalogue import load_plugin, loaded_plugins
from ...verification.user_code.methods import ProgramCall
from .contenders import Contender, Roster
from .fingerprints import digest, plugins_digest, source_digest, versions
from .settings import Study
from .sources import Case, Source, from_files, generated


@dataclass(frozen=True)
class Plan:
    """A study with its instances and, for each run and problem, its methods.

    Attributes
    ----------
    is_verify
        `instances` counts per variant, faults are shrunk, and no stored result is reused.
    """

    study: Study
    is_verify: bool
    runs: Sequence[tuple[Source, Mapping[str, list[Contender]]]]

    @property
    def count(self) -> int:
        return sum(source.count for source, _ in self.runs)

    def contenders(self) -> list[Contender]:
        return [one for _, line_ups in self.runs for many in line_ups.values() for one in many]

    def cases(self) -> Iterator[tuple[int, Case, list[Contender]]]:
        """Yield each instance with the number of its run, and its methods."""
        for number, (source, line_ups) in enumerate(self.runs, 1):
            for case in source.cases():
                yield number, case, line_ups[case.variant.partition("/")[0]]

    def fingerprint(self) -> str:
        return digest(
            self.study.model_dump(),
            [source.fingerprint for source, _ in self.runs],
            [contender.fingerprint for contender in self.contenders()],
        )


def make_plan(study: Study, base: Path, *, is_verify: bool = False) -> Plan:
    """Check a study whose paths are relative to `base`."""
    for index, plugin in enumerate(study.plugins):
        with _placed("plugins", index):
            load_plugin(base / plugin)
    surroundings = digest(source_digest(), versions(), plugins_digest(loaded_plugins()))
    roster = Roster(study, base, surroundings)
    runs = []
    for index, run in enumerate(study.runs):
        place: Location = () if is_verify else ("runs", index)
        with _placed(*place):
            source = from_files(run, base) if run.files else generated(run, study.seed, is_verify)
            line_ups = roster.contenders(run, source.problems)
            _check_layouts(source, line_ups)
            runs.append((source, line_ups))
    return Plan(study, is_verify, runs)


def _check_layouts(source: Source, line_ups: Mapping[str, list[Contender]]) -> None:
    """A program must not be blamed for data that its layout does not give it."""
    dialogues = {
        (problem, contender.method): call.dialogue
        for problem, contenders in line_ups.items()
        for contender in contenders
        if contender.own and isinstance(call := contender.own.solve, ProgramCall)
        if call.dialogue.layout
    }
    for case in source.cases() if dialogues else ():
        instance = case.make()
        for (problem, method), dialogue in dialogues.items():
            if problem == instance.problem and (keys := dialogue.unknown_keys(instance)):
                raise InputError(
                    f"the layout of {method!r} leaves out {', '.join(keys)}, which {case.name} "
                    "uses; extend the layout, or choose instances that do without"
                )


@contextmanager
def _placed(*location: str | int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if error.source:
            raise InputError(str(error), location) from None
        raise InputError(error.cause, location + error.location) from None
