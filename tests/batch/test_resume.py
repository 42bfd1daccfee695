import hashlib
import json
import os
import shutil
from pathlib import Path

import pytest

RECORD = Path("out/.qds-batch.jsonl")


@pytest.fixture
def redone(qds, write_graph):
    """Run a batch of two graphs. The function resumes it, and names the partitions written anew."""
    write_graph("data/a.edges", 3)
    write_graph("data/b.edges", 4)
    Path("a.truth").write_text("".join(f"{node}\t{node // 4}\n" for node in range(12)))
    arguments = ["batch", "data", "--out-dir", "out", "--truth", "{stem}.truth"]
    qds(*arguments)

    def resume(*options, resume=True):
        for path in Path("out").glob("*.tsv"):
            os.utime(path, (0, 0))
        qds(*arguments, *options, *["--resume"] * resume)
        return sorted(path.stem for path in Path("out").glob("*.tsv") if path.stat().st_mtime)

    return resume


def test_resuming_gives_the_same_summary(qds, write_graph):
    arguments = [
        "batch",
        write_graph("g.edges"),
        "--out-dir",
        "out",
        "--resume",
        "--format",
        "json",
    ]
    assert qds(*arguments).stdout == qds(*arguments).stdout


def test_only_resume_keeps_results(redone):
    assert redone() == []
    assert redone(resume=False) == ["a", "b"]


def test_a_change_that_keeps_size_and_time_is_seen(redone):
    path = Path("data/b.edges")
    before = path.stat()
    path.write_text(path.read_text().replace("0 1\n", "0 9\n", 1))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    os.utime("data/a.edges")
    assert redone() == ["b"]


def test_a_changed_truth_redoes_its_graph(redone):
    Path("a.truth").write_text("".join(f"{node}\t{node // 6}\n" for node in range(12)))
    assert redone() == ["a"]


def test_a_lost_or_edited_partition_is_redone(redone):
    os.remove("out/a.tsv")
    Path("out/b.tsv").write_text("node\tcommunity\n")
    assert redone() == ["a", "b"]


@pytest.mark.parametrize("options", [["--seed", 1], ["--directed"], ["--no-header"]])
def test_an_option_that_decides_results_redoes_them(redone, options):
    assert redone(*options) == ["a", "b"]


def test_other_options_redo_nothing(redone):
    assert redone("--threads", 3, "-j", 1, "--timeout", 99, "--objective", "qds") == []


def test_a_record_cut_short_costs_only_its_last_graph(redone):
    RECORD.write_bytes(b"\xff\n[1]\n" + b'{"version": 1}\n' + RECORD.read_bytes()[:-30])
    assert len(redone()) == 1
    assert redone() == []


def test_the_graphs_may_move(redone):
    Path("data/moved").mkdir()
    shutil.move("data/a.edges", "data/moved")
    assert redone() == []


def test_a_record_from_a_later_release_is_refused_and_kept(qds, write_graph):
    RECORD.parent.mkdir()
    RECORD.write_text('{"version": 999}\n')
    run = qds("batch", write_graph("g.edges"), "--out-dir", "out", "--resume", status=1)
    assert "later release" in run.stderr
    assert RECORD.read_text() == '{"version": 999}\n'


def test_a_record_of_version_1_is_read(qds):
    """Users have such records. Never change this one: change the code that reads it."""
    graph, partition = b"a b\n", b"node\tcommunity\na\t0\nb\t0\n"
    entry = {
        "version": 1,
        "release": "0.1.0",
        "partition": "g.tsv",
        "partition_sha256": hashlib.sha256(partition).hexdigest(),
        "graph": "../g.edges",
        "inputs_sha256": [hashlib.sha256(graph).hexdigest()],
        "options": {"objective": "q", "method": "greedy", "effort": "normal", "seed": 0}
        | {"min_size": 1, "unweighted": False, "count_repeats": False}
        | {"missing": "error", "out_format": "tsv"},
        "scores": {"nodes": 2, "edges": 1, "communities": 1, "singletons": 0}
        | {"q": 0.0, "qds": 0.0, "split_penalty": 0.0},
        "seconds": 1234.5,
    }
    RECORD.parent.mkdir()
    RECORD.write_text(json.dumps({**entry, "a key from the future": True}) + "\n")
    Path("g.edges").write_bytes(graph)
    Path("out/g.tsv").write_bytes(partition)
    [row] = qds("batch", "g.edges", "--out-dir", "out", "--method", "greedy", "--resume").rows
    assert (row["status"], row["nodes"], row["seconds"]) == ("ok", "2", "1234.5")
