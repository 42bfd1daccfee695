"""Greedy moves of nodes, then of ever larger connected groups, as in the Leiden algorithm."""

from __future__ import annotations

from dataclasses import replace

from qds_cli.arrays import Ints
from qds_cli.kernels.chance import Chance
from qds_cli.kernels.moves import Mover, form_groups
from qds_cli.search.labels import count, of_groups
from qds_cli.search.problem import Problem

MAX_SWEEPS = 30


def settle(problem: Problem, mover: Mover, order: Ints) -> None:
    """Sweep until no node moves."""
    for _ in range(MAX_SWEEPS):
        problem.workers.checkpoint()
        if not mover.sweep(order):
            return


def climb(problem: Problem, labels: Ints, chance: Chance) -> Ints:
    """One pass from the finest level to the coarsest. The communities come out connected."""
    finest, node_of = problem, problem.singles()
    while True:
        order = chance.permutation(problem.level.node_count)
        state = problem.state(labels)
        settle(problem, Mover(state, chance, keep_connected=problem.guards_connection), order)
        labels = state.labels()
        del state
        groups = _groups_within(problem, labels, order)
        if count(groups) == len(groups):
            groups = problem.level.components(labels)
        if count(groups) == len(groups):
            return finest.level.components(labels[node_of])
        problem, labels, node_of = (
            problem.coarsened(groups),
            of_groups(labels, groups),
            groups[node_of],
        )


def _groups_within(problem: Problem, labels: Ints, order: Ints) -> Ints:
    if problem.objective_name in ("qds", "d"):
        problem = replace(problem, objective_name="cpm_of_counts", resolution=0.3)
    singles = replace(problem, min_size=1).state(problem.singles())
    form_groups(singles, labels, order)
    return singles.labels()
