"""Run an installed package's shipped study with one instance per size, and check its report."""

import re
import sys
from importlib.resources import files
from pathlib import Path

import schedcheck

name = sys.argv[1]
text = (files("schedcheck.experiments.study") / "shipped" / f"{name}.toml").read_text("utf-8")
study = Path(f"{name}-short.toml")
study.write_text(re.sub(r"(?m)^instances = \d+", "instances = 1", text), "utf-8")
outcome = schedcheck.experiment(study)
print(outcome)
sys.exit(outcome.verdict != "pass" or not any(outcome.folder.rglob("report.html")))
