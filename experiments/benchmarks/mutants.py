"""Mechanical faults in an algorithm's source, and running the algorithm with one of them."""

import ast
import copy
import os
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cache, partial
from importlib.util import find_spec, module_from_spec
from pathlib import Path
from typing import Any, cast

from ...problems import clock
from ...problems.answer import Answer, Options
from ...problems.instance import Instance
from ...verification.catalogue import resolve

_COMPARISONS: dict[type, type] = {
    ast.Lt: ast.LtE,
    ast.LtE: ast.Lt,
    ast.Gt: ast.GtE,
    ast.GtE: ast.Gt,
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
}
_SIGNS: dict[type, type] = {ast.Add: ast.Sub, ast.Sub: ast.Add}
_EXTREMES = {"min": "max", "max": "min"}


@dataclass(frozen=True)
class Mutant:
    """The method `target` with one node of one module replaced. Call it in a process of its own."""

    target: str
    module: str
    line: int
    kind: str
    change: str
    make_source: Callable[[], str] = field(repr=False, compare=False)

    def __call__(self, instance: Instance, options: Options) -> Answer:
        return cast(Answer, _load(self)(instance, options))


def mutants_of(target: str) -> list[Mutant]:
    """Return every mutant of the package that holds `module:function`, `published` aside."""
    package = target.partition(":")[0].rpartition(".")[0]
    mutants = []
    for file in sorted(_file_of(package).parent.glob("*.py")):
        if not file.stem.startswith(("published", "_")):
            module = f"{package}.{file.stem}"
            mutants += [Mutant(target, module, *made) for made in mutate(file.read_text("utf-8"))]
    return mutants


def unmutated(target: str) -> Mutant:
    """Return the original, to be run the way that the mutants are."""
    module = target.partition(":")[0]
    return Mutant(target, module, 0, "none", "", partial(_file_of(module).read_text, "utf-8"))


def mutate(source: str) -> Iterator[tuple[int, str, str, Callable[[], str]]]:
    """Yield the line, the kind of fault, the change in words, and what makes the changed source."""
    for number, (node, kind, replacement) in enumerate(_faults(ast.parse(source))):
        change = f"{ast.unparse(node)} -> {ast.unparse(replacement)}"
        yield node.lineno, kind, change, partial(_changed, source, number)


def _faults(tree: ast.AST) -> Iterator[tuple[ast.expr, str, ast.expr]]:
    functions = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)]
    sites = (site for f in functions for line in f.body for site in _sites(line))
    for node, is_condition in dict.fromkeys(sites):
        yield from ((node, *fault) for fault in _replacements(node, is_condition))


def _changed(source: str, number: int) -> str:
    tree = ast.parse(source)
    node, _, replacement = list(_faults(tree))[number]
    # The memo makes the copy take the replacement wherever it meets the node.
    return ast.unparse(copy.deepcopy(tree, {id(node): replacement}))


def _sites(node: ast.AST, is_condition: bool = False) -> Iterator[tuple[ast.expr, bool]]:
    """Walk the expressions that compute, and not those of messages or annotations."""
    if isinstance(node, ast.Raise | ast.JoinedStr | ast.arguments):
        return
    if isinstance(node, ast.expr):
        yield node, is_condition
    for child in ast.iter_child_nodes(node):
        if child not in (getattr(node, "annotation", None), getattr(node, "returns", None)):
            yield from _sites(child, isinstance(node, ast.If | ast.IfExp) and child is node.test)


def _replacements(node: ast.expr, is_condition: bool) -> Iterator[tuple[str, ast.expr]]:
    if is_condition:
        yield "dropped branch", ast.Constant(False)
        yield "dropped guard", ast.Constant(True)
    match node:
        case ast.Compare(left, operators, others):
            for index, operator in enumerate(operators):
                if other := _COMPARISONS.get(type(operator)):
                    changed = [*operators[:index], other(), *operators[index + 1 :]]
                    yield "comparison", ast.Compare(left, changed, others)
        case ast.BoolOp(connective, operands):
            for index in range(len(operands)):
                rest = operands[:index] + operands[index + 1 :]
                yield "dropped guard", rest[0] if len(rest) == 1 else ast.BoolOp(connective, rest)
        case ast.Constant(value) if type(value) is int:
            yield from (("off by one", ast.Constant(value + step)) for step in (-1, 1))
        case ast.Call(ast.Name("range") as name, [*start, stop], []) if len(start) < 2:
            shorter = ast.BinOp(stop, ast.Sub(), ast.Constant(1))
            yield "off by one", ast.Call(name, [*start, shorter], [])
        case ast.Call(ast.Name(extreme), arguments, keywords) if extreme in _EXTREMES:
            yield "comparison", ast.Call(ast.Name(_EXTREMES[extreme]), arguments, keywords)
        case ast.BinOp(left, sign, right) if type(sign) in _SIGNS:
            yield "sign", ast.BinOp(left, _SIGNS[type(sign)](), right)


def _file_of(module: str) -> Path:
    return Path(cast(Any, find_spec(module)).origin)


@cache
def _load(mutant: Mutant) -> Any:
    # Uncompiled, a wrong index raises, and no faulty kernel can reach numba's cache on disk.
    if "numba" in sys.modules or mutant.module in sys.modules:
        raise RuntimeError("a mutant needs a fresh process")
    os.environ["NUMBA_DISABLE_JIT"] = "1"
    with clock.untimed():
        module = sys.modules[mutant.module] = module_from_spec(cast(Any, find_spec(mutant.module)))
        exec(compile(mutant.make_source(), str(module.__file__), "exec"), vars(module))
    return resolve(mutant.target)
