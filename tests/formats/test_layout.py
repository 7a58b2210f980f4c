import pickle
from fractions import Fraction

import pytest

import schedcheck as sc
from schedcheck.formats.layout import left_out, parse_layout, write_layout
from schedcheck.verification.catalogue import parse_instance

TARDINESS = {
    "problem": "two-agent-tardiness",
    "jobs": [{"id": "a", "p": 4, "d": -4, "w": 0.1}, {"id": "b", "p": Fraction(1, 3), "d": 10**18}],
    "windows": [[1, 2], [5, 7]],
}
OUTSOURCING = {"problem": "outsourcing", "alpha": 1, "beta": 2, "jobs": [{"p": 8, "q": 6}]}
GROUPS = {
    "problem": "due-dates",
    "jobs": [{"p": 1}, {"p": 2}],
    "groups": [{"alpha": [4, 5], "beta": [6, 7], "gamma": 1}],
}
RESOURCES = {
    "problem": "resources",
    "k": 2,
    "budget": 1,
    "jobs": [{"workloads": [0.1234567890123]}],
}


class ShopJob(sc.Job):
    p: tuple[int, ...]
    route: tuple[int, ...]
    after: tuple[str, ...] = ()


class Shop(sc.Instance):
    problem: str = "shop"
    jobs: tuple[ShopJob, ...]
    machines: int


SHOP = Shop(
    machines=2,
    jobs=[
        {"id": "x", "p": [3, 4], "route": [2, 1], "after": ["y"]},
        {"id": "y", "p": [5, 6], "route": [1, 2]},
    ],
)


@pytest.mark.parametrize(
    ("data", "layout", "text", "unknown"),
    [
        (TARDINESS, "n; p w d", f"2\n4 0.1 -4\n1/3 1 {10**18}\n", ["windows"]),
        (TARDINESS, "n #windows; id _ pj; windows", "2 2\n1 0 4\n2 0 1/3\n1 2\n5 7\n", ["d", "w"]),
        (TARDINESS, "instances; n; p...; w...", "1\n2\n4 1/3\n0.1 1\n", ["d", "windows"]),
        (TARDINESS, "n r d; p, w", "2 0 -4\n4 0.1\n1/3 1\n", ["d", "windows"]),
        (OUTSOURCING, "n alpha beta; p q", "1 1 2\n8 6\n", []),
        (OUTSOURCING, "n deadline; p q", "1 none\n8 6\n", ["alpha", "beta"]),
        (OUTSOURCING, "alpha beta deadline=-1; p q", "1 2 -1\n8 6\n", []),
        (OUTSOURCING | {"deadline": 0}, "alpha beta deadline=0; p q", "1 2 0\n8 6\n", ["deadline"]),
        (GROUPS, "n #groups; p...; groups", "2 1\n1 2\n2 4 5 2 6 7 1\n", []),
        (RESOURCES, "n k budget; workloads", "1 2 1\n0.1234567890123\n", []),
        (SHOP, "n m; (route-1 p)", "2 2\n1 3 0 4\n0 5 1 6\n", ["after"]),
        (SHOP, "n machines; p...", "2 2\n3 5\n4 6\n", ["route", "after"]),
        (SHOP, "n; id-1 p route #after after-1", "2\n0 3 4 2 1 1 1\n1 5 6 1 2 0\n", ["machines"]),
    ],
)
def test_writing(data, layout, text, unknown):
    instance = parse_instance(data)
    parsed = pickle.loads(pickle.dumps(parse_layout(layout, type(instance))))
    assert write_layout(instance, parsed) == text
    assert left_out(instance, parsed) == unknown


@pytest.mark.parametrize(
    ("layout", "message"),
    [
        ("n; p q", "unknown key 'q'; choose from: n, windows, id, p, r, d, w"),
        ("n window; p", "did you mean 'windows'"),
        (" ; ", "is empty"),
        ("n p w d", "put a semicolon"),
        ("n; p p", "names p twice"),
        ("n; #p", "p is no list"),
        ("n; p-1", "count from 1"),
        ("n...; p", "only for a key of the jobs"),
        ("n; (p d)", "brackets are for lists"),
        ("n; p d; opt", "not told the optimum"),
    ],
)
def test_bad_layouts(layout, message):
    with pytest.raises(sc.InputError, match=f"--layout: .*{message}"):
        parse_layout(layout, type(parse_instance(TARDINESS)), for_program=True)
