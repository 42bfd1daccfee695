"""Degenerate graphs end in a right answer or a clear error, whatever the method."""

import itertools
import json
import math
import random

import networkx as nx
import pytest

SEARCHES = [
    ("--method", method, "--objective", objective)
    for method, objective in [
        *itertools.product(["multilevel", "finetune"], ["qds", "q", "cpm", "d"]),
        ("greedy", "q"),
    ]
] + [("--objective", "q", "--resolution", "auto")]
every_search = pytest.mark.parametrize("search", SEARCHES, ids=lambda words: "-".join(words[1::2]))


def with_spread_weights(graph):
    draw = random.Random(0)
    for _, _, attributes in graph.edges(data=True):
        attributes["weight"] = 10.0 ** draw.randint(-9, 9)
    return graph


GRAPHS = {
    "one-edge": lambda: nx.path_graph(2),
    "star": lambda: nx.star_graph(10_000),
    "clique": lambda: nx.complete_graph(40),
    "path": lambda: nx.path_graph(3000),
    "cycle": lambda: nx.cycle_graph(120),
    "regular": lambda: nx.random_regular_graph(4, 300, seed=0),
    "components": lambda: nx.caveman_graph(2000, 3),
    "weights": lambda: with_spread_weights(nx.connected_caveman_graph(12, 5)),
}


def edge_list(graph):
    return "".join(
        f"{a} {b} {weight}\n" if weight else f"{a} {b}\n"
        for a, b, weight in graph.edges(data="weight")
    )


def detected(qds, text, *options):
    result = json.loads(qds("detect", "-", "--format", "json", *options, stdin=text).stdout)
    assert all(math.isfinite(value) for value in result["metrics"].values())
    return result["communities"], result["metrics"]


@every_search
@pytest.mark.parametrize("name", GRAPHS)
def test_the_result_is_a_partition_with_its_true_score(qds, name, search):
    graph = GRAPHS[name]()
    communities, metrics = detected(qds, edge_list(graph), *search)
    groups = [[int(node) for node in community] for community in communities]
    assert sorted(itertools.chain(*groups)) == sorted(graph)
    assert metrics["q"] == pytest.approx(nx.community.modularity(graph, groups), abs=1e-9)
    if "finetune" not in search:
        assert all(len(group) == 1 or nx.is_connected(graph.subgraph(group)) for group in groups)
    # At resolution 1, the Potts model is indifferent between a clique and its parts.
    if "cpm" in search:
        return
    if name in ("one-edge", "clique"):
        assert len(groups) == 1
    elif name == "components":
        assert {frozenset(group) for group in groups} == set(
            map(frozenset, nx.connected_components(graph))
        )
    elif name != "star":
        assert metrics["q"] > 0.2


@every_search
def test_nodes_without_edges_stay_alone(qds, search):
    communities, metrics = detected(qds, "b\na\nc c\n", *search)
    assert communities == [["a"], ["b"], ["c"]]
    assert (metrics["edges"], metrics["q"], metrics["qds"]) == (0, 0, 0)


@pytest.mark.parametrize("method", ["multilevel", "finetune", "greedy"])
@pytest.mark.parametrize("text", ["", "\n\n", "# only a comment\n"])
def test_an_empty_file_is_an_error_that_names_it(qds, tmp_path, method, text):
    (tmp_path / "nothing.edges").write_text(text)
    run = qds("detect", tmp_path / "nothing.edges", "--method", method, status=1)
    assert run.stdout == ""
    assert "nothing.edges" in run.stderr and run.stderr.count("\n") == 1


@every_search
@pytest.mark.parametrize("directed", ["--directed", "--undirected"])
def test_shuffled_lines_give_the_same_output(qds, sample_data, search, directed):
    rows = [line.split() for line in (sample_data / "lesmis.edges").read_text().splitlines()]
    expected = qds("detect", sample_data / "lesmis.edges", directed, *search).stdout
    draw = random.Random(1)
    draw.shuffle(rows)
    if directed == "--undirected":
        rows = [[*draw.sample(row[:2], 2), row[2]] for row in rows]
    text = "".join("\t".join(row) + "\n" for row in rows)
    assert qds("detect", "-", directed, *search, stdin=text).stdout == expected


@pytest.mark.parametrize("scale", [1e-200, 1e-9, 0.3, 1e9, 1e200])
@pytest.mark.parametrize(
    "search", [search for search in SEARCHES if {"q", "qds"} & set(search)], ids="".join
)
def test_scaled_weights_give_the_same_q_and_qds(qds, sample_data, search, scale):
    text = (sample_data / "lesmis.edges").read_text()
    rows = (line.split() for line in text.splitlines())
    scaled = "".join(f"{a} {b} {float(weight) * scale!r}\n" for a, b, weight in rows)
    assert detected(qds, scaled, *search)[1] == pytest.approx(detected(qds, text, *search)[1])
