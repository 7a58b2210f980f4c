"""Finding where a file draws on chance or the clock while it is imported.

Such a file defines another function in each process, and a proof would cover only one of them.
"""

import ast
from collections.abc import Iterator
from pathlib import Path

from .runs import Place

_MODULES = ("random", "secrets", "uuid", "time", "datetime")
_ATTRIBUTES = ("random", "default_rng", "urandom", "environ", "getenv", "getpid")


def chance_at_import(file: str) -> str:
    """Return the cause with its line, or nothing."""
    try:
        tree = ast.parse(Path(file).read_bytes())
    except (OSError, SyntaxError, ValueError):
        return ""
    names = {"hash", "id"} - {
        node.id
        for node in ast.walk(tree)
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)
    }
    for node in ast.walk(tree):
        if isinstance(node, ast.Import | ast.ImportFrom):
            for alias in node.names:
                parts = f"{getattr(node, 'module', '')}.{alias.name}".split(".")
                if any(part in _MODULES or part in _ATTRIBUTES for part in parts):
                    names.add(alias.asname or alias.name)

    def draws(node: ast.AST) -> bool:
        is_named = isinstance(node, ast.Name) and node.id in names
        return is_named or (isinstance(node, ast.Attribute) and node.attr in _ATTRIBUTES)

    # A function that draws passes that on to whatever uses it.
    definitions = [node for node in tree.body if isinstance(node, ast.FunctionDef | ast.ClassDef)]
    while new := {
        d.name for d in definitions if d.name not in names and any(map(draws, ast.walk(d)))
    }:
        names |= new
    for node in filter(draws, _run_at_import(tree)):
        return Place(file, getattr(node, "lineno", 1)).saying(
            "importing the file may use random numbers, the clock or the environment. "
            "Move this under `if __name__ == '__main__':`"
        )
    return ""


def _run_at_import(node: ast.AST) -> Iterator[ast.AST]:
    yield node
    children = list(ast.iter_child_nodes(node))
    if isinstance(node, ast.FunctionDef | ast.Lambda):
        children = [node.args, *getattr(node, "decorator_list", ())]
    elif isinstance(node, ast.If) and ast.unparse(node.test) == "__name__ == '__main__'":
        children = [*node.orelse]
    for child in children:
        yield from _run_at_import(child)
