"""The paper's tables and the authors' own scores, through the command line."""

import csv
from collections import defaultdict

import pytest

COLUMNS = ("communities", "q", "qds", "vi", "nmi", "f_measure", "nvd", "ri", "ari", "ji")
GREEDY_Q = ("--method", "greedy")
TUNED_Q = ("--method", "finetune", "--objective", "q")
TUNED_QDS = ("--method", "finetune")
RING_CLIQUES = "30 0.8758 0.8721 0 1 1 0 1 1 1"

# The graph, the options of `detect` and then of `refine`, and the values of COLUMNS.
ROWS = {
    "karate-greedy": (
        "karate",
        [GREEDY_Q],
        "3 0.3807 0.1809 0.7677 0.6925 0.8280 0.1471 0.8414 0.6803 0.6833",
    ),
    "karate-q": (
        "karate",
        [TUNED_Q],
        "4 0.4198 0.2302 0.9078 0.6873 0.8070 0.1618 0.7736 0.5414 0.5348",
    ),
    "karate-qds": (
        "karate",
        [(*TUNED_QDS, "--min-size", 2)],
        "4 0.4174 0.2310 0.8729 0.6956 0.8275 0.1471 0.7861 0.5669 0.5604",
    ),
    "football-q": (
        "football",
        [TUNED_Q],
        "9 0.5944 0.3986 0.9615 0.8553 0.8067 0.1348 0.9521 0.7279 0.6045",
    ),
    "football-qds": (
        "football",
        [TUNED_QDS],
        "12 0.6005 0.4909 0.5367 0.9242 0.9145 0.0739 0.9847 0.8967 0.8264",
    ),
    "football-q-refined": (
        "football",
        [TUNED_Q, TUNED_QDS],
        "12 0.5974 0.4793 0.5096 0.9278 0.9166 0.0696 0.9837 0.8907 0.8174",
    ),
    "ring-q": (
        "ring30x5",
        [TUNED_Q],
        "16 0.8871 0.4600 0.9333 0.8949 0.6889 0.2333 0.9687 0.6175 0.4615",
    ),
    "ring-qds": ("ring30x5", [TUNED_QDS], RING_CLIQUES),
    "ring-greedy-refined": ("ring30x5", [GREEDY_Q, TUNED_QDS], RING_CLIQUES),
    "ring-q-refined": ("ring30x5", [TUNED_Q, TUNED_QDS], RING_CLIQUES),
}


@pytest.fixture
def graph_file(request, sample_data):
    def find(name):
        shipped = sample_data / f"{name}.edges"
        if shipped.exists():
            return shipped
        return request.getfixturevalue("shared_data") / "graphs" / shipped.name

    return find


def scored(qds, graph, searches, *score_options):
    partition = qds("detect", graph, *searches[0]).stdout
    for options in searches[1:]:
        partition = qds("refine", graph, "-", *options, stdin=partition).stdout
    return qds("score", graph, "-", *score_options, stdin=partition).rows[0]


@pytest.mark.parametrize("row", ROWS)
def test_a_published_row_is_reproduced_to_four_decimals(qds, graph_file, row):
    name, searches, values = ROWS[row]
    graph = graph_file(name)
    found = scored(qds, graph, searches, "--truth", graph.with_suffix(".truth"))
    expected = dict(zip(COLUMNS, map(float, values.split()), strict=True))
    assert {column: round(float(found[column]), 4) for column in COLUMNS} == expected


def test_greedy_q_pairs_the_cliques_of_the_ring(qds, sample_data):
    """Ties decide whether two cliques stay unpaired, as in the paper (Q 0.8871), or none."""
    graph = sample_data / "ring30x5.edges"
    clique_of = dict(line.split() for line in graph.with_suffix(".truth").read_text().splitlines())
    members = defaultdict(list)
    for row in qds("detect", graph, *GREEDY_Q).rows:
        members[row["community"]].append(clique_of[row["node"]])
    assert all(len(cliques) == 5 * len(set(cliques)) <= 10 for cliques in members.values())
    q = round(float(scored(qds, graph, [GREEDY_Q])["q"]), 4)
    assert (len(members), q) in [(16, 0.8871), (15, 0.8879)]


def test_fine_tuned_qds_leaves_two_members_of_the_karate_club_alone(qds, graph_file):
    found = scored(qds, graph_file("karate"), [TUNED_QDS])
    assert (round(float(found["qds"]), 4), found["singletons"]) == (0.2382, "2")


@pytest.mark.parametrize(("name", "least"), [("pgp", 0.287), ("as22july06", 0.033)])
def test_fine_tuned_qds_reaches_the_published_range(qds, graph_file, name, least):
    assert float(scored(qds, graph_file(name), [TUNED_QDS])["qds"]) >= least


def test_scores_agree_with_the_authors_program(qds, shared_data):
    with open(shared_data / "partitions" / "expected.tsv") as table:
        cases = list(csv.DictReader(table, delimiter="\t"))
    assert cases
    for case in cases:
        found = qds(
            "score",
            shared_data / "graphs" / f"{case['graph']}.edges",
            shared_data / "partitions" / case["partition"],
            *(["--directed"] if case["directed"] == "yes" else []),
        ).rows[0]
        for column in ("q", "qds"):
            decimals = len(case[column].partition(".")[2])
            assert f"{float(found[column]):.{decimals}f}" == case[column], case
