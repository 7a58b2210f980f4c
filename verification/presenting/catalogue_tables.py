"""What the catalogue holds, as tables."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ...problems.json_data import Data
from ..catalogue import find_variants
from ..instances.generating import parameter_defaults

if TYPE_CHECKING:
    import pandas as pd

Names = str | Iterable[str] | None


def list_variants(variants: Names = None) -> "pd.DataFrame":
    """Return a row per variant: `variant`, `problem`, `paper`, `description`, `parameters`.

    Parameters
    ----------
    variants
        Variants or problems; by default all, with those of plugins.
    """
    import pandas as pd

    return pd.DataFrame(variant_rows(variants))


def list_methods(variants: Names = None) -> "pd.DataFrame":
    """Return a row per problem and method: `problem`, `method`, `kind`, `description`.

    Parameters
    ----------
    variants
        Variants or problems; by default all, with those of plugins.
    """
    import pandas as pd

    return pd.DataFrame(method_rows(variants))


def variant_rows(variants: Names) -> list[Data]:
    return [
        {
            "variant": variant.name,
            "problem": problem.name,
            "paper": problem.paper,
            "description": variant.description or problem.description,
            "parameters": parameter_defaults(variant),
        }
        for problem, variant in find_variants(variants)
    ]


def method_rows(variants: Names) -> list[Data]:
    problems = {problem.name: problem for problem, _ in find_variants(variants)}
    return [
        {"problem": problem, "method": name, "kind": method.kind, "description": method.description}
        for problem, entry in problems.items()
        for name, method in entry.methods.items()
    ]
