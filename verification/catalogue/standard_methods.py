"""The methods that the built-in problems have in common, by module name."""

from .problem import Method


def standard_methods(
    module: str, *, exact: str, published: str, brute_jobs: int, cpsat: bool = True
) -> dict[str, Method]:
    """Describe `exact` and `published`; all are imported only when they run."""
    algorithms, models = f"schedcheck.algorithms.{module}", f"schedcheck.formulations.{module}"
    methods = {
        "exact": Method(f"{algorithms}.exact:solve", "algorithm", exact),
        "published": Method(f"{algorithms}.published:solve", "published", published),
        "milp": Method(
            f"{models}.milp:solve", "model", "MILP, through PuLP", build=f"{models}.milp:build"
        ),
        "cpsat": Method(f"{models}.cpsat:solve", "model", "CP-SAT model, on OR-Tools"),
        "brute": Method(
            f"schedcheck.verification.brute.{module}:solve",
            "brute",
            f"enumeration, up to {brute_jobs} jobs",
            max_jobs=brute_jobs,
        ),
    }
    if not cpsat:
        del methods["cpsat"]
    return methods
