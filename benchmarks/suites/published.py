"""The paper's methods, beside other programs that implement them."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks import graphs
from benchmarks.processes import metric_rows, peer, qds, side_by_side
from benchmarks.report import Table, seconds, verdict

# By graph: the Qds to reach, and the seconds that a plain Python transcription took.
FINETUNE_TARGETS = {"pgp": (0.287, 6), "as22july06": (0.033, 50)}


def run(scratch: Path) -> Iterator[Table]:
    partition = scratch / "partition.tsv"
    yield beside_the_package(partition)
    yield finetune_on_large_graphs(partition)
    yield beside_fastgreedy(partition)


def beside_the_package(partition: Path) -> Table:
    header = ["Graph", "qds", "modularitydensity", "Times faster", "≥ 50"]
    table = Table("finetune-peer", header)
    for name, edges in graphs.available(["email"]).items():
        ours, theirs = side_by_side(
            qds("detect", edges, "--method", "finetune", "-o", partition),
            peer("modularitydensity", edges, partition),
        )
        ratio = theirs.seconds / ours.seconds
        times = seconds(ours.seconds), seconds(theirs.seconds)
        table.add(name, *times, f"{ratio:.0f}", verdict(ratio >= 50))
    return table


def finetune_on_large_graphs(partition: Path) -> Table:
    table = Table("finetune", ["Graph", "Qds", "Target", "Verdict", "Seconds", "Target", "Verdict"])
    for name, edges in graphs.available(FINETUNE_TARGETS).items():
        least_qds, transcription_seconds = FINETUNE_TARGETS[name]
        limit = transcription_seconds / 2
        (cost,) = side_by_side(qds("detect", edges, "--method", "finetune", "-o", partition))
        value = metric_rows("score", edges, partition)[0]["qds"]
        table.add(
            name,
            *(f"{value:.4f}", f"≥ {least_qds}", verdict(value >= least_qds)),
            *(seconds(cost.seconds), f"≤ {limit:g}", verdict(cost.seconds <= limit)),
        )
    return table


def beside_fastgreedy(partition: Path) -> Table:
    table = Table("greedy", ["Graph", "qds", "igraph", "Ratio", "≤ 5"])
    for name, edges in graphs.available(["pgp", "as22july06"]).items():
        ours, theirs = side_by_side(
            qds("detect", edges, "--method", "greedy", "-o", partition),
            peer("fastgreedy", edges, partition),
        )
        ratio = ours.seconds / theirs.seconds
        times = seconds(ours.seconds), seconds(theirs.seconds)
        table.add(name, *times, f"{ratio:.2f}", verdict(ratio <= 5))
    return table
