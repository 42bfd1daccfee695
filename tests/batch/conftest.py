import os
import subprocess
import sys
import time
from pathlib import Path

import networkx as nx
import psutil
import pytest


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def write_graph():
    """Write a ring of 4-cliques, whose communities are known: one for each clique."""

    def write(path, cliques=3):
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        nx.write_edgelist(nx.ring_of_cliques(cliques, 4), path, data=False)
        return path

    return write


@pytest.fixture
def endless_graph():
    """A named pipe that nobody writes: its worker waits until it is stopped."""
    os.mkfifo("endless.edges")
    return "endless.edges"


@pytest.fixture
def start(qds_environment):
    """Start ``python -m ...`` in a process group of its own, to be killed when the test ends."""
    processes = []

    def start_module(*arguments, env=None, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        process = psutil.Popen(
            [sys.executable, "-m", *map(str, arguments)],
            env={**qds_environment, **(env or {})},
            start_new_session=True,
            text=True,
            **options,
        )
        processes.append(process)
        return process

    yield start_module
    for process in processes:
        if process.poll() is None:
            process.kill()
        process.communicate()


@pytest.fixture
def wait_until():
    def wait(condition):
        deadline = time.monotonic() + 90
        while not (result := condition()):
            assert time.monotonic() < deadline, "it never happened"
            time.sleep(0.02)
        return result

    return wait


@pytest.fixture
def has_ended():
    def ended(process):
        try:
            return process.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    return ended
