"""A failure stays in its own row, and an ended batch leaves no process behind."""

import csv
import os
import signal
from contextlib import suppress
from pathlib import Path

import pytest


def statuses(rows):
    return [row["status"] for row in rows]


def open_once_read(pipe):
    """The writing end of a named pipe if a worker has opened it, and else None."""
    with suppress(OSError):
        return open(os.open(pipe, os.O_WRONLY | os.O_NONBLOCK), "wb")


def test_bad_graphs_fail_their_own_rows(qds, write_graph):
    Path("bad.edges").write_text("a b 1\nb c -2\n")
    run = qds("batch", "bad.edges", write_graph("g.edges"), "absent", "--out-dir", "out", status=1)
    assert statuses(run.rows) == ["failed", "ok", "failed"]
    assert run.rows[0]["error"] in qds("detect", "bad.edges", status=1).stderr
    assert run.rows[0]["error"] in run.stderr
    assert [path.name for path in Path("out").glob("*.tsv")] == ["g.tsv"]


def test_a_partition_that_cannot_be_written_fails_its_own_row(qds, write_graph):
    Path("out/a.tsv").mkdir(parents=True)
    graphs = [write_graph("a.edges"), write_graph("b.edges")]
    rows = qds("batch", *graphs, "--out-dir", "out", status=1).rows
    assert statuses(rows) == ["failed", "ok"]
    assert "out/a.tsv" in rows[0]["error"]


def test_a_timeout_fails_its_own_row(qds, write_graph, endless_graph):
    graphs = [write_graph("a.edges"), endless_graph, write_graph("b.edges")]
    rows = qds("batch", *graphs, "--out-dir", "out", "-j", 1, "--timeout", 1.5, status=1).rows
    assert statuses(rows) == ["ok", "failed", "ok"]
    assert "timed out after 1.5 s" in rows[1]["error"]


def test_a_worker_that_dies_fails_its_own_row(start, wait_until, write_graph, endless_graph):
    graphs = [write_graph("a.edges"), endless_graph, write_graph("b.edges")]
    batch = start("qds_cli", "batch", *graphs, "--out-dir", "out", "-j", 1)
    with wait_until(lambda: open_once_read(endless_graph)):
        [worker] = batch.children()
        worker.kill()
        stdout, _ = batch.communicate(timeout=60)
    rows = list(csv.DictReader(stdout.splitlines(), delimiter="\t"))
    assert (batch.returncode, statuses(rows)) == (1, ["ok", "failed", "ok"])
    assert "signal 9" in rows[1]["error"]


@pytest.mark.parametrize("ending", ["ctrl-c", "kill"])
def test_an_ended_batch_stops_its_workers_and_resumes(
    qds, start, wait_until, has_ended, write_graph, endless_graph, ending
):
    arguments = [endless_graph, write_graph("a.edges"), write_graph("b.edges"), "--out-dir", "out"]
    batch = start("qds_cli", "batch", *arguments, "-j", 2, "-o", "summary.tsv")
    record = Path("out/.qds-batch.jsonl")
    wait_until(lambda: record.exists() and record.read_text().count("\n") == 2)
    workers = batch.children()
    assert len(workers) == 2
    if ending == "kill":
        batch.kill()
    else:
        os.killpg(batch.pid, signal.SIGINT)
        _, stderr = batch.communicate(timeout=60)
        assert batch.returncode == 130
        assert "2 of 3 graphs done; add --resume" in stderr
        assert "Traceback" not in stderr
    wait_until(lambda: all(map(has_ended, workers)))
    assert not Path("summary.tsv").exists()

    os.remove(endless_graph)
    write_graph(endless_graph)
    run = qds("batch", *arguments, "--resume")
    assert statuses(run.rows) == ["ok"] * 3
    assert "1 done, 2 kept from before" in run.stderr


def test_rows_reach_a_pipe_while_the_batch_runs(start, write_graph, endless_graph):
    batch = start("qds_cli", "batch", write_graph("a.edges"), endless_graph, "--out-dir", "out")
    assert batch.stdout.readline().startswith("graph\tstatus")
    assert batch.stdout.readline().startswith("a.edges\tok")
    assert batch.poll() is None


def test_a_closed_pipe_is_silent_and_costs_no_partition(start, write_graph):
    graphs = [write_graph(f"{number}.edges") for number in range(20)]
    reading_end, writing_end = os.pipe()
    os.close(reading_end)
    batch = start("qds_cli", "batch", *graphs, "--out-dir", "out", "--quiet", stdout=writing_end)
    os.close(writing_end)
    assert (batch.communicate(timeout=60)[1], batch.returncode) == ("", 0)
    assert len(list(Path("out").glob("*.tsv"))) == 20
