"""Print pip constraints for the lowest versions that pyproject.toml allows.

The arguments name extras to include.
"""

import re
import sys
import tomllib
from pathlib import Path


def lowest(requirement: str) -> str:
    match = re.fullmatch(r"([\w.-]+)(?:\[.*\])?\s*>=\s*([\w.]+)(?:,[^;]*)?(;.*)?", requirement)
    if match is None:
        sys.exit(f"pyproject.toml: {requirement!r} needs a lowest version, as in 'name>=1.2'")
    return f"{match[1]}=={match[2]}{match[3] or ''}"


if __name__ == "__main__":
    file = Path(__file__).resolve().parent.parent / "pyproject.toml"
    project = tomllib.loads(file.read_text("utf-8"))["project"]
    extras = [project["optional-dependencies"][name] for name in sys.argv[1:]]
    for requirements in [project["dependencies"], *extras]:
        print(*map(lowest, requirements), sep="\n")
