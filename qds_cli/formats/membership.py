"""Partitions as delimited text: node-and-label rows, one community a line, or one label a line."""

from __future__ import annotations

import numpy as np

from qds_cli.formats.members import Members
from qds_cli.formats.membership_columns import names_a_membership
from qds_cli.formats.membership_grid import Grid
from qds_cli.formats.membership_layout import (
    ASK_FOR_LAYOUT,
    are_marked_pairs,
    delimiter_fit,
    find_membership_header,
    guess_layout,
    has_labels_with_spaces,
)
from qds_cli.formats.membership_table import read_table
from qds_cli.formats.sample import (
    guess_sample,
    take_sample,
)
from qds_cli.partition import Partition


def read_membership(
    members: Members, layout: str | None, delimiter: str | None, has_header: bool | None
) -> Partition:
    text = members.text
    sample = guess_sample(
        text, delimiter, names_a_membership, lambda rows: delimiter_fit(members, rows)
    )
    if delimiter is None and has_labels_with_spaces(members, sample):
        sample = take_sample(text, sample.dialect._replace(delimiter="\t"))
    if layout is None and are_marked_pairs(members, sample):
        layout = "groups"
    header = find_membership_header(members, sample, layout, has_header)
    grid = Grid(members, header)
    if layout is None:
        layout = "table" if len(header.names) > 1 else guess_layout(members, grid, header)
    if layout == "labels":
        return _read_labels(members, grid)
    kind = "one community a line" if layout == "groups" else "node-and-label rows"
    text.notes.append(f"{kind}, {sample.dialect.description}")
    return _read_groups(members, grid) if layout == "groups" else read_table(members, grid, header)


def _read_labels(members: Members, grid: Grid) -> Partition:
    members.text.notes.append("one label a line")
    if len(grid) > 1 and grid.widths.max() > 1:
        line = grid.lines[np.argmax(grid.widths > 1)]
        raise members.text.error(line, f"too many columns for one label a line; {ASK_FOR_LAYOUT}")
    return members.in_node_order(grid.cells, members.pool, None)


def _read_groups(members: Members, grid: Grid) -> Partition:
    rows = np.repeat(np.arange(len(grid), dtype=np.int32), grid.widths)
    keep = grid.cells != grid.empty
    firsts = grid.column(0)
    heads = (members.pool.name(number) for number in firsts)
    marked = all(head.endswith(":") and head not in members.known_names for head in heads)
    if marked or _start_with_strangers(members, grid):
        members.text.notes.append("each line's first word read as its label")
        keep[grid.firsts] = False
        return members.partition(
            grid.cells[keep], firsts[rows[keep]], grid.lines[rows[keep]], members.pool
        )
    return members.partition(grid.cells[keep], rows[keep], grid.lines[rows[keep]])


def _start_with_strangers(members: Members, grid: Grid) -> bool:
    """Whether every line has one word that is no node, and then nodes, as SNAP's circles do."""
    if len(grid) < 2 or grid.widths.min() < 2:
        return False
    strange = (members.expected_nodes(grid.cells) < 0) & (grid.cells != grid.empty)
    if not strange[grid.firsts].all() or np.count_nonzero(strange) > len(grid):
        return False
    # In "Group 1: a, b", the first node is stuck to the label.
    heads = members.pool.names(grid.column(0))
    return not any(head.rpartition(" ")[2] in members.known_names for head in heads)
