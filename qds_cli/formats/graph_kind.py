"""Tells a graph's format from its first lines, and its extension where they do not."""

from __future__ import annotations

from qds_cli.formats.edge_columns import names_the_ends
from qds_cli.formats.graph_options import GraphOptions
from qds_cli.formats.lookalikes import partition_error
from qds_cli.formats.sample import Sample, is_integer, is_number
from qds_cli.formats.signatures import announced_format, refuse_other_kinds
from qds_cli.formats.text import Text


def format_by_heading(text: Text, options: GraphOptions) -> str | None:
    announced = announced_format(text)
    refuse_other_kinds(text, announced)
    if announced == "json":
        if b'"communities"' in text.head[:100]:
            raise partition_error(text, 1, "it is JSON with communities")
        raise text.error(1, "graphs in JSON are not read; export an edge list, GraphML or GML")
    if announced or options.columns:
        return announced
    if b"\n# GMT " in text.head[:4096]:  # How networkx heads its two kinds of adjacency list.
        if b" {" in text.head:
            cause = "this is a multiline adjacency list of networkx, which is not read"
            raise text.error(1, f"{cause}; write the graph with write_edgelist")
        return "adjlist"
    if text.extension in ("sif", "metis", "adjlist"):
        return text.extension
    if options.header is None and _may_be_metis(text):
        from qds_cli.formats.metis import looks_like_metis

        return "metis" if looks_like_metis(text) else None
    return None


def _may_be_metis(text: Text) -> bool:
    """Counts, and then no more lines than nodes: rules out most edge lists at once."""
    lines = [line for line in text.head_lines if line.strip()[:1] not in ("", "%")]
    counts = lines[0].split() if lines else []
    return (
        2 <= len(counts) <= 4 and all(map(is_integer, counts)) and int(counts[0]) >= len(lines) - 1
    )


def format_by_shape(sample: Sample, options: GraphOptions) -> str:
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
    if not rows or len(rows[0]) < 3 or sample.dialect.delimiter not in " \t":
        return False
    types = {row[1] for row in rows}
    sources, targets = {row[0] for row in rows}, {cell for row in rows for cell in row[2:]}
    if types & (sources | targets) or any(map(is_number, types)) or names_the_ends(rows[0]):
        return False
    if types <= {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "--"}:
        return True
    worded = not any(map(is_number, targets))
    return worded and 3 * len(types) <= len(rows) and 4 * len(sources & targets) >= len(sources)
