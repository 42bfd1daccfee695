import sys
from xml.etree import ElementTree

import networkx as nx
import pytest

pytest.importorskip("matplotlib", reason="needs the plot extra")

from matplotlib.image import imread


@pytest.fixture
def karate(sample_data):
    return sample_data / "karate.edges", sample_data / "karate.truth"


def texts(svg):
    return [text.text for text in ElementTree.fromstring(svg).iterfind(".//{*}text")]


@pytest.mark.parametrize(
    ("suffix", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("PDF", b"%PDF")]
)
def test_each_format_and_the_same_bytes_every_time(qds, karate, tmp_path, suffix, start):
    first, second = tmp_path / f"a.{suffix}", tmp_path / "b"
    qds("plot", *karate, "-o", first)
    qds("plot", *karate, "-o", second, "--format", suffix.lower())
    assert first.read_bytes().startswith(start)
    assert first.read_bytes() == second.read_bytes()


def test_dpi_scales_a_png(qds, karate, tmp_path):
    widths = []
    for dpi in (50, 100):
        qds("plot", *karate, "-o", tmp_path / "a.png", "--dpi", dpi)
        widths.append(imread(tmp_path / "a.png").shape[1])
    assert widths[1] == pytest.approx(2 * widths[0], abs=1)


def test_a_piped_partition_beside_its_truth(qds, karate):
    graph, truth = karate
    found = qds("detect", graph, "--method", "greedy").stdout
    svg = qds(
        "plot", graph, "-", "--truth", truth, "-o", "-", "--format", "svg", stdin=found
    ).stdout
    words = texts(svg)
    assert {"karate", "Ground truth"} <= set(words)
    assert any("3 communities" in text and "Q 0.381" in text for text in words)
    assert any("2 communities" in text and "NMI 0.692" in text for text in words)
    assert sum(text.isdigit() for text in words) == 2 * 34


def test_no_labels_and_a_title(qds, karate):
    run = qds("plot", *karate, "-o", "-", "--format", "svg", "--no-labels", "--title", "$\\bad$ 空")
    assert texts(run.stdout)[0] == "$\\bad$ 空"
    assert len(texts(run.stdout)) == 2


def test_names_stay_text_or_are_left_out(qds, tmp_path):
    names = ["$x^$", "<b>&", "Zoë", "bell\a", "空手"]
    (tmp_path / "g.tsv").write_text("".join(f"hub\t{name}\n" for name in names), encoding="utf-8")
    qds("detect", tmp_path / "g.tsv", "-o", tmp_path / "p.tsv")
    run = qds("plot", tmp_path / "g.tsv", tmp_path / "p.tsv", "-o", "-", "--format", "svg")
    assert set(texts(run.stdout)) & set(names) == set(names[:3])


@pytest.mark.parametrize(("missing", "drawn"), [("drop", 30), ("singleton", 35)])
def test_a_truth_for_other_nodes(qds, karate, missing, drawn):
    partial = "".join(f"{node}\t{node % 2}\n" for node in [*range(1, 31), 99])
    arguments = ["plot", *karate, "--truth", "-", "-o", "-", "--format", "svg"]
    assert "--missing" in qds(*arguments, stdin=partial, status=1).stderr
    svg = qds(*arguments, "--missing", missing, stdin=partial).stdout
    assert sum(text.isdigit() for text in texts(svg)) == 2 * drawn


def test_graphml_carries_the_communities(qds, karate, tmp_path):
    qds("plot", *karate, "-o", tmp_path / "a.graphml")
    network = nx.read_graphml(tmp_path / "a.graphml")
    assert network.number_of_edges() == 78
    assert len(set(nx.get_node_attributes(network, "community").values())) == 2


def test_mistakes_leave_an_earlier_picture_alone(qds, karate, tmp_path):
    earlier = tmp_path / "a.png"
    earlier.write_text("earlier")
    nx.write_edgelist(nx.path_graph(5001), tmp_path / "g.edges", data=False)
    labels = "".join(f"{node}\t0\n" for node in range(5001))
    run = qds(
        "plot", tmp_path / "g.edges", "-", "--view", "nodes", "-o", earlier, stdin=labels, status=2
    )
    assert "--view matrix" in run.stderr
    assert ".png" in qds("plot", *karate, "-o", tmp_path / "a.jpg", status=2).stderr
    assert earlier.read_text() == "earlier"


def test_without_matplotlib_the_message_says_how_to_get_it(qds, karate, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    monkeypatch.delitem(sys.modules, "qds_cli.plot.picture", raising=False)
    monkeypatch.delattr("qds_cli.plot.picture", raising=False)
    run = qds("plot", *karate, "-o", tmp_path / "a.png", status=1)
    assert "pip install matplotlib" in run.stderr
