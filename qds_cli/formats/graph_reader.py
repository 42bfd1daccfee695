"""Tells a graph's format from its content, and hands it to that format's reader."""

from __future__ import annotations

from collections.abc import Sequence

from qds_cli.errors import OptionError
from qds_cli.formats.choices import DECIMAL_MARKS, GRAPH_FORMATS, check_choice
from qds_cli.formats.edge_columns import names_the_ends
from qds_cli.formats.edgelist import edge_sample, read_edgelist
from qds_cli.formats.graph_options import GraphOptions
from qds_cli.formats.lookalikes import partition_error
from qds_cli.formats.sample import Sample, is_integer, is_number
from qds_cli.formats.signatures import announced_format, refuse_other_kinds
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
        return _read(text, options, input_format or _format_by_heading(text, options))


def _format_by_heading(text: Text, options: GraphOptions) -> str | None:
    announced = announced_format(text)
    refuse_other_kinds(text, announced)
    if announced == "json":
        if b'"communities"' in text.head[:100]:
            raise partition_error(text, 1, "it is JSON with communities")
        raise text.error(1, "graphs in JSON are not read; export an edge list, GraphML or GML")
    if announced or options.columns:
        return announced
    if text.extension in ("sif", "metis", "adjlist"):
        return text.extension
    first = next(
        (line for line in text.head_lines if line.strip()[:1] not in ("", "%")), ""
    ).split()
    if (
        options.header is None
        and 2 <= len(first) <= 4
        and all(map(is_integer, first))
        and int(first[0])
    ):
        from qds_cli.formats.metis import looks_like_metis

        return "metis" if looks_like_metis(text) else None
    return None


def _format_by_shape(sample: Sample, options: GraphOptions) -> str:
    rows = sample.rows
    if options.columns or options.weight or not rows:
        return "edgelist"
    if len(rows) <= max(map(len, rows[:2])) + 1 > 2:
        from qds_cli.formats.adjacency import looks_like_adjacency

        if looks_like_adjacency(sample, options.header):
            return "adjacency"
    return "sif" if _has_types_between_ends(sample) else "edgelist"


def _has_types_between_ends(sample: Sample) -> bool:
    rows = [row for row in sample.rows if len(row) > 1]
    if not rows or min(map(len, rows)) < 3 or sample.dialect.delimiter not in " \t":
        return False
    types = {row[1] for row in rows}
    sources, targets = {row[0] for row in rows}, {cell for row in rows for cell in row[2:]}
    if types & (sources | targets) or any(map(is_number, types)) or names_the_ends(rows[0]):
        return False
    if types <= {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "--"}:
        return True
    worded = not any(map(is_number, targets))
    return worded and 3 * len(types) <= len(rows) and 4 * len(sources & targets) >= len(sources)


def _read(text: Text, options: GraphOptions, format: str | None) -> Graph:
    if format in (None, "edgelist", "adjacency"):
        sample = edge_sample(text, options)
        format = format or _format_by_shape(sample, options)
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
