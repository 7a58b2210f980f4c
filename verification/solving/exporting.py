"""An instance's MILP as a file for any solver."""

from fractions import Fraction
from pathlib import Path

from ...formats.output import check_output, replacing
from ...problems.errors import InputError
from ...problems.numbers import Number, simplest
from ..catalogue import InstanceLike, find_problem, parse_instance, resolve

SUFFIXES = (".lp", ".mps")


def export(instance: InstanceLike, path: str | Path, method: str | None = None) -> Number:
    """Write the MILP of an instance.

    Parameters
    ----------
    instance
        An instance, or JSON-shaped data.
    path
        An `.lp` or `.mps` file.
    method
        The model, where a problem has several in PuLP; by default its first.

    Returns
    -------
    int or Fraction
        The file's optimum divided by the instance's. It is not always 1, because the model
        is scaled to whole numbers, or to costs of a size that suits a solver.

    Raises
    ------
    Refusal
        If the model is too large, or its numbers are too large for a solver to be trusted.
    """
    from ...formulations.pulp_adapter import write_model

    check_output(path, SUFFIXES)
    parsed = parse_instance(instance)
    problem = find_problem(parsed.problem)
    candidates = [problem.method(method)] if method else problem.methods.values()
    build = next((candidate.build for candidate in candidates if candidate.build), None)
    if build is None:
        raise InputError(f"{method or problem.name} has no PuLP model to export")
    whole, scale = parsed.in_whole_numbers()
    model = resolve(build)(whole)
    with replacing(path) as scratch:
        write_model(model, scratch, Path(path).suffix.lower()[1:])
    return simplest(Fraction(scale.cost * getattr(model, "cost_factor", 1)))
