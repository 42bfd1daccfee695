"""Reads text as a file, and gives what was read in a form that tests can compare."""

import io

import pytest

from qds_cli.errors import InputError
from qds_cli.formats import read_graph, read_partition, write_partition


def as_file(content, name="data.txt"):
    stream = io.BytesIO(content.encode() if isinstance(content, str) else content)
    stream.name = name
    return stream


def graph_of(content, name="data.txt", **options):
    return read_graph(as_file(content, name), **options)


def partition_of(content, name="data.txt", **options):
    return read_partition(as_file(content, name), **options)


def edges_of(graph):
    """Weights by (source, target); an undirected edge has its ends in sorted order."""
    arcs = zip(graph.arc_sources(), graph.indices, graph.weights.tolist(), strict=True)
    named = {(graph.names[u], graph.names[v]): weight for u, v, weight in arcs}
    if graph.directed:
        return named
    assert named == {(v, u): weight for (u, v), weight in named.items()}
    return {ends: weight for ends, weight in named.items() if ends[0] < ends[1]}


def groups_of(partition):
    return sorted(map(sorted, partition.communities()))


def notes_of(value):
    return "; ".join(value.notes)


def written(partition, format, **options):
    stream = io.BytesIO()
    write_partition(partition, stream, format, **options)
    return stream.getvalue()


def assert_refused(read, content, line, *words, name="data.txt", **options):
    """The message must name the file, the line (None for no line), and hold all the words."""
    with pytest.raises(InputError) as caught:
        read(content, name, **options)
    message = str(caught.value)
    assert message.startswith(f"{name}: " if line is None else f"{name}, line {line}: "), message
    assert message.isprintable()
    for word in words:
        assert word in message, message
