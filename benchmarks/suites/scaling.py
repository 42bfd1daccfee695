"""How time and peak memory grow from one million to ten million LFR edges."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks import lfr
from benchmarks.processes import qds, side_by_side
from benchmarks.report import Table, verdict


def run(scratch: Path) -> Iterator[Table]:
    header = ["Objective", "Measure", "1M edges", "10M edges", "Growth", "Target", "Verdict"]
    table = Table("scaling", header, text_columns=2)
    edge_lists = [lfr.MILLION_EDGES.cached(), lfr.TEN_MILLION_EDGES.cached()]
    for objective in ("qds", "q"):
        options = ("--objective", objective, "-o", scratch / "partition.tsv")
        small, large = side_by_side(*(qds("detect", edges, *options) for edges in edge_lists))
        for measure, before, after, limit in (
            ("seconds", small.seconds, large.seconds, 15),
            ("MB", small.megabytes, large.megabytes, 11),
        ):
            figures = (f"{figure:.1f}" for figure in (before, after, after / before))
            table.add(objective, measure, *figures, f"≤ {limit}", verdict(after <= limit * before))
    yield table
