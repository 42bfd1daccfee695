"""The methods that the study compares, and their scores on one graph."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import qds_cli
from benchmarks import graphs, peers

Scores = dict[str, float]


@dataclass(frozen=True)
class Method:
    """A run of qds with these options, refining the result of ``start`` if any; or a peer."""

    title: str
    options: dict[str, Any] = field(default_factory=dict)
    start: str | None = None
    peer: Callable[[str, bool], Iterable[tuple[object, int]]] | None = None


FINETUNE = {"method": "finetune"}
METHODS = {
    "greedy": Method("Greedy Q", {"method": "greedy"}),
    "fastgreedy": Method("Greedy Q, by igraph", peer=peers.igraph_greedy),
    "finetune-q": Method("Fine-tuned Q", {**FINETUNE, "objective": "q"}),
    "finetune-qds": Method("Fine-tuned Qds", FINETUNE),
    "finetune-qds-2": Method("Fine-tuned Qds, size ≥ 2", {**FINETUNE, "min_size": 2}),
    "greedy-refined": Method("Greedy Q, refined", FINETUNE, start="greedy"),
    "finetune-q-refined": Method("Fine-tuned Q, refined", FINETUNE, start="finetune-q"),
    "default": Method("Multilevel Qds"),
    "q": Method("Multilevel Q", {"objective": "q"}),
    "auto": Method("Multilevel Q, fitted", {"objective": "q", "resolution": "auto"}),
    "leiden": Method("Leiden", peer=peers.igraph_leiden),
    "infomap": Method("Infomap", peer=peers.infomap_two_level),
}
BEYOND_THE_PAPER = ("default", "q", "auto", "leiden", "infomap")


def score_methods(edges: Path, names: Iterable[str]) -> dict[str, Scores]:
    """Each method's row of ``qds score``, against the graph's truth where it has one."""
    directed = edges.stem in graphs.DIRECTED
    graph = qds_cli.read_graph(edges, directed=directed)
    truth_path = edges.with_suffix(".truth")
    truth = qds_cli.read_partition(truth_path) if truth_path.exists() else None
    found: dict[str, Any] = {}
    for name in names:
        method = METHODS[name]
        if method.peer:
            random.seed(0)  # igraph draws from Python's generator
            labels = {str(node): label for node, label in method.peer(str(edges), directed)}
            found[name] = [labels[node] for node in graph.names]
        elif method.start:
            found[name] = qds_cli.refine(graph, found[method.start], threads=1, **method.options)
        else:
            found[name] = qds_cli.detect(graph, threads=1, **method.options)
    if truth is not None:
        found["truth"] = truth
    return {name: qds_cli.score(graph, labels, truth=truth) for name, labels in found.items()}
