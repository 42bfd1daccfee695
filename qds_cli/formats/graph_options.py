"""What a user can say about how to read a graph."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple


class GraphOptions(NamedTuple):
    directed: bool | None = None
    unweighted: bool = False
    weight: str | None = None
    columns: Sequence[str] | None = None
    count_repeats: bool = False
    delimiter: str | None = None
    header: bool | None = None
    decimal: str | None = None
    format_given: bool = False
