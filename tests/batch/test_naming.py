import os

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qds_cli.batch.naming import name_partitions
from qds_cli.batch.paths import identity


@pytest.mark.parametrize(
    ("graphs", "names"),
    [
        (["a/x.edges", "b/y.mtx.gz", "mu0.1.edges"], ["x.tsv", "y.tsv", "mu0.1.tsv"]),
        (["a/g.edges", "b/g.edges"], ["a-g.tsv", "b-g.tsv"]),
        (["g.edges", "g.gml"], ["g.edges.tsv", "g.gml.tsv"]),
        (["a/1/g.edges", "b/1/g.edges"], ["a-1-g.tsv", "b-1-g.tsv"]),
        (["a/g.edges", "b/G.edges"], ["a-g.tsv", "b-G.tsv"]),
        (["d/g.edges", "d/G.edges"], ["g-1.tsv", "G-2.tsv"]),
    ],
)
def test_names_are_as_short_as_tells_the_graphs_apart(graphs, names):
    assert name_partitions(graphs, ".tsv", owners={}) == names


def test_a_reserved_name_is_never_given():
    assert name_partitions(["g.tsv"], ".tsv", owners={}, reserved=["g.tsv"]) == ["g.tsv.tsv"]


def test_a_graph_keeps_its_name_when_a_namesake_joins():
    owners = {"g.tsv": identity("a/g.edges")}
    names = name_partitions(["b/g.edges", "a/g.edges"], ".tsv", owners=owners)
    assert names == ["g.edges.tsv", "g.tsv"]


def test_a_record_cannot_send_a_partition_out_of_the_folder():
    owners = {"../elsewhere.tsv": identity("g.edges")}
    assert name_partitions(["g.edges"], ".tsv", owners=owners) == ["g.tsv"]


def test_long_names_are_cut_and_stay_distinct():
    names = name_partitions(["é" * 120 + "a.edges", "é" * 120 + "b.edges"], ".tsv", owners={})
    assert len(set(names)) == 2
    assert max(len(os.fsencode(name)) for name in names) <= 255


parts = st.sampled_from(["a", "A", "b", "a-b", "a-1", "a.b", "a.gz", "1"])


@settings(derandomize=True, deadline=None)
@given(st.sets(st.lists(parts, min_size=1, max_size=3).map("/".join), max_size=12))
def test_no_two_graphs_share_a_name(graphs):
    names = name_partitions(sorted(graphs), ".tsv", owners={}, reserved=["a.tsv"])
    assert len({name.lower() for name in names} - {"a.tsv"}) == len(graphs)
