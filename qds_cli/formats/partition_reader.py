"""Tells a partition's format from its content, and hands it to that format's reader."""

from __future__ import annotations

from collections.abc import Sequence

from qds_cli.formats.cells import unguarded
from qds_cli.formats.choices import (
    OWN_BEGINNINGS,
    PARTITION_FORMAT_ALIASES,
    PARTITION_FORMATS,
    check_choice,
)
from qds_cli.formats.headers import find_header
from qds_cli.formats.members import Members
from qds_cli.formats.membership import read_membership
from qds_cli.formats.membership_columns import names_a_membership, node_columns
from qds_cli.formats.rows import read_rows
from qds_cli.formats.sample import Cells, column_values, guess_sample, take_sample
from qds_cli.formats.signatures import announced_format, refuse_other_kinds
from qds_cli.formats.text import Source, open_text
from qds_cli.graph import Graph
from qds_cli.partition import Partition


def read_partition(
    source: Source,
    *,
    graph: Graph | None = None,
    nodes: Sequence[str] | None = None,
    partition_format: str | None = None,
    delimiter: str | None = None,
    header: bool | None = None,
    encoding: str | None = None,
) -> Partition:
    """Read a partition from a path, ``-`` for standard input, or a binary file.

    The ``graph``, or else the distinct ``nodes`` of another partition, help to tell the layouts
    apart, and name the nodes of a file that has only labels. The file need not have exactly those
    nodes; if it does, they keep their order, and otherwise they come in natural order.
    """
    layout = PARTITION_FORMAT_ALIASES.get(partition_format or "", partition_format)
    check_choice("--partition-format", layout, PARTITION_FORMATS)
    with open_text(source, encoding) as text:
        members = Members(text, graph, nodes)
        for beginning, own in OWN_BEGINNINGS.items():
            if layout not in (None, own) and text.head.startswith(beginning):
                text.notes.append(f"--partition-format {layout} ignored, as the file tells its own")
                layout = own
        announced = announced_format(text) if layout in (None, "clu") else None
        if layout is None:
            refuse_other_kinds(text, announced)
            if announced in ("mtx", "gml", "gexf"):
                cause = f"this is a graph in the {announced} format, not a partition"
                raise text.error(1, f"{cause}; give a table of nodes and their communities")
            layout = announced
        if announced == "pajek":
            from qds_cli.formats.pajek import read_clu

            return read_clu(members)
        if layout == "graphml":
            from qds_cli.formats.graphml_partition import read_graphml_partition

            return read_graphml_partition(members)
        if layout == "json":
            from qds_cli.formats.json_partition import read_json

            return read_json(members)
        # Infomap's .clu is a table, and Pajek's without its first line is one label a line.
        return read_membership(members, None if layout == "clu" else layout, delimiter, header)


def read_node_list(
    source: Source, *, graph: Graph | None = None, encoding: str | None = None
) -> list[str]:
    """The distinct names in a file with one a line, or in the node column of a table.

    With ``graph``, a name may hold spaces without quotes, and a line may list several nodes.
    """
    with open_text(source, encoding) as text:
        members = Members(text, graph, None)
        known = members.known_names

        def is_header(cells: Cells) -> bool:
            return names_a_membership(cells) or (
                bool(node_columns(cells)) and cells[0] not in known
            )

        sample = guess_sample(
            text, None, is_header, lambda rows: sum(len(r) > 1 and r[0] in known for r in rows)
        )
        if sample.dialect.delimiter != "\t":
            whole = take_sample(text, sample.dialect._replace(delimiter="\t"))
            if sum(r[0] in known for r in whole.rows) > sum(r[0] in known for r in sample.rows):
                sample = whole
        wanted = None if any(map(is_header, sample.rows[:10])) else False
        header = find_header(text, sample, wanted, is_header)
        column = next(iter(node_columns(header.names)), 0)
        cells = [cell for row in sample.rows for cell in row]
        is_table = len(sample.rows) > 1 and {len(row) for row in sample.rows} == {2}
        distinct = len(set(cells)) == len(cells)
        seconds = column_values(sample.rows, 1)
        several = not (header.names or is_table) and distinct and not known.isdisjoint(seconds)
        names = []
        for batch in read_rows(text, sample.dialect):
            rows = batch.after(header.line)
            fields = rows.fields_from(0)[0] if several else rows.column(column)[rows.filled(column)]
            names += members.pool.names(rows.intern(fields, members.pool))
        if sample.dialect.delimiter != "\t" and header.names == ["node", "community"]:
            names = [unguarded(name) for name in names]
        return list(dict.fromkeys(filter(None, names)))
