"""Checks the options for reading a graph, and hands the file to its format's reader."""

from __future__ import annotations

from collections.abc import Sequence

from qds_cli.errors import OptionError
from qds_cli.formats.choices import DECIMAL_MARKS, GRAPH_FORMATS, check_choice
from qds_cli.formats.edgelist import edge_sample, read_edgelist
from qds_cli.formats.graph_kind import format_by_heading, format_by_shape
from qds_cli.formats.graph_options import GraphOptions
from qds_cli.formats.text import Source, Text, open_text
from qds_cli.graph import Graph


def read_graph(
    source: Source,
    *,
    directed: bool | None = None,
    unweighted: bool = False,
    weight: str | int | None = None,
    columns: str | Sequence[str | int] | None = None,
    count_repeats: bool = False,
    input_format: str | None = None,
    delimiter: str | None = None,
    header: bool | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Graph:
    """Read a graph from a path, ``-`` for standard input, or a binary file.

    Whatever is left as ``None`` is guessed, and the graph's ``notes`` say how. ``weight`` and the
    two ``columns`` of the ends are names, or numbers from 1. Nodes come in natural order.
    """
    check_choice("--input-format", input_format, GRAPH_FORMATS)
    check_choice("--decimal", decimal, DECIMAL_MARKS)
    if unweighted and weight is not None:
        raise OptionError("--unweighted contradicts --weight; give one of them")
    if columns is not None:
        keys = columns.split(",") if isinstance(columns, str) else columns
        columns = [str(key).strip() for key in keys]
        if len(columns) != 2 or not all(columns):
            raise OptionError("--columns takes the two ends of an edge, as in 1,2 or from,to")
    options = GraphOptions(
        directed=directed,
        unweighted=unweighted,
        weight=None if weight is None else str(weight),
        columns=None if columns is None else [str(key) for key in columns],
        count_repeats=count_repeats,
        delimiter=delimiter,
        header=header,
        decimal=decimal,
        format_given=input_format is not None,
    )
    with open_text(source, encoding) as text:
        return _read(text, options, input_format or format_by_heading(text, options))


def _read(text: Text, options: GraphOptions, format: str | None) -> Graph:
    if format in (None, "edgelist", "adjacency"):
        sample = edge_sample(text, options)
        format = format or format_by_shape(sample, options)
        if format == "edgelist":
            return read_edgelist(text, options, sample)
    _note_unused(text, options, format)
    if format == "adjacency":
        from qds_cli.formats.adjacency import read_adjacency

        return read_adjacency(text, options, sample)
    if format == "mtx":
        from qds_cli.formats.matrix_market import read_matrix_market

        return read_matrix_market(text, options)
    if format == "pajek":
        from qds_cli.formats.pajek import read_pajek

        return read_pajek(text, options)
    if format == "metis":
        from qds_cli.formats.metis import read_metis

        return read_metis(text, options)
    if format in ("sif", "adjlist"):
        from qds_cli.formats.neighbour_lists import read_adjacency_list, read_sif

        return (read_sif if format == "sif" else read_adjacency_list)(text, options)
    if format == "gml":
        from qds_cli.formats.gml import read_gml

        return read_gml(text, options)
    from qds_cli.formats.xml_graphs import read_gexf, read_graphml

    return (read_gexf if format == "gexf" else read_graphml)(text, options)


def _note_unused(text: Text, options: GraphOptions, format: str | None) -> None:
    if options.columns:
        text.notes.append("--columns ignored, as this is no edge list")
    if options.weight and format not in ("gml", "graphml", "gexf"):
        text.notes.append("--weight ignored, as this format has no columns to choose from")
