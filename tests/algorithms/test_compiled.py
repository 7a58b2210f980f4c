import os
import subprocess
import sys

KERNEL = (
    "from schedcheck.algorithms.compiled import kernel\n{}\n@kernel\ndef {}():\n    return {}\n"
)
SHOW = "from outer import outer; print(outer(), sum(outer.stats.cache_hits.values()))"


def test_the_cache_is_used_until_a_helper_file_changes(tmp_path):
    def value_and_cache_hits():
        environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}
        command = [sys.executable, "-c", SHOW]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).split()

    (tmp_path / "outer.py").write_text(KERNEL.format("from inner import inner", "outer", "inner()"))
    (tmp_path / "inner.py").write_text(KERNEL.format("", "inner", 1))
    assert value_and_cache_hits() == ["1", "0"]
    assert value_and_cache_hits() == ["1", "1"]
    (tmp_path / "inner.py").write_text(KERNEL.format("", "inner", 2))
    assert value_and_cache_hits() == ["2", "0"]
