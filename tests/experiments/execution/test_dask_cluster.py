import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

from schedcheck.experiments.runs.experiment import experiment
from tests.experiments.kit import calls, cell, run_study, start_study, stored_results, write_study
from tests.experiments.study.test_studies import PLUGIN
from tests.processes import is_gone, wait_until

pytest.importorskip("distributed")

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@pytest.fixture
def cluster(tmp_path):
    """A real scheduler and two workers."""
    started = []
    (tmp_path / "tmp").mkdir()

    def start(role, *arguments):
        command = [sys.executable, "-P", "-m", f"distributed.cli.dask_{role}", *LOOPBACK]
        environment = os.environ | {"TMPDIR": str(tmp_path / "tmp")}
        started.append(
            subprocess.Popen([*command, *arguments], env=environment, stderr=subprocess.DEVNULL)
        )

    file = tmp_path / "scheduler.json"
    try:
        start("scheduler", "--port", "0", "--scheduler-file", file)
        wait_until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        address = json.loads(file.read_text())["address"]
        for _ in range(2):
            start("worker", address, "--nthreads", "1", "--no-nanny")
        yield address, *started
    finally:
        for process in started:
            process.kill()
            process.wait()


def test_a_study_on_dask_matches_a_local_one_and_survives_losses(cluster, own_catalogue):
    address, scheduler, victim, survivor = cluster
    write_study(sizes=[2, 3], instances=15)
    Path("hold").touch()
    with ThreadPoolExecutor(1) as background:
        running = background.submit(run_study, workers=None, scheduler=address)
        try:
            # From the eighth call on, each worker is held in the middle of a task.
            wait_until(lambda: len(set(calls()[7:])) == 2 or running.done())
            family = psutil.Process(victim.pid).children(recursive=True)
            victim.kill()
        finally:
            Path("hold").unlink()
        remote = running.result(timeout=300).results
    assert set(calls()) == {str(victim.pid), str(survivor.pid)}
    assert len(stored_results()) == 60
    wait_until(lambda: all(map(is_gone, family)))
    assert not psutil.Process(survivor.pid).children()
    assert not list(Path("tmp").glob("schedcheck-*"))

    local = experiment("study.toml", "local", workers=1, report=False).results
    assert remote.drop(columns="seconds").equals(local.drop(columns="seconds"))
    assert set(remote["verdict"]) == {"agree"}

    in_memory = {"runs": [{"variant": cell(PLUGIN)["PROBLEM"], "instances": 2}]}
    assert experiment(in_memory, "toy", scheduler=address, report=False).verdict == "pass"

    write_study(sizes=[2, 3], instances=16)
    Path("hold").touch()
    before = len(calls())
    grown = start_study("--scheduler", address)
    wait_until(lambda: len(calls()) > before or grown.poll() is not None)
    scheduler.kill()
    message = grown.communicate(timeout=120)[1]
    assert message.endswith("the scheduler is gone; repeat the command to resume\n")
    assert (grown.returncode, "Traceback" in message) == (2, False)
    Path("hold").unlink()
    assert len(run_study().results) == len(stored_results()) == 64
