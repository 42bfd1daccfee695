"""Rows of measures: for a partition of a graph, for its communities, and for two partitions."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from qds_cli.choices import STANDARD_MEASURES, Missing
from qds_cli.errors import OptionError
from qds_cli.graph import Graph
from qds_cli.library.alignment import Aligner
from qds_cli.library.conversion import as_graph, as_partition
from qds_cli.measures.quality import quality
from qds_cli.measures.totals import community_totals
from qds_cli.partition import Partition

if TYPE_CHECKING:
    from qds_cli.library.conversion import GraphLike, PartitionLike

Row: TypeAlias = dict[str, float]


def score(
    graph: GraphLike,
    partition: PartitionLike,
    *,
    truth: PartitionLike | None = None,
    measures: Iterable[str] = (),
    resolution: float = 1,
    resistance: float = 0,
    missing: Missing = "error",
) -> Row:
    """The row of ``qds score``: counts, ``q``, ``qds`` and ``split_penalty``, by column name.

    ``truth`` adds the seven measures of ``compare``, and ``measures`` any of "d", "cpm", "q_r"
    and "local_q". ``resolution`` applies to q and cpm, and ``resistance`` to q_r.

    >>> round(score(read_graph("karate.edges"), read_partition("karate.truth"))["q"], 4)
    0.3715
    """
    graph, aligner = as_graph(graph), Aligner(missing)
    reference = None if truth is None else as_partition(truth, graph.names)
    graph, partition = aligner.with_graph(graph, as_partition(partition, graph.names))
    truth_pair = None
    if reference is not None:
        truth_pair = aligner.with_reference(reference, partition, "the truth")
    names = measures.split(",") if isinstance(measures, str) else measures
    return score_row(graph, partition, truth_pair, names, resolution, resistance)


def score_communities(
    graph: GraphLike,
    partition: PartitionLike,
    *,
    resolution: float = 1,
    missing: Missing = "error",
) -> list[dict[str, Any]]:
    """The rows of ``qds score --per-community``. Their ``q`` and ``qds`` add up to the whole."""
    from qds_cli.measures.communities import community_columns

    check_parameters(resolution)
    graph = as_graph(graph)
    graph, partition = Aligner(missing).with_graph(graph, as_partition(partition, graph.names))
    measured = community_columns(graph, partition.labels, resolution)
    columns: dict[str, Sequence[Any]] = {
        "community": partition.label_names or range(partition.community_count),
        **{name: values.tolist() for name, values in measured.items()},
    }
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def compare(
    reference: PartitionLike, partition: PartitionLike, *, missing: Missing = "error"
) -> Row:
    """The row of ``qds compare``: ``nodes`` and the seven measures of agreement.

    >>> compare([0, 0, 1, 1], ["b", "b", "a", "a"])["nmi"]
    1.0
    """
    from qds_cli.measures.agreement import agreement

    # Bare labels follow the other side's nodes only if it is a Partition: a set has no order.
    names = next((p.names for p in (reference, partition) if isinstance(p, Partition)), None)
    pair = as_partition(reference, names), as_partition(partition, names)
    first, second = Aligner(missing).with_reference(*pair)
    return {"nodes": len(first.names), **agreement(first.labels, second.labels)}


def score_row(
    graph: Graph,
    partition: Partition,
    truth_pair: tuple[Partition, Partition] | None = None,
    measures: Iterable[str] = (),
    resolution: float = 1,
    resistance: float = 0,
) -> Row:
    """``score`` for values that an ``Aligner`` has been through."""
    check_parameters(resolution, resistance)
    totals = community_totals(graph, partition.labels)

    def measure(names: Iterable[str]) -> Row:
        return {
            name: quality(totals, name, resolution=resolution, resistance=resistance)
            for name in names
        }

    return {
        "nodes": graph.node_count,
        "edges": graph.edge_count,
        "communities": partition.community_count,
        "singletons": int(np.count_nonzero(totals.sizes == 1)),
        **measure(STANDARD_MEASURES),
        **({} if truth_pair is None else _without_count(compare(*truth_pair))),
        **measure(measures),
    }


def _without_count(row: Row) -> Row:
    return {name: value for name, value in row.items() if name != "nodes"}


def check_parameters(resolution: float, resistance: float = 0) -> None:
    if not 0 <= resolution < math.inf:
        raise OptionError("--resolution must be a finite number, 0 or more")
    if not math.isfinite(resistance):
        raise OptionError("--resistance must be a finite number")
