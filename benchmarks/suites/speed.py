"""Time and peak memory of qds detect, beside igraph's Leiden, NetworKit's PLM and Infomap."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks import graphs
from benchmarks.processes import peer, qds, side_by_side
from benchmarks.report import Table, seconds, verdict

PROGRAMS = ["qds", "qds, Q", "Leiden", "PLM", "Infomap"]


def run(scratch: Path) -> Iterator[Table]:
    partition = scratch / "partition.tsv"
    times = Table("speed", ["Graph", *PROGRAMS, "qds / Leiden", "Target", "Verdict"])
    q_times = Table("speed-q", ["Graph", "qds, Q / Leiden", "≤ 0.7"])
    memory = Table("memory", ["Graph", *PROGRAMS, "qds / Leiden", "≤ 1"])
    for name, edges in graphs.available((*graphs.PLAIN, graphs.MILLION_EDGE_LFR)).items():
        costs = side_by_side(
            qds("detect", edges, "-o", partition),
            qds("detect", edges, "--objective", "q", "-o", partition),
            *(peer(program, edges, partition) for program in ("leiden", "plm", "infomap")),
        )
        default, modularity, leiden = costs[:3]
        is_large = name in graphs.LARGE

        ratio = default.seconds / leiden.seconds
        limit = 1 if is_large else 2
        figures = (seconds(cost.seconds) for cost in costs)
        times.add(name, *figures, f"{ratio:.2f}", f"≤ {limit}", verdict(ratio <= limit))

        ratio = default.megabytes / leiden.megabytes
        figures = (f"{cost.megabytes:.0f}" for cost in costs)
        memory.add(name, *figures, f"{ratio:.2f}", verdict(ratio <= 1) if is_large else "")

        if is_large:
            ratio = modularity.seconds / leiden.seconds
            q_times.add(name, f"{ratio:.2f}", verdict(ratio <= 0.7))
    yield from (times, q_times, memory)
