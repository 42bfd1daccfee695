"""The time that qds plot takes on a large graph."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks import graphs
from benchmarks.processes import output_of, qds, side_by_side
from benchmarks.report import Table, seconds, verdict


def run(scratch: Path) -> Iterator[Table]:
    partition = scratch / "partition.tsv"
    table = Table("plot", ["Graph", "MB", "Seconds", "< 30"])
    for name, edges in graphs.available(graphs.LARGE).items():
        output_of(qds("detect", edges, "-o", partition))
        (cost,) = side_by_side(qds("plot", edges, partition, "-o", scratch / "picture.png"))
        table.add(name, f"{cost.megabytes:.0f}", seconds(cost.seconds), verdict(cost.seconds < 30))
    yield table
