"""The searches, which know an objective only by its value and its gains."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from qds_cli.arrays import Flags, Ints
from qds_cli.graph import Graph
from qds_cli.kernels.chance import Chance
from qds_cli.options import SearchOptions, available_cores
from qds_cli.partition import number_by_size
from qds_cli.search.labels import count, of_groups, overlaid, without_gaps
from qds_cli.search.multilevel import MultilevelSearch
from qds_cli.search.problem import Problem
from qds_cli.search.resolution import fit_resolution
from qds_cli.search.sizes import SizeLimits
from qds_cli.search.workers import Progress, Workers


@dataclass(frozen=True)
class SearchResult:
    """Labels numbered by falling size; the resolution used, if any; and notes for the user."""

    labels: Ints
    resolution: float | None
    notes: tuple[str, ...] = ()


def find_communities(
    graph: Graph,
    options: SearchOptions,
    *,
    start: Ints | None = None,
    fixed: Flags | None = None,
    progress: Progress | None = None,
) -> SearchResult:
    """Detect communities, or refine ``start``, in which the ``fixed`` nodes keep their grouping."""
    workers = Workers(options.threads or available_cores())
    return workers.supervise(lambda: _find(graph, options, start, fixed, workers), progress)


def _find(
    graph: Graph, options: SearchOptions, start: Ints | None, fixed: Flags | None, workers: Workers
) -> SearchResult:
    resolution = None
    if options.objective_name in ("q", "cpm"):
        resolution = options.fixed_resolution
    # A set of fixed nodes that share a community is searched as one node.
    node_of: Ints = np.arange(graph.node_count, dtype=np.int32)
    if start is not None and fixed is not None and fixed.any():
        node_of = overlaid(node_of, fixed, start)
    if not graph.edge_count:
        return SearchResult(number_by_size(node_of), resolution)

    problem = Problem.of(graph, options, workers)
    notes = []
    if start is not None:
        start = without_gaps(start)
        if fixed is not None and fixed.any():
            pins = np.flatnonzero(np.bincount(node_of[fixed])).astype(np.int32)
            problem, start = problem.coarsened(node_of).pinned(pins), of_groups(start, node_of)
        if options.method == "multilevel":
            pieces = problem.level.components(start)
            if disconnected := np.count_nonzero(np.bincount(of_groups(start, pieces)) > 1):
                notes.append(
                    f"split {disconnected:,} disconnected "
                    f"{'community' if disconnected == 1 else 'communities'} of the start into "
                    f"{count(pieces) - count(start) + disconnected:,} components first"
                )
            start = pieces

    if options.resolution == "auto":
        labels, resolution = fit_resolution(problem, lambda posed: _search(posed, options, start))
    else:
        labels = _search(problem, options, start)
    if options.objective_name == "cpm" and count(labels) == graph.node_count:
        notes.append(
            "every node stands alone: under cpm a community needs more than --resolution "
            "of edge weight for each pair of its nodes, so try a lower one"
        )
    return SearchResult(number_by_size(labels[node_of]), resolution, tuple(notes))


def _search(problem: Problem, options: SearchOptions, start: Ints | None) -> Ints:
    chance = Chance(options.seed)
    if options.method == "multilevel":
        return MultilevelSearch(problem, options.effort, chance).run(start)

    # Imported here so that the default method does not wait for them.
    from qds_cli.search.finetune import finetune
    from qds_cli.search.greedy import greedy

    limits = SizeLimits(problem)
    if options.method == "greedy":
        labels = greedy(problem, problem.singles() if start is None else start)
    else:
        labels = finetune(problem, problem.components() if start is None else start)
    return limits.require(limits.mend(labels, chance), keep_connected=False)
