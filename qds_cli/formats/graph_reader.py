"""Tells a graph's format from its content, and hands it to that format's reader."""

from __future__ import annotations

from collections.abc import Sequence

from qds_cli.errors import OptionError
from qds_cli.formats.choices import DECIMAL_MARKS, GRAPH_FORMATS, check_choice
from qds_cli.formats.edgelist import read_edgelist
from qds_cli.formats.graph_options import GraphOptions
from qds_cli.formats.text import Source, open_text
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
        return read_edgelist(text, options)
