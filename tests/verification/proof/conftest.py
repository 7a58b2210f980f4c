import textwrap

import pytest

from schedcheck.verification.proof import Goal, prove_goal
from schedcheck.verification.user_code.methods import FunctionInFile
from schedcheck.verification.workers import Pool


@pytest.fixture(scope="session")
def pool():
    with Pool(1, silent=True) as pool:
        yield pool


@pytest.fixture
def attempt(pool, tmp_path):
    """Prove the function `solve` of a source text. It may also define `assume` and `ratio`."""
    files = iter(range(1000))

    def attempt(variant, source, jobs=2, *, time_limit=120, out=None, **goal):
        file = tmp_path / f"mine{next(files) or ''}.py"
        file.write_text(textwrap.dedent(source).lstrip("\n"))
        for name in ("assume", "ratio"):
            if f"def {name}(" in source:
                goal[name] = FunctionInFile(file, name)
        goal = Goal(FunctionInFile(file, "solve"), **goal)
        return prove_goal([variant], goal, jobs, pool=pool, time_limit=time_limit, out=out)

    return attempt


@pytest.fixture
def proof(attempt):
    return lambda *arguments, **options: attempt(*arguments, **options).report
