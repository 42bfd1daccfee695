"""Partitions as delimited text: node-and-label rows, one community a line, or one label a line."""

from __future__ import annotations

import re
from array import array

import numpy as np

from qds_cli.arrays import Ints, Longs
from qds_cli.formats.cells import unguarded
from qds_cli.formats.edge_columns import names_the_ends
from qds_cli.formats.edges import check_counts
from qds_cli.formats.headers import MISSING_VALUES, Header, find_header, plain
from qds_cli.formats.members import Members
from qds_cli.formats.membership_columns import community_columns, names_a_membership, node_columns
from qds_cli.formats.names import intern_names
from qds_cli.formats.rows import BLANKS, read_rows
from qds_cli.formats.sample import (
    MOST_TITLE_ROWS,
    Cells,
    Sample,
    column_values,
    guess_sample,
    is_number,
)
from qds_cli.formats.wording import counted, listed, quoted
from qds_cli.partition import Partition

_ASK = "give --partition-format table or --partition-format groups"
_SAMPLE_ROWS = 1000


class _Grid:
    """All the cells below the header, as numbers in the pool of names."""

    def __init__(self, members: Members, header: Header) -> None:
        cells, widths, lines = array("i"), array("i"), array("q")
        for batch in read_rows(members.text, header.body.dialect):
            rows = batch.after(header.line)
            if len(rows):
                cells.frombytes(rows.intern(rows.fields_from(0)[0], members.pool).tobytes())
                widths.frombytes(rows.widths.tobytes())
                lines.frombytes(rows.lines.tobytes())
                check_counts(members.text, rows.lines[-1], len(lines), len(cells))
        if not lines:
            raise members.text.error(None, "there are no nodes in it")
        self.cells, self.widths = np.frombuffer(cells, np.int32), np.frombuffer(widths, np.int32)
        self.lines = np.frombuffer(lines, np.int64)
        self.firsts = np.cumsum(self.widths) - self.widths
        self.empty = int(intern_names([""], members.pool)[0])

    def __len__(self) -> int:
        return len(self.lines)

    def column(self, index: int) -> Ints:
        cells = self.cells[np.minimum(self.firsts + index, len(self.cells) - 1)]
        return np.where(self.widths > index, cells, np.int32(self.empty))


def read_membership(
    members: Members, layout: str | None, delimiter: str | None, has_header: bool | None
) -> Partition:
    text = members.text
    sample = guess_sample(text, delimiter, names_a_membership, lambda rows: _fit(members, rows))
    header = _find_header(members, sample, layout, has_header)
    grid = _Grid(members, header)
    if layout is None:
        layout = "table" if len(header.names) > 1 else _guess_layout(members, grid, header)
    if layout == "labels":
        return _read_labels(members, grid)
    kind = "one community a line" if layout == "groups" else "node-and-label rows"
    text.notes.append(f"{kind}, {sample.dialect.description}")
    return _read_groups(members, grid) if layout == "groups" else _read_table(members, grid, header)


def _fit(members: Members, rows: list[Cells]) -> float:
    """Split at the right delimiter, rows start with the graph's nodes, or else with numbers."""
    is_node = members.known_names.__contains__ if members.expected else str.isdecimal
    return sum(len(row) > 1 and is_node(row[0]) for row in rows) / max(len(rows), 1)


def _find_header(
    members: Members, sample: Sample, layout: str | None, wanted: bool | None
) -> Header:
    text, rows = members.text, sample.rows
    if not rows or (layout == "groups" and not wanted):
        return Header([], 0, sample)
    if wanted is None and _starts_with_title(members, rows):
        text.notes.append(f"title {quoted(rows[0][0])} skipped")
        return Header([], sample.lines[0], sample.without(1))
    wanted = _has_header(members, sample) if wanted is None else wanted
    header = find_header(text, sample, wanted, names_a_membership)
    if layout is None and names_the_ends(header.names) and not community_columns(header.names):
        cause = f"the columns {listed(header.names)} are those of a graph, not of a partition"
        if len(set(column_values(header.body.rows, 0))) < len(header.body.rows):
            raise text.error(header.line or None, f"{cause}; the graph comes first")
    return header


def _starts_with_title(members: Members, rows: list[Cells]) -> bool:
    """One cell above node-and-label rows, as R writes a named vector."""
    first, *rest = rows
    if len(first) > 1 or {len(row) for row in rest} != {2} or names_a_membership(rest[0]):
        return False
    if is_number(first[0]) or _are_groups(rows) or not is_number(rest[0][1]):
        return False
    return first[0] not in members.known_names


def _has_header(members: Members, sample: Sample) -> bool | None:
    """What the nodes and the shape say about the first row; None leaves it to its words."""
    rows = sample.rows
    first = rows[0]
    if names_a_membership(first) and sample.dialect.delimiter != BLANKS:
        return True if first == ["node", "community"] else None
    if all(len(row) == 1 for row in rows):
        unlike = not is_number(first[0]) and all(is_number(row[0]) for row in rows[1:])
        named = bool(community_columns(first)) and first not in rows[1:]
        return (unlike or named) and len(rows) > 1 and first[0] not in members.known_names
    if members.expected and first[0] and not is_number(first[0]):
        if first[0] in members.known_names:
            named = names_a_membership(first) and not members.known_names.issuperset(first)
            return None if named else False
        return _heads_known_nodes(members, rows) or None
    worded = any(names_a_membership(row) for row in rows[:MOST_TITLE_ROWS]) or node_columns(first)
    return False if _are_groups(rows) and not worded else None


def _heads_known_nodes(members: Members, rows: list[Cells]) -> bool:
    """Whether an unknown first row, with a label of its own, stands above the graph's nodes."""
    nodes = column_values(rows[1:], 0)
    return (
        len(rows) > 2
        and {len(row) for row in rows} == {2}
        and members.known_names.issuperset(nodes)
        and not is_number(rows[0][1])
        and rows[0][1] not in column_values(rows[1:], 1)
    )


def _are_groups(rows: list[Cells]) -> bool:
    cells = [cell for row in rows for cell in row]
    return len(set(cells)) == len(cells) and any(len(row) != 2 for row in rows)


def _is_distinct(numbers: Ints) -> bool:
    return bool(np.bincount(numbers).max(initial=0) <= 1)


def _guess_layout(members: Members, grid: _Grid, header: Header) -> str:
    expected, widths = len(members.expected), grid.widths
    cells = grid.cells[grid.cells != grid.empty]
    distinct = _is_distinct(cells)
    all_known = expected > 0 and bool((members.expected_nodes(cells) >= 0).all())
    if widths.max() == 1:
        singletons = distinct and (all_known or len(grid) != expected)
        return "groups" if singletons and not header.names else "labels"
    if len(grid) == 1 and not distinct and len(cells) > 2 and expected in (0, len(cells)):
        return "labels"

    firsts = grid.column(0)
    a_row_each = _is_distinct(firsts)
    covers = a_row_each and np.count_nonzero(members.expected_nodes(firsts) >= 0) == expected > 0
    if distinct and (widths != 2).any():
        return "table" if covers and widths.min() > 1 else "groups"
    if distinct:
        if all_known and len(cells) == expected:
            return "groups"
        if covers or (expected and (members.expected_nodes(grid.column(1)) < 0).all()):
            return "table"
        cause = "each row may be a node and its label, or a community of two nodes"
        raise members.text.error(grid.lines[0], f"{cause}; {_ASK}")
    if (widths == 2).all() or covers:
        return "table"
    # A table repeats its few labels; overlapping communities repeat only some of their nodes.
    seconds = grid.column(1)
    label_count = np.count_nonzero(np.bincount(seconds))
    if 2 * np.count_nonzero(widths == 2) > len(grid) and 2 * label_count <= len(grid) + 2:
        return "table"
    few_labels = 2 * label_count <= len(grid) >= 4
    return "table" if a_row_each and (few_labels or _ends_in_fractions(members, grid)) else "groups"


def _ends_in_fractions(members: Members, grid: _Grid) -> bool:
    """Whether a third column holds scores, such as Infomap's flow, rather than nodes or labels."""
    thirds = members.pool.names(grid.column(2)[:_SAMPLE_ROWS])
    return all(map(is_number, thirds)) and not all(map(str.isdecimal, thirds))


def _read_labels(members: Members, grid: _Grid) -> Partition:
    members.text.notes.append("one label a line")
    if len(grid) > 1 and grid.widths.max() > 1:
        line = grid.lines[np.argmax(grid.widths > 1)]
        raise members.text.error(line, f"too many columns for one label a line; {_ASK}")
    return members.in_node_order(grid.cells, members.pool, None)


def _read_groups(members: Members, grid: _Grid) -> Partition:
    rows = np.repeat(np.arange(len(grid), dtype=np.int32), grid.widths)
    keep = grid.cells != grid.empty
    firsts = grid.column(0)
    heads = (members.pool.name(number) for number in firsts)
    if all(head.endswith(":") and head not in members.known_names for head in heads):
        members.text.notes.append("each line's first word read as its label")
        keep[grid.firsts] = False
        return members.partition(
            grid.cells[keep], firsts[rows[keep]], grid.lines[rows[keep]], members.pool
        )
    return members.partition(grid.cells[keep], rows[keep], grid.lines[rows[keep]])


def _read_table(members: Members, grid: _Grid, header: Header) -> Partition:
    text, pool = members.text, members.pool
    node_column, label_column = _choose_columns(members, grid, header)
    nodes, labels, lines = grid.column(node_column), grid.column(label_column), grid.lines
    _check_widths(members, grid, header, nodes)
    if len(header.names) > 1:
        heading = intern_names([header.names[node_column], header.names[label_column]], pool)
        keep = (nodes != heading[0]) | (labels != heading[1])
        if not keep.all():
            text.notes.append(f"{counted(int((~keep).sum()), 'repeated header')} skipped")
            nodes, labels, lines = nodes[keep], labels[keep], lines[keep]
    for cells, column, what in ((nodes, node_column, "node"), (labels, label_column, "label")):
        if (cells == grid.empty).any():
            raise text.error(
                lines[np.argmax(cells == grid.empty)],
                f"too few columns: there is no {what} in column {column + 1}; add one, or remove "
                "the row and give --missing, or give --partition-format or --delimiter",
            )
    _check_labels(members, nodes, labels, lines)
    is_own_csv = header.body.dialect.delimiter != "\t" and header.names == ["node", "community"]
    if is_own_csv and pool.first_starting_with(ord("'")) is not None:
        nodes = intern_names([unguarded(name) for name in pool.names(nodes)], pool)
    return members.partition(nodes, labels, lines, pool)


def _choose_columns(members: Members, grid: _Grid, header: Header) -> tuple[int, int]:
    names = header.names

    def known(column: int) -> int:
        nodes = members.expected_nodes(grid.column(column))
        return int(np.count_nonzero(np.bincount(nodes[nodes >= 0])))

    if len(names) < 2:
        swapped = not _is_distinct(grid.column(0)) and _is_distinct(grid.column(1))
        if swapped and known(1) == len(grid) == len(members.expected):
            members.text.notes.append("labels in the first column, nodes in the second")
            return 1, 0
        return 0, 1
    columns = [column for column, name in enumerate(names[:50]) if name or len(names) == 2]
    labelled = community_columns(names)
    if not labelled and len(columns) == 2:
        labelled = [column for column in reversed(columns) if column not in node_columns(names)[:1]]
    if not labelled:
        cause = f"cannot tell which of the columns {listed(names, 20)} holds the communities"
        raise members.text.error(header.line or None, f"{cause}; name it 'community'")
    label = labelled[0]
    candidates = [c for c in dict.fromkeys([*node_columns(names), *columns, 0, 1]) if c != label]
    if len(names) > 2 and members.expected and known(candidates[0]) < len(grid):
        named = [c for c in candidates if c in node_columns(names) or _may_name(names[c])]
        candidates = [max(named or candidates, key=known)]
    if len(names) > 2:
        node = quoted(names[candidates[0]])
        members.text.notes.append(f"nodes from {node}, communities from {quoted(names[label])}")
    return candidates[0], label


def _may_name(heading: str) -> bool:
    return plain(heading) in ("", "label")


def _check_widths(members: Members, grid: _Grid, header: Header, nodes: Ints) -> None:
    most = len(header.names) if len(header.names) > 1 else 2
    if grid.widths.max() <= most:
        return
    row = int(np.argmax(grid.widths > most))
    cells = members.pool.names(grid.cells[grid.firsts[row] :][: grid.widths[row]])
    if not header.names and _ends_in_fractions(members, grid):
        members.text.notes.append("the columns after the second ignored")
        return
    if most == 2 and all(cell.isdecimal() for cell in cells[1:]):
        members.refuse_overlap(grid.lines[row], members.pool.name(nodes[row]), "")
    raise members.text.error(
        grid.lines[row],
        f"too many columns in {listed(cells)}; quote names that hold the delimiter, or add a "
        "header that names the columns 'node' and 'community'",
    )


def _check_labels(members: Members, nodes: Ints, labels: Ints, lines: Longs) -> None:
    """LFR and others put all of a node's communities in one cell."""
    used = np.flatnonzero(np.bincount(labels)).astype(np.int32)
    worded = used[members.pool.integers()[used] < 0]
    known = set(members.pool.names(used)) if len(worded) else set()
    for number, name in zip(worded.tolist(), members.pool.names(worded), strict=True):
        parts = [part.strip() for part in re.split("[,;|]", name)]
        is_numbers = re.fullmatch(r"[\[({]?\d+((, ?|[ ;|]+)\d+)+[\])}]?", name)
        if is_numbers or (len(parts) > 1 and known.issuperset(parts)):
            row = np.argmax(labels == number)
            members.refuse_overlap(lines[row], members.pool.name(nodes[row]), f" ({quoted(name)})")
        if name.lower() in MISSING_VALUES:
            count = counted(int(np.count_nonzero(labels == number)), "node")
            members.text.notes.append(f"the label {quoted(name)} read as a community of {count}")
