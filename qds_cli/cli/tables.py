"""Rows of measures: a rich table on a terminal, and TSV, CSV or JSON elsewhere."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeAlias

from qds_cli.cli.terminal import rounded, takes_styles, terminal_width
from qds_cli.formats.choices import TABLE_FORMATS, output_format
from qds_cli.formats.wording import printable

Rows: TypeAlias = Iterable[Mapping[str, Any]]

# Rich takes a millisecond a cell, and nobody reads further on a screen.
MOST_ROWS_SHOWN = 200
GAP = 2


@contextmanager
def open_table(
    path: str | None, table_format: str | None
) -> Iterator[Callable[[Rows, Sequence[str]], None]]:
    """Open the output now, so that it fails early, and give a function of rows and columns."""
    from qds_cli.formats import open_output
    from qds_cli.formats.tables import write_table

    chosen = table_format or output_format(path, TABLE_FORMATS)
    with open_output(path) as stream:

        def write(rows: Rows, columns: Sequence[str]) -> None:
            if chosen is None and stream.isatty():
                width, styled = terminal_width(stream), takes_styles(stream)
                stream.write(render_table(rows, columns, width, styled).encode())
            else:
                write_table(rows, columns, stream, chosen or "tsv")

        yield write


def render_table(rows: Rows, columns: Sequence[str], width: int, styled: bool) -> str:
    """Lay the rows out in this many columns of text, never cutting a value short.

    Columns that do not fit go into further tables, each led by the column that names the row.
    """
    from rich import box
    from rich.cells import cell_len
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    rows = list(rows)
    shown = rows[:MOST_ROWS_SHOWN]
    cells = {name: [_cell(row.get(name)) for row in shown] for name in columns}
    widths = {
        name: max(len(name), min(max(map(cell_len, texts), default=0), (width - GAP) // 2))
        for name, texts in cells.items()
    }
    key = "partition" if columns[0] == "reference" else columns[0]
    console = Console(
        width=width, force_terminal=styled, color_system="standard" if styled else None
    )
    with console.capture() as capture:
        for number, group in enumerate(_column_groups(widths, key, width)):
            table = Table(
                box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0)
            )
            for name in group:
                is_text = any(isinstance(row.get(name), str) for row in shown)
                table.add_column(
                    name,
                    justify="left" if is_text else "right",
                    width=widths[name],
                    overflow="fold",
                    style="cyan" if name == key else None,
                )
            for texts in zip(*(cells[name] for name in group), strict=True):
                table.add_row(*map(Text, texts))
            console.line(min(number, 1))
            console.print(table)
        if len(rows) > len(shown):
            more = f"and {len(rows) - len(shown):,} more rows: give --format tsv or -o for all"
            console.print(Text(more, style="dim"))
    return capture.get()


def _column_groups(widths: Mapping[str, int], key: str, limit: int) -> list[list[str]]:
    groups: list[list[str]] = [[]]
    for name in widths:
        needed = sum(widths[other] + GAP for other in groups[-1]) + widths[name]
        if needed > limit and groups[-1]:
            groups.append([] if name == key else [key])
        groups[-1].append(name)
    return groups


def _cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int):
        return f"{value:,}"
    if isinstance(value, float):
        return rounded(value)
    return printable(str(value))
