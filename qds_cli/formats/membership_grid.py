"""Holds all the cells of a delimited partition, whose layout only the whole can tell."""

from __future__ import annotations

from array import array

import numpy as np

from qds_cli.arrays import Ints
from qds_cli.formats.edges import check_counts
from qds_cli.formats.headers import Header
from qds_cli.formats.members import Members
from qds_cli.formats.names import intern_names
from qds_cli.formats.rows import read_rows
from qds_cli.formats.sample import (
    is_number,
)

_SAMPLE_ROWS = 1000


class Grid:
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


def is_distinct(numbers: Ints) -> bool:
    return bool(np.bincount(numbers).max(initial=0) <= 1)


def ends_in_fractions(members: Members, grid: Grid) -> bool:
    """Whether a third column holds scores, such as Infomap's flow, rather than nodes or labels."""
    thirds = members.pool.names(grid.column(2)[:_SAMPLE_ROWS])
    return all(map(is_number, thirds)) and not all(map(str.isdecimal, thirds))
