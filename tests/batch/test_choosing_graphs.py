"""Which graphs and ground truths a batch takes."""

import subprocess
import sys
from pathlib import Path

import pytest


def graphs_of(run):
    return [row["graph"] for row in run.rows]


def write_truth(path, nodes=12):
    Path(path).write_text("".join(f"{node}\t{node // 4}\n" for node in range(nodes)))


def test_a_folder_gives_its_graphs_in_natural_order(qds, write_graph):
    for name in ("g10.edges", "g2.edges.gz", "more/g1.txt", ".hidden.edges", "out/old.edges"):
        write_graph(f"data/{name}")
    write_truth("data/g10.truth")
    Path("data/README.md").write_text("Some graphs\n")
    run = qds("batch", "data", "--out-dir", "data/out")
    assert graphs_of(run) == ["data/g2.edges.gz", "data/g10.edges", "data/more/g1.txt"]
    assert "2 files not taken for a graph" in run.stderr


def test_the_partitions_of_another_batch_are_no_graphs(qds, write_graph):
    write_graph("g.edges")
    qds("batch", ".", "--out-dir", "first", "--out-format", "graphml")
    run = qds("batch", ".", "--out-dir", "second")
    assert graphs_of(run) == ["./g.edges"]
    assert "first/g.graphml" in run.stderr
    run = qds("batch", "first", "--glob", "*.graphml", "--out-dir", "third")
    assert graphs_of(run) == ["first/g.graphml"]


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/stdout to be a link to its file")
@pytest.mark.parametrize("summary", ["summary.tsv", "out/g.tsv"])
def test_a_redirected_summary_is_neither_read_nor_replaced(write_graph, qds_environment, summary):
    write_graph("g.edges")
    command = f"mkdir out; qds batch . --out-dir out > {summary} 2> messages.txt"
    subprocess.run(["sh", "-c", command], env=qds_environment, check=True)
    _, row = Path(summary).read_text().splitlines()
    assert row.startswith("./g.edges\tok\t")


def test_glob_chooses_in_folders_only(qds, write_graph):
    for path in ("data/a.edges", "data/b.txt", "data/c.log", "d.txt"):
        write_graph(path)
    run = qds("batch", "data", "d.txt", "--glob", "*.edges", "--glob", "c.*", "--out-dir", "out")
    assert graphs_of(run) == ["data/a.edges", "data/c.log", "d.txt"]


@pytest.mark.parametrize(
    ("dash", "listing"),
    [
        (["-"], "b c.edges\n\na.edges\n"),
        ([], "b c.edges\r\na.edges"),
        (["-"], "b c.edges\0a.edges\0"),
    ],
)
def test_a_list_on_standard_input(qds, write_graph, dash, listing):
    graphs = [write_graph("b c.edges"), write_graph("a.edges")]
    assert graphs_of(qds("batch", *dash, "--out-dir", "out", stdin=listing)) == graphs


def test_a_graph_given_twice_is_done_once(qds, write_graph):
    run = qds("batch", write_graph("data/g.edges"), "./data", "--out-dir", "out")
    assert graphs_of(run) == ["data/g.edges"]
    assert "1 graph given twice" in run.stderr


def test_process_substitution(write_graph, qds_environment):
    command = f"qds batch <(cat {write_graph('g.edges')}) --out-dir out"
    done = subprocess.run(["bash", "-c", command], env=qds_environment, capture_output=True)
    assert done.returncode == 0, done.stderr
    assert len(next(Path("out").glob("*.tsv")).read_text().splitlines()) == 13


def test_a_truth_by_pattern_is_no_graph_and_may_be_absent(qds, write_graph):
    write_graph("data/a.edges.gz")
    write_graph("data/b.edges")
    write_truth("data/a-labels.txt")
    run = qds("batch", "data", "--out-dir", "out", "--truth", "{dir}/{stem}-labels.txt")
    assert [(row["status"], row["nmi"]) for row in run.rows] == [("ok", "1.0"), ("ok", "")]
    assert "1 graph without one: 'data/b.edges'" in run.stderr


def test_a_truth_for_other_nodes_fails_its_row_unless_missing_is_given(qds, write_graph):
    write_truth("g.edges.labels", nodes=8)
    arguments = ["batch", write_graph("g.edges"), "--out-dir", "out", "--truth", "{name}.labels"]
    assert "--missing" in qds(*arguments, status=1).rows[0]["error"]
    assert qds(*arguments, "--missing", "drop").rows[0]["ari"] == "1.0"


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["-"], 1, "the list of graphs is empty"),
        (["empty"], 1, "empty: no graphs in this folder"),
        (["g.edges", "--truth", "{stem}.typo"], 1, "for g.edges it gives g.typo"),
        (["g.edges", "--truth", "{base}.truth"], 2, "not {base}"),
        (["g.edges", "--timeout", "nan"], 2, "above 0"),
        (["g.edges", "--scheduler", ""], 2, "--scheduler is empty"),
        (["g.edges", "--out-dir", ""], 2, "--out-dir is empty"),
        (["g.edges", "-o", "./g.edges"], 2, "g.edges is an input"),
        (["g.edges", "--metrics", "g.edges"], 2, "g.edges is an input"),
        (["g.edges", "--jobs", "0"], 2, "--jobs"),
        (["g.edges", "--method", "greedy", "--objective", "d"], 2, "greedy"),
        (["g.edges", "-o", "s.tsv", "--metrics", "./s.tsv"], 2, "same place"),
        (["g.edges", "-o", "absent/s.tsv"], 1, "absent/s.tsv"),
        (["g.edges", "--out-dir", "g.edges/out"], 1, "cannot make this folder"),
    ],
)
def test_a_mistake_stops_the_batch_before_it_starts(qds, write_graph, arguments, status, message):
    write_graph("g.edges")
    Path("empty").mkdir()
    run = qds("batch", "--out-dir", "out", *arguments, status=status)
    assert message in run.stderr
    assert not run.stdout
    assert not Path("out/g.tsv").exists()
