"""The Qds that the default search and --effort best reach, against the best known values."""

from collections.abc import Iterator
from pathlib import Path
from statistics import mean

from benchmarks import graphs
from benchmarks.processes import metric_rows, output_of, qds, run_once, side_by_side
from benchmarks.report import Table, seconds, verdict

MUST_REACH_BEST = ("karate", "dolphins", "polbooks", "football", "ring30x5")
OTHER_PROGRAMS = {
    "paper": "The paper",
    "botta_del_genio": "Botta, del Genio",
    "modularitydensity": "modularitydensity",
}
ROUNDING = 5e-7  # the best known values have six decimals
MOST_EDGES_FOR_BEST = 300_000


def run(scratch: Path) -> Iterator[Table]:
    known = graphs.best_known()
    partition = scratch / "partition.tsv"
    default = Table(
        "qds-default",
        ["Graph", *OTHER_PROGRAMS.values(), "Best known", "qds", "Share", "Target", "Verdict"],
    )
    thorough = Table(
        "qds-best",
        ["Graph", "Qds", "Best known", "Share", "≥ 99.7%", "Seconds", "Allowed", "In time"],
    )
    shares = []
    for name, edges in graphs.available(known).items():
        best = float(known[name]["best_known_qds"])
        detect = qds("detect", edges, "-o", partition)
        output_of(detect)
        value = connected_qds(edges, partition)
        shares.append(value / best)
        target = 1.0 if name in MUST_REACH_BEST else 0.98
        others = (known[name][column] for column in OTHER_PROGRAMS)
        default.add(
            name,
            *(other if other == "-" else f"{float(other):.4f}" for other in others),
            f"{best:.6f}",
            f"{value:.6f}",
            f"{value / best:.2%}",
            f"≥ {target:.0%}",
            verdict(value >= target * best - ROUNDING),
        )
        if int(known[name]["edges"]) > MOST_EDGES_FOR_BEST:
            continue
        allowed = max(50 * side_by_side(detect)[0].seconds, 10)
        cost = run_once([*detect, "--effort", "best"])
        value = connected_qds(edges, partition)
        thorough.add(
            name,
            f"{value:.6f}",
            "beaten" if value > best + ROUNDING else "equalled" if value >= best - ROUNDING else "",
            f"{value / best:.2%}",
            verdict(value >= 0.997 * best),
            seconds(cost.seconds),
            seconds(allowed),
            verdict(cost.seconds <= allowed),
        )
    if shares:
        blanks = [""] * (len(OTHER_PROGRAMS) + 2)
        default.add("mean", *blanks, f"{mean(shares):.2%}", "≥ 99%", verdict(mean(shares) >= 0.99))
    yield default
    yield thorough


def connected_qds(edges: Path, partition: Path) -> float:
    """The partition's Qds, which counts only if its communities are connected, as the best are."""
    communities = metric_rows("score", edges, partition, "--per-community")
    if not all(community["connected"] for community in communities):
        raise RuntimeError(f"the search left a disconnected community in {edges}")
    return sum(community["qds"] for community in communities)
