"""``qds score`` and ``qds compare``."""

import json
from pathlib import Path

import pytest

pytestmark = pytest.mark.usefixtures("files")
SCORE = "partition nodes edges communities singletons q qds split_penalty"
AGREEMENT = "vi nmi f_measure nvd ri ari ji"
# Lacks h, and has a node that the graph does not.
PARTIAL = "a\tx\nb\tx\nc\tx\nd\tx\ne\ty\nf\ty\ng\ty\nz\ty\n"


@pytest.fixture
def table(qds):
    return lambda *words, **options: json.loads(qds(*words, "--format", "json", **options).stdout)


def header(run):
    return " ".join(run.rows[0])


def test_columns(qds):
    assert header(qds("score", "g.edges", "g.truth")) == SCORE
    extras = ("--truth", "g.truth", "--measures", "local_q,d", "--measures", "d,q,cpm")
    assert header(qds("score", "g.edges", "g.truth", *extras)) == (
        f"{SCORE} {AGREEMENT} local_q d cpm"
    )
    assert header(qds("compare", "g.truth", "g.truth")) == f"reference partition nodes {AGREEMENT}"


def test_each_partition_gets_a_row_at_full_precision(qds):
    rows = qds("score", "g.edges", "g.truth", "whole.tsv").rows
    assert [row["partition"] for row in rows] == ["g.truth", "whole.tsv"]
    assert [float(row["q"]) for row in rows] == pytest.approx([24 / 26 - 0.5, 0], abs=1e-15)


def test_resolution_and_resistance_reach_their_measures(table):
    options = ("--measures", "d,cpm,q_r,local_q", "--resolution", 0.25, "--resistance", 2)
    [row] = table("score", "g.edges", "g.truth", *options)
    expected = {
        "q": 24 / 26 - 0.25 * 0.5,
        "split_penalty": 2 / 26,
        "d": 2 * 11 / 4,
        "cpm": (24 - 0.25 * 24) / 26,
        "q_r": 40 / 42 - 0.5,
        "local_q": 24 / 26 - 0.5,
    }
    assert {name: row[name] for name in expected} == pytest.approx(expected)


def test_per_community_rows_carry_the_files_labels(table):
    rows = table("score", "g.edges", "g.truth", "--per-community")
    assert [row.pop("community") for row in rows] == ["left", "right"]
    assert rows[0] == rows[1]
    assert rows[0] == {
        "partition": "g.truth",
        "size": 4,
        "inner_edges": 6,
        "boundary_edges": 1,
        "density": 1,
        "conductance": pytest.approx(1 / 13),
        "connected": True,
        "q": pytest.approx(12 / 26 - 0.25),
        "qds": pytest.approx(12 / 26 - 0.25 - 1 / 26 / 16),
    }


def test_the_f_measure_runs_over_the_reference(table):
    split = "a\t1\nb\t1\nc\t2\nd\t2\ne\t2\nf\t2\ng\t2\nh\t2\n"
    [compared] = table("compare", "whole.tsv", "-", stdin=split)
    [scored] = table("score", "g.edges", "-", "--truth", "whole.tsv", stdin=split)
    assert compared["f_measure"] == scored["f_measure"] == pytest.approx(12 / 14)


@pytest.mark.parametrize("first", [("score", "g.edges"), ("compare", "g.truth")])
def test_nodes_on_one_side_are_an_error_with_counts_and_examples(qds, files, first):
    run = qds(*first, files("p.tsv", PARTIAL), status=1)
    for part in (f"{first[1]} has 1 node ('h')", "p.tsv has 1 node ('z')", "--missing drop"):
        assert part in run.stderr
    assert run.stdout == ""


def test_missing_drop_scores_the_shared_subgraph(qds, table):
    [row] = table("score", "g.edges", "-", "--missing", "drop", stdin=PARTIAL)
    assert (row["nodes"], row["edges"], row["communities"]) == (7, 10, 2)
    assert row["q"] == pytest.approx(18 / 20 - (13**2 + 7**2) / 20**2)
    assert "left out" in qds("score", "g.edges", "-", "--missing", "drop", stdin=PARTIAL).stderr


def test_missing_singleton_gives_each_its_own_community(table):
    [row] = table("score", "g.edges", "-", "--missing", "singleton", stdin=PARTIAL)
    assert (row["nodes"], row["edges"], row["communities"], row["singletons"]) == (9, 13, 4, 2)
    assert row["q"] == pytest.approx(18 / 26 - (13**2 + 10**2 + 3**2) / 26**2)


@pytest.mark.parametrize(("missing", "nodes", "ji"), [("drop", 7, 1), ("singleton", 9, 9 / 15)])
def test_missing_applies_to_a_reference(table, files, missing, nodes, ji):
    options = (files("p.tsv", PARTIAL), "--missing", missing)
    [compared] = table("compare", "g.truth", *options)
    assert (compared["nodes"], compared["ji"]) == (nodes, pytest.approx(ji))
    [scored] = table("score", "g.edges", "g.truth", "--truth", *options)
    assert (scored["nodes"], scored["edges"], scored["ji"]) == (8, 13, pytest.approx(ji))


@pytest.mark.parametrize("missing", ["error", "drop", "singleton"])
def test_no_node_in_common_is_always_an_error(qds, missing):
    other = "node\tcommunity\nx\t0\ny\t0\n"
    run = qds("score", "g.edges", "-", "--missing", missing, stdin=other, status=1)
    assert "no node in common" in run.stderr


def test_a_bad_partition_leaves_the_earlier_output_intact(qds, files):
    files("scores.tsv", "earlier")
    qds("score", "g.edges", "g.truth", "absent.tsv", "-o", "scores.tsv", status=1)
    assert Path("scores.tsv").read_text() == "earlier"


def test_the_extension_chooses_the_tables_format(qds):
    qds("compare", "g.truth", "whole.tsv", "-o", "out.csv")
    assert Path("out.csv").read_text().startswith("reference,partition,nodes,vi")


def test_options_for_other_inputs_do_not_misread_our_own_output(qds, table):
    Path("latin.edges").write_bytes("é b\nb c\nc é\nx y\n".encode("cp1252"))
    Path("latin.groups").write_bytes("é b c\nx y\n".encode("cp1252"))
    found = qds("detect", "latin.edges", "--encoding", "cp1252").stdout
    options = ("--encoding", "cp1252", "--truth", "latin.groups", "--partition-format", "groups")
    [row] = table("score", "latin.edges", "-", *options, stdin=found)
    assert (row["nodes"], row["nmi"]) == (5, 1)
